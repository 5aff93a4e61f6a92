import type { RequestTrace } from '../../engine/core/trace.js';
import type { Role } from '../options.js';
import { endingsOf, simplify } from '../text/column-names.js';
import { type Column, namedColumn } from '../text/header.js';

/** Who wrote a log, and what that tells of it. */
export interface Source {
  readonly vendor?: string;
  /** The cache server whose rules apply, where the log shows it. */
  readonly server?: RequestTrace['server'];
  readonly timeIs?: RequestTrace['timeIs'];
  /** As in the `columns` option, where usual names would not do. Bars part alternatives. */
  readonly columns?: Partial<Record<Role, string>>;
  /** Columns, and their values in the rows that are traffic between the vendor's own servers. */
  readonly internal?: Readonly<Record<string, RegExp>>;
}

/** A source whose logs name their columns. */
interface Vendor extends Source {
  /** Sets of names, parted by bars. A log that has all of one set is this vendor's. */
  readonly marks: string;
}

export function vendorOf(header: readonly string[]): Source | undefined {
  const names = new Set(header.flatMap(endingsOf));
  return VENDORS.find(({ marks }) =>
    marks.split(' | ').some((set) => set.split(' ').every((name) => names.has(simplify(name)))),
  );
}

/** The columns of a header that mark traffic between its source's own servers, and how. */
export function internalMarks(
  source: Source | undefined,
  header: readonly string[],
): [Column, RegExp][] {
  return Object.entries(source?.internal ?? {}).flatMap(([name, value]): [Column, RegExp][] => {
    const column = namedColumn(header, 'host', name);
    return column ? [[column, value]] : [];
  });
}

const CLOUDFLARE = { vendor: 'Cloudflare', internal: { ClientRequestSource: /^(?!eyeball$)./ } };

const VENDORS: readonly Vendor[] = [
  {
    vendor: 'Akamai DataStream 2',
    marks: 'reqTimeSec reqPath',
    timeIs: 'start',
    columns: { size: 'bytes', responseTime: 'turnAroundTimeMSec+transferTimeMSec:ms' },
  },
  {
    ...CLOUDFLARE,
    marks: 'EdgeStartTimestamp',
    timeIs: 'start',
    columns: { object: 'ClientRequestURI', time: 'EdgeStartTimestamp' },
  },
  {
    ...CLOUDFLARE,
    marks: 'EdgeEndTimestamp',
    timeIs: 'end',
    columns: { object: 'ClientRequestURI', time: 'EdgeEndTimestamp' },
  },
  {
    vendor: 'CloudFront',
    marks: 'x-edge-location | x-edge-result-type | x-edge-response-result-type',
    timeIs: 'end',
    columns: { responseTime: 'time-taken:s' },
  },
  {
    vendor: 'Fastly',
    marks: 'fastly_is_edge | fastly_server | response_state | cache_state server_datacenter',
    timeIs: 'start',
    columns: { edge: 'server_datacenter | pop' },
    internal: { fastly_is_edge: /^(false|0)$/ },
  },
  {
    vendor: 'Google Media CDN',
    marks: 'httpRequest.requestUrl jsonPayload.cacheStatus',
    columns: { edge: 'jsonPayload.metroIataCode', maxAge: 'jsonPayload.cacheTtl' },
    internal: { 'jsonPayload.backendLatency': /./, 'httpRequest.userAgent': /^Google-Edge-Cache/ },
  },
  {
    vendor: 'Google Cloud CDN',
    marks: 'httpRequest.requestUrl',
    timeIs: 'start',
    columns: {
      cacheStatus:
        'httpRequest.cacheHit+jsonPayload.statusDetails | httpRequest.cacheHit | ' +
        'jsonPayload.statusDetails',
      edge: 'jsonPayload.cacheId',
    },
  },
  {
    vendor: 'Azure Front Door',
    marks: 'trackingReference requestUri',
    timeIs: 'end',
    columns: { responseTime: 'timeTaken:s' },
    internal: { isReceivedFromClient: /^false$/i },
  },
  {
    vendor: 'Traffic Control',
    marks: 'pssc cqhm',
    timeIs: 'start',
    columns: {
      ...{ size: 'b', status: 'pssc', method: 'cqhm', cacheStatus: 'crc', edge: 'phn' },
      ...{ client: 'chi', responseTime: 'ttms:ms' },
    },
  },
  {
    vendor: 'Caddy',
    marks: 'ts logger request.uri',
    timeIs: 'end',
    columns: { size: 'size', responseTime: 'duration:s', client: 'client_ip | remote_ip' },
  },
  {
    vendor: 'Traefik',
    marks: 'DownstreamStatus RequestPath',
    timeIs: 'start',
    columns: { time: 'StartUTC | StartLocal', responseTime: 'Duration:ns' },
  },
  {
    vendor: 'Envoy',
    marks: 'response_flags',
    timeIs: 'start',
    columns: { responseTime: 'duration:ms', client: 'x_forwarded_for | downstream_remote_address' },
  },
  {
    vendor: 'Elastic Common Schema',
    marks: 'http.response.status_code',
    columns: { responseTime: 'event.duration:ns', size: 'http.response.bytes' },
  },
  {
    vendor: 'IIS',
    marks: 'sc-substatus | sc-win32-status | s-sitename',
    timeIs: 'end',
    columns: { responseTime: 'time-taken:ms' },
  },
  { vendor: 'Meta', marks: 'cacheKey OpType responseSize' },
  {
    vendor: 'Wikimedia',
    marks: 'relative_unix',
    columns: { time: 'relative_unix:s' },
  },
  {
    vendor: 'Varnish',
    server: 'varnish',
    marks: 'handling | hitmiss | varnish_handling | varnish_hitmiss',
    timeIs: 'start',
  },
  {
    vendor: 'nginx',
    server: 'nginx',
    marks: 'upstream_cache_status | body_bytes_sent request_time | time_local | time_iso8601',
    timeIs: 'end',
    columns: { time: 'msec' },
  },
];
