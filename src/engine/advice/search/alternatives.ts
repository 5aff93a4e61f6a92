import { behaviourOf } from '../../models/cdn/tier-settings.js';
import type { Alternative, Change, Setup } from '../advice.js';
import { changesFrom } from '../changes.js';
import { figuresOf } from '../figures.js';
import type { Gauge } from '../gauge.js';
import { outlasting, withEdge } from '../settings.js';
import type { Subject } from '../subject.js';
import { capitalised, figure, listed, percent, size, spelledOut } from '../words.js';
import type { Design } from './design.js';
import { stepOf } from './ladder.js';
import type { Recommended } from './recommend.js';
import { designOf, withLever } from './search.js';
import type { Trial } from './sizer.js';

const POLICIES = ['sieve', 's3fifo', 'wtinylfu', 'gdsf'];
const POLICIES_SIZED = 2;
const COMPARED = ['hitRatio', 'byteHitRatio', 'byteOffload'];
/** A ratio that moves by less is not worth a mention. */
const NOTABLE = 0.005;
/** Alternatives are sized to within about 2%. */
const FINEST = 2;

interface Option extends Change {
  readonly trial: Trial;
  readonly available?: boolean;
}

/** What else could be done: other settings, better policies, less change, and other sizes. */
export function alternativesTo(
  recommended: Recommended,
  subject: Subject,
  gauge: Gauge,
): Alternative[] {
  const { best, sizer } = recommended;
  const resized = Object.entries({ 'Twice the space': 2, 'Half the space': 0.5 })
    .map(([text, factor]) => ({
      text,
      ownersDecision: false,
      factor,
      trial: sizer.at(best.design, stepOf(best.space * factor)),
    }))
    .filter(({ trial, factor }) => Math.abs(trial.space / best.space / factor - 1) < 0.05);
  const options: Option[] = [
    ...lessChange(recommended),
    ...otherSettings(recommended),
    ...betterPolicies(recommended, subject),
    ...resized,
  ];
  return options.map(({ text, ownersDecision, available = true, trial }) => ({
    text: capitalised(text),
    effect: effectOf(trial, best, sizer.problem.goals.length > 0),
    available,
    ownersDecision,
    ...setupOf(trial, gauge, 'estimate'),
  }));
}

export function setupOf(
  { settings, space, shortfall }: Trial,
  gauge: Gauge,
  how: 'estimate' | 'exact',
): Setup {
  return {
    met: shortfall === 0,
    space,
    params: gauge.bench.paramsOf(settings, gauge.terms),
    metrics: figuresOf(gauge[how](settings)),
  };
}

/** With a goal, the size that meets it; without, the recommended one. */
function sizedLike({ sizer, best }: Recommended, design: Design): Trial {
  const isKnee = sizer.problem.objective.name === 'knee';
  return isKnee ? sizer.at(design, best.step) : sizer.solve(design, best.step, FINEST);
}

function lessChange(recommended: Recommended): Option[] {
  const { today, pulled } = recommended;
  const isOurs = (design: Design): boolean =>
    changesFrom(today.settings, design.settings).every(({ ownersDecision }) => !ownersDecision);
  const ours = pulled.filter((lever) => isOurs(lever.pull(today)));
  const option = (text: string, design: Design): Option => ({
    text,
    ownersDecision: false,
    trial: sizedLike(recommended, design),
  });
  return [
    ...(ours.length > 0 && ours.length < pulled.length
      ? [option("Leave out what is the owner's decision", designOf(today, ours))]
      : []),
    ...(pulled.length > 0 ? [option('Change only the size', today)] : []),
  ];
}

const gainOf = ({ metrics }: Trial, best: Trial): number =>
  Math.max(...COMPARED.map((name) => metrics[name] - best.metrics[name]));

/** For each setting that was left alone, its best value, if that gains anything in the same space. */
function otherSettings({ today, levers, pulled, sizer, best }: Recommended): Option[] {
  const tried = levers
    .filter(({ setting }) => !pulled.some((lever) => lever.setting === setting))
    .map((lever) => ({
      lever,
      trial: sizer.at(designOf(today, withLever(pulled, lever)), best.step),
    }))
    .filter(({ trial }) => gainOf(trial, best) >= NOTABLE)
    .sort((a, b) => gainOf(b.trial, best) - gainOf(a.trial, best));
  return tried
    .filter(
      ({ lever }, index) => tried.findIndex((one) => one.lever.setting === lever.setting) === index,
    )
    .flatMap(({ trial }) =>
      changesFrom(best.settings, trial.settings)
        .slice(0, 1)
        .map(({ text, ownersDecision }) => ({ text: `Also ${text}`, ownersDecision, trial })),
    );
}

/** A server that has only LRU is played by `ideal`, with the same settings. */
function betterPolicies(recommended: Recommended, { bench, server, span }: Subject): Option[] {
  const { sizer, best } = recommended;
  const available = server.settings.includes('policy');
  const { sliceSize, inactive, ...behaviour } = behaviourOf(bench.setupOf(best.settings, {}).edge);
  const asIdeal = {
    ...behaviour,
    server: 'ideal',
    inactive: Math.min(inactive, outlasting(span)),
    sliceSize: sliceSize < Infinity ? sliceSize : undefined,
  };
  const withPolicy = (policy: string): Design => ({
    ...best.design,
    settings: withEdge(best.design.settings, { ...(!available && asIdeal), policy }),
  });
  const lru = sizer.at(withPolicy('lru'), best.step);
  const gain = (trial: Trial): number =>
    sizer.problem.goals.length > 0
      ? trial.margin - lru.margin
      : trial.metrics.byteOffload - lru.metrics.byteOffload;
  return POLICIES.map((policy) => sizer.at(withPolicy(policy), best.step))
    .filter((trial) => gain(trial) >= NOTABLE)
    .sort((a, b) => gain(b) - gain(a))
    .slice(0, POLICIES_SIZED)
    .map(({ design }) => ({
      text: `Evict by ${design.settings.edge.policy}`,
      ownersDecision: false,
      available,
      trial: sizedLike(recommended, design),
    }));
}

/** Such as "4 GB (20% less), hit ratio +1.2 points; meets the goal". */
function effectOf(trial: Trial, best: Trial, hasGoals: boolean): string {
  const moreOrLess = (value: number, usual: number): string =>
    `${percent(Math.abs(value / usual - 1))} ${value > usual ? 'more' : 'less'}`;
  const moves = COMPARED.map((name) => trial.metrics[name] - best.metrics[name]);
  const ratios = COMPARED.flatMap((name, index) => {
    const isRepeat = name === 'byteOffload' && Math.abs(moves[index] - moves[index - 1]) < NOTABLE;
    if (Math.abs(moves[index]) < NOTABLE || isRepeat) return [];
    return `${spelledOut(name)} ${moves[index] > 0 ? '+' : '−'}${Math.abs(100 * moves[index]).toFixed(1)} points`;
  });
  const extra = trial.metrics.costPerMonth - best.metrics.costPerMonth;
  const parts = [
    Math.abs(trial.space / best.space - 1) < 0.02
      ? 'the same space'
      : `${size(trial.space)} (${moreOrLess(trial.space, best.space)})`,
    ...(ratios.length > 0 ? ratios : ['the same hit ratios']),
    ...(Math.abs(extra) > NOTABLE * best.metrics.costPerMonth
      ? [`${figure(Math.abs(extra), 'money')} a month ${extra > 0 ? 'more' : 'less'}`]
      : []),
  ];
  const verdict = trial.shortfall === 0 ? '; meets the goal' : '; misses the goal';
  return `${capitalised(listed(parts))}${hasGoals ? verdict : ''}`;
}
