import { formatValue } from '../core/format.js';
import { InputError } from '../core/input-error.js';
import type { Random } from '../core/random.js';
import type { Inputs } from '../core/trace-ref.js';
import { objectName, type NumberColumn, type RequestTrace } from '../core/trace.js';
import type { Warning } from '../core/warning.js';
import { NONE } from '../structures/index-list.js';
import { WeightedSampler } from '../structures/weighted-sampler.js';
import { Catalogue, type Videos } from './catalogue.js';
import { normalise, requestCounts, zipfPopularity } from './popularity.js';
import { loggedRequests, partialLog, selectRows, type Arrivals } from './requests.js';
import { drawShiftingArrivals, type Shifts } from './shifting-demand.js';
import { Viewers } from './viewers.js';
import { measuredWindow, type Warmup } from './warmup.js';
import type { LoggedWorkload, SyntheticWorkload } from './workload.js';

type Synthetic = Omit<SyntheticWorkload, 'arrivalRate'> & { readonly arrivalRate?: number };

/** What any model's parameters may say of its demand. */
export interface DemandParams extends Shifts {
  readonly workload: Synthetic | LoggedWorkload;
  readonly warmup?: Warmup;
  readonly videos?: readonly { readonly name?: string }[];
  readonly qualityMix?: readonly number[];
}

/** A paper's own part in it. */
export interface Recipe {
  /** The videos of the `videos` list, or else this many synthetic ones. */
  describe(objects: number): Videos;
  /** Those of a log, in which every object is asked for. */
  recognise(log: RequestTrace): Videos;
  /** Of listed videos; by Zipf's law down the list if left out. */
  readonly weights?: readonly number[];
  /** The weight of each quality of a video that has its own, in place of `qualityMix`. */
  qualityWeightsOf?(video: number): readonly number[] | undefined;
  /** Viewers a second, where the workload has no rate of its own. */
  arrivalRate?(catalogue: Catalogue): number;
  /** The share of the requests that warm up, where `warmup` is not set. */
  readonly warmupShare?: number;
  /** Without it, viewers play to the end, or the bytes that were logged. */
  readonly playback?: { draw(size: number, random: Random, video: number): number };
  /** What the logged bytes come to in all layers, if the viewers took only some. */
  extentsOf?(log: RequestTrace): NumberColumn;
}

/** What there is to watch, and who watches it. */
export interface Demand {
  readonly catalogue: Catalogue;
  /** Its objects are the catalogue's videos. */
  readonly log?: RequestTrace;
  readonly requests: number;
  /** Viewers a second. In a log it is that of the measured time, and unknown if none passes. */
  readonly arrivalRate?: number;
  /** Rows of a log that name none of the listed videos, and are left out. */
  readonly unlistedRequests?: number;
  /** Says so if only part of a log is played. */
  readonly warnings: readonly Warning[];
  /** Drawn when first asked for, which an analysis never does. */
  viewers(): Viewers;
}

/** From a log, a list or a synthetic description. Pass the run's own `random`. */
export function demandOf(
  params: DemandParams,
  recipe: Recipe,
  inputs: Inputs,
  random: Random,
): Demand {
  const { workload } = params;
  const { arrivals, ...demand } = workload.trace
    ? logged(workload, params, recipe, inputs)
    : drawn(workload, params, recipe, random);
  const { catalogue, log, requests } = demand;
  let viewers: Viewers | undefined;
  const drawViewers = (): Viewers => {
    const { objectCount, objects, times } = arrivals();
    const columns = {
      ...{ objectCount, objects, times, edges: log?.edges },
      extents:
        drawExtents(objects, catalogue, recipe, random) ??
        (log && (recipe.extentsOf?.(log) ?? log.sizes)),
      qualities: drawQualities(
        { objects, qualities: log?.qualities },
        catalogue,
        params,
        recipe,
        random,
      ),
    };
    return new Viewers(catalogue, columns, warmupOf(params, recipe, requests));
  };
  const warnings = [...partialLog(workload, inputs), ...unlisted(demand.unlistedRequests)];
  return { ...demand, warnings, viewers: () => (viewers ??= drawViewers()) };
}

interface Source extends Omit<Demand, 'viewers' | 'warnings'> {
  arrivals(): Arrivals;
}

function warmupOf({ warmup }: DemandParams, { warmupShare = 0 }: Recipe, requests: number): Warmup {
  return warmup ?? Math.floor(requests * warmupShare * (1 + 1e-12));
}

function drawn(workload: Synthetic, params: DemandParams, recipe: Recipe, random: Random): Source {
  const { requests, zipf } = workload;
  const objects = params.videos?.length ?? workload.objects;
  const popularity = recipe.weights ? normalise(recipe.weights) : zipfPopularity(objects, zipf);
  const catalogue = new Catalogue(popularity, recipe.describe(objects));
  const arrivalRate = workload.arrivalRate ?? recipe.arrivalRate?.(catalogue) ?? 1;
  const arrivals = (): Arrivals =>
    drawShiftingArrivals(popularity, { requests, arrivalRate }, params, random);
  return { catalogue, requests, arrivalRate, arrivals };
}

function logged(
  workload: LoggedWorkload,
  params: DemandParams,
  recipe: Recipe,
  inputs: Inputs,
): Source {
  const whole = loggedRequests(workload, inputs);
  const { log, counts, nameOf } = params.videos
    ? rowsOfListed(whole, params.videos)
    : withoutUnasked(whole);
  const videos = params.videos
    ? recipe.describe(log.objectCount)
    : { ...recipe.recognise(log), nameOf };
  const requests = log.times.length;
  // Unless the user leaves a warm-up out, the whole log is the best measure of its rate.
  const { rows, seconds } = measuredWindow(params.warmup ?? 0, log);
  return {
    catalogue: new Catalogue(normalise(counts), videos),
    ...{ log, requests, arrivals: () => log },
    unlistedRequests: params.videos && whole.times.length - requests,
    arrivalRate: seconds > 0 ? rows / seconds : workload.arrivalRate,
  };
}

interface CountedLog {
  readonly log: RequestTrace;
  readonly counts: Float64Array;
  readonly nameOf?: (video: number) => string;
}

function renumbered({ objects }: RequestTrace, videoOf: Int32Array): Int32Array {
  const videos = new Int32Array(objects.length);
  for (let row = 0; row < objects.length; row++) videos[row] = videoOf[objects[row]];
  return videos;
}

/** A log that is cut short has objects that nobody asks for, and their size is not known. */
function withoutUnasked(log: RequestTrace): CountedLog {
  const counts = requestCounts(log);
  if (!counts.includes(0)) return { log, counts, nameOf: (video) => objectName(log, video) };
  const asked = new Int32Array(counts.length)
    .map((_, object) => object)
    .filter((object) => counts[object] > 0);
  const videoOf = new Int32Array(counts.length);
  asked.forEach((object, video) => (videoOf[object] = video));
  return {
    log: { ...log, objects: renumbered(log, videoOf), objectCount: asked.length },
    counts: counts.filter((count) => count > 0),
    nameOf: (video) => objectName(log, asked[video]),
  };
}

/** The rows that name a listed video, with the videos' places in the list as their objects. */
function rowsOfListed(log: RequestTrace, videos: NonNullable<DemandParams['videos']>): CountedLog {
  const byName = new Map(videos.map(({ name }, video) => [name, video]));
  const videoOf = new Int32Array(log.objectCount).map(
    (_, object) => byName.get(objectName(log, object)) ?? NONE,
  );
  const objects = renumbered(log, videoOf);
  const rows = objects.map((_, row) => row).filter((row) => objects[row] !== NONE);
  if (rows.length === 0)
    throw InputError.at('params.videos', 'none of these names is requested in the log');
  const listed = selectRows({ ...log, objects, objectCount: videos.length }, rows);
  return { log: listed, counts: requestCounts(listed) };
}

function unlisted(rows = 0): Warning[] {
  const message = `${formatValue(rows)} requests of the log name none of the listed videos, and are left out. List those too, or remove videos.`;
  return rows > 0 ? [{ code: 'partial-log', message }] : [];
}

function drawExtents(
  objects: Int32Array,
  { sizes }: Catalogue,
  { playback }: Recipe,
  random: Random,
): Float64Array | undefined {
  if (!playback) return undefined;
  const stops = random.stream('playback');
  const extents = new Float64Array(objects.length);
  for (let row = 0; row < objects.length; row++)
    extents[row] = playback.draw(sizes[objects[row]], stops, objects[row]);
  return extents;
}

/** As logged, or else by the mix. Whoever wants more layers than the video has asks for all. */
function drawQualities(
  { objects, qualities: logged }: Pick<RequestTrace, 'objects' | 'qualities'>,
  catalogue: Catalogue,
  { qualityMix, videos }: DemandParams,
  recipe: Recipe,
  random: Random,
): Uint8Array | undefined {
  if (catalogue.maxLayers === 1) return undefined;
  const draws = random.stream('qualities');
  const samplerOf = (weights?: readonly number[]): WeightedSampler | undefined =>
    weights?.some((weight) => weight > 0) ? new WeightedSampler(weights) : undefined;
  const usual = samplerOf(qualityMix);
  const own = videos?.map((_, video) => samplerOf(recipe.qualityWeightsOf?.(video)));
  const qualities = new Uint8Array(objects.length);
  const layerCounts = new Uint8Array(catalogue.count);
  for (let row = 0; row < objects.length; row++) {
    const video = objects[row];
    const layers = (layerCounts[video] ||= catalogue.encodingOf(video).layers.length);
    const mix = own?.[video] ?? usual;
    const wanted =
      (logged && Math.ceil(logged[row])) || 1 + (mix ? mix.draw(draws) : draws.below(layers));
    qualities[row] = Math.min(layers, wanted);
  }
  return qualities;
}

/** The rate of a demand, for a model in which time must pass. */
export function requiredArrivalRate({ arrivalRate }: Demand): number {
  if (arrivalRate !== undefined) return arrivalRate;
  throw InputError.at(
    'params.workload.arrivalRate',
    'is required, because all requests of the log have the same time',
  );
}
