import { isLoggedHit } from '../core/cache-status.js';
import { InputError } from '../core/input-error.js';
import type { JsonObject } from '../core/json.js';
import { sourceOf } from '../core/trace-source.js';
import type { RequestTrace } from '../core/trace.js';
import { sum } from '../statistics/summary.js';
import { measuredWindow, type Warmup, type Window } from '../workload/warmup.js';
import type { Advice, Recommendation, Setup } from './advice.js';
import { answerOf, intervalsNote, sizeChange } from './answer.js';
import { changesFrom, longerLifetimes } from './changes.js';
import { configOf } from './config/config.js';
import { doubtsOf } from './doubts.js';
import { figuresOf } from './figures.js';
import { describeFit } from './fit/describe-fit.js';
import { fitCache, type FittedCache } from './fit/fit-cache.js';
import { Gauge } from './gauge.js';
import { logFacts, loggedShares } from './log-facts.js';
import { countMachines } from './machines.js';
import type { AdviceRequest } from './request.js';
import { alternativesTo, setupOf } from './search/alternatives.js';
import { curveOf } from './search/curve.js';
import { margins } from './search/objective.js';
import { recommend, spaceInterval } from './search/recommend.js';
import { spaceOf, type Settings } from './settings.js';
import { Subject } from './subject.js';
import { chooseWarmup } from './warm-up.js';
import { capitalised } from './words.js';

/** From a log to a decision. `beforeRun` is called before each simulation. */
export function advise(request: AdviceRequest, log: RequestTrace, beforeRun?: () => void): Advice {
  const subject = new Subject(log, request.server, beforeRun);
  const { bench, prepared } = subject;
  if (request.warmup !== undefined) windowOf(subject, request.warmup);
  const warmupFor = (settings: Settings): Warmup =>
    request.warmup ?? chooseWarmup(prepared, spaceOf(settings));
  const gauges = new Map<number | string, Gauge>();
  const gaugeFor = (settings: Settings): Gauge => {
    const chosen = warmupFor(settings);
    const warmup = typeof chosen === 'number' ? chosen : `${chosen.seconds}s`;
    const gauge = gauges.get(warmup) ?? new Gauge(bench, { warmup, prices: request.prices });
    gauges.set(warmup, gauge);
    return gauge;
  };
  const fitted = log.cacheStatuses?.some(Boolean)
    ? fitCache(subject, (tried) => gaugeFor(tried).outcomes(tried))
    : undefined;
  const settings = fitted?.settings ?? subject.withChangingFiles(subject.untouched, true);

  const window = windowOf(subject, warmupFor(settings));
  const gauge = gaugeFor(settings);
  if (fitted) gauge.calibrate(settings);
  const recommended = recommend(subject, settings, gauge, request);
  const trial = recommended.best;

  const changes = [
    sizeChange(trial.settings, fitted?.settings),
    ...changesFrom(settings, trial.settings),
  ];
  const best: Recommendation = {
    ...setupOf(trial, gauge, 'exact'),
    spaceInterval: spaceInterval(recommended, gauge),
    changes: changes.map((change) => ({ ...change, text: capitalised(change.text) })),
    config: configOf({
      settings: trial.settings,
      longer: longerLifetimes(trial.settings, settings),
      cacheKey: fitted?.settings.cacheKey ? undefined : trial.settings.cacheKey,
      meanObjectBytes: Math.min(subject.fileBytes.mean, trial.settings.edge.sliceSize ?? Infinity),
    }),
  };
  const passed = margins(request.goals, trial.metrics);
  // A cache that began empty needs no warm-up to be compared with.
  const fitGauge =
    fitted && request.warmup === undefined && beganEmpty(subject, fitted)
      ? new Gauge(bench, {})
      : gauge;
  const parts = {
    log: logFacts(subject, window),
    goals: request.goals.map((goal, index) => ({ ...goal, met: passed[index] >= 0 })),
    fit: fitted ? describeFit(subject, fitted, fitGauge) : null,
    today: fitted ? todayOf(settings, gauge, request) : null,
    misses: gauge.exact(fitted ? settings : trial.settings).misses,
    best,
    alternatives: alternativesTo(recommended, subject, gauge),
    curve: curveOf(recommended, spaceOf(settings)),
    machines: request.machine ? countMachines(log, request.machine, trial.space) : null,
  };
  const cold = gauge.exact(trial.settings).misses.filter(({ cause }) => cause === 'cold');
  const coldShare = sum(cold.map(({ share }) => share));
  const { caveat, warnings } = doubtsOf({ subject, fitted, window, advice: parts, coldShare });
  return {
    answer: answerOf(parts, changes, recommended.sizer.problem.objective),
    caveat,
    name: sourceOf(log)?.name ?? 'log',
    server: subject.server.name,
    ...parts,
    intervals: intervalsNote(parts, bench.sample.sampleRate),
    warnings,
    scenario: {
      model: 'cdn',
      params: { workload: { trace: request.trace.source as JsonObject }, ...best.params },
    },
  };
}

function windowOf({ prepared }: Subject, warmup: Warmup): Window {
  try {
    return measuredWindow(warmup, { ...prepared.log, times: prepared.arrivals });
  } catch (error) {
    throw error instanceof InputError ? InputError.at('warmup', error.issues[0].message) : error;
  }
}

function beganEmpty({ prepared: { log } }: Subject, { repeated }: FittedCache): boolean {
  const hits = loggedShares(
    log.cacheStatuses as Uint8Array,
    log.sizes,
    isLoggedHit,
    (row) => !repeated[row],
  );
  return (hits?.requests ?? 0) < 0.01;
}

function todayOf(settings: Settings, gauge: Gauge, { goals }: AdviceRequest): Setup {
  const reading = gauge.exact(settings);
  return {
    met: margins(goals, reading.metrics).every((margin) => margin >= 0),
    space: spaceOf(settings),
    params: gauge.bench.paramsOf(settings, gauge.terms),
    metrics: figuresOf(reading),
  };
}
