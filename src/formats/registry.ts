import type { TraceKind } from '../engine/core/trace.js';
import type { Format } from './format.js';

/**
 * The formats of each kind of trace, in the order in which they are tried. Each is loaded only when
 * its turn comes, so that a short run does not wait for readers that it has no use for.
 */
export const FORMATS: Record<TraceKind, Record<string, () => Promise<Format>>> = {
  requests: {
    parquet: async () => (await import('./requests/parquet.js')).parquet,
    lcs: async () => (await import('./requests/lcs.js')).lcs,
    'oracle-general': async () => (await import('./requests/oracle-general.js')).oracleGeneral,
    json: async () => (await import('./requests/json.js')).json,
    jsonl: async () => (await import('./requests/json.js')).jsonLines,
    w3c: async () => (await import('./requests/w3c.js')).w3c,
    ltsv: async () => (await import('./requests/pairs.js')).ltsv,
    'key-value': async () => (await import('./requests/pairs.js')).keyValue,
    'access-log': async () => (await import('./requests/access-log.js')).accessLog,
    squid: async () => (await import('./requests/squid.js')).squid,
    tsv: async () => (await import('./requests/csv.js')).tsv,
    csv: async () => (await import('./requests/csv.js')).csv,
    'time-id-size': async () => (await import('./requests/time-id-size.js')).timeIdSize,
  },
  frames: {
    mp4: async () => (await import('./frames/mp4.js')).mp4,
    webm: async () => (await import('./frames/matroska.js')).webm,
    mkv: async () => (await import('./frames/matroska.js')).mkv,
    hls: async () => (await import('./frames/hls.js')).hls,
    dash: async () => (await import('./frames/dash.js')).dash,
    sabre: async () => (await import('./frames/sabre.js')).sabre,
    'ffprobe-json': async () => (await import('./frames/ffprobe-json.js')).ffprobeJson,
    'ffprobe-default': async () => (await import('./frames/ffprobe-keyed.js')).ffprobeDefault,
    'ffprobe-compact': async () => (await import('./frames/ffprobe-keyed.js')).ffprobeCompact,
    jsvm: async () => (await import('./frames/jsvm.js')).jsvm,
    csv: async () => (await import('./frames/csv.js')).csv,
    'ffprobe-csv': async () => (await import('./frames/ffprobe-csv.js')).ffprobeCsv,
    evalvid: async () => (await import('./frames/evalvid.js')).evalvid,
    'tub-verbose': async () => (await import('./frames/tu-berlin.js')).tubVerbose,
    'asu-verbose': async () => (await import('./frames/asu.js')).asuVerbose,
    'key-flag': async () => (await import('./frames/key-flag.js')).keyFlag,
    'asu-terse': async () => (await import('./frames/asu.js')).asuTerse,
    sizes: async () => (await import('./frames/sizes.js')).sizes,
    'tub-terse': async () => (await import('./frames/tu-berlin.js')).tubTerse,
  },
  bandwidth: {
    sabre: async () => (await import('./bandwidth/sabre.js')).sabre,
    iperf3: async () => (await import('./bandwidth/iperf3.js')).iperf3,
    csv: async () => (await import('./bandwidth/csv.js')).csv,
    'interval-bytes': async () => (await import('./bandwidth/interval-bytes.js')).intervalBytes,
    mahimahi: async () => (await import('./bandwidth/mahimahi.js')).mahimahi,
    pensieve: async () => (await import('./bandwidth/pensieve.js')).pensieve,
  },
};
