import { describe, expect, it } from 'vitest';
import { Plan } from '../../engine/experiment/plan.js';
import { ModelsResolver } from '../../scenarios/models.js';
import { readDraft, toDraft } from './draft.js';
import { asking, withAnotherGoal, withoutGoal } from './goal-draft.js';
import { afterEdit, chosenTraces, exampleOn, mainTraceOf } from './trace-rules.js';

const models = JSON.parse(JSON.stringify(new ModelsResolver().models()));
const named = (name: string) => models.find((model) => model.name === name);
const replay = named('replay');
const example = toDraft(replay.example);
const planOf = (draft) => new Plan(readDraft(draft).scenario);

describe('adding a trace', () => {
  const taking = models.filter((model) => mainTraceOf(model, {})).map(({ name }) => name);

  it.each(taking)('leaves a valid example of %s, with nothing beside the trace', (name) => {
    const { path, trace: kind } = mainTraceOf(named(name), {});
    const draft = exampleOn(named(name), { [kind]: 'mine' });
    const { params } = readDraft(draft).scenario as never;
    expect(params[path.split('.')[0]]).toEqual({ trace: 'mine' });
    expect(params).not.toHaveProperty('warmup');
    expect(() => planOf(draft).point(0)).not.toThrow();
  });

  it('does the same for traces on an axis, and for axes of the made-up data', () => {
    const before = { ...example, 'sweep.workload.requests': '10, 20' };
    const after = afterEdit(replay, before, { ...before, 'sweep.workload.trace': 'a, b' });
    expect(Object.keys(after).filter((path) => /workload|warmup/.test(path))).toEqual([
      'sweep.workload.trace',
    ]);
  });

  it('learns an audience from it, and keeps its players', () => {
    const players = { model: 'cdn', 'params.audience.player.rule': 'bola' };
    const before = { ...players, 'params.audience.sessions': '50' };
    const learned = { [`params.${mainTraceOf(named('cdn'), before).path}`]: 'a' };
    const after = afterEdit(named('cdn'), before, { ...before, ...learned });
    expect(after).toEqual({ ...players, 'params.audience.trace': 'a' });
    expect(() => planOf(after).point(0)).not.toThrow();
  });

  it('keeps what is set after the trace, also when another is picked', () => {
    const limited = { ...exampleOn(replay, { requests: 'a' }), 'params.workload.requests': '9' };
    const repicked = { ...limited, 'params.workload.trace': 'b' };
    expect(afterEdit(replay, limited, repicked)).toEqual(repicked);
  });

  it('carries it through a model that takes no log, and not once it is unset', () => {
    const placement = named('disk-placement');
    const first = chosenTraces(replay, exampleOn(replay, { requests: 'a' }), {});
    const later = chosenTraces(placement, exampleOn(placement, first), first);
    expect(exampleOn(named('edge'), later)['params.workload.trace']).toBe('a');
    expect(exampleOn(replay, chosenTraces(replay, example, later))).toEqual(example);
  });
});

describe('a goal', () => {
  it('is solved between the ends of the axis that it replaces', () => {
    const draft = { ...asking(replay, example, 'solve'), 'solve.atLeast': '85%' };
    expect(readDraft(draft).scenario).toMatchObject({
      solve: {
        vary: 'cacheSize',
        between: ['1GB', '25GB'],
        metric: 'byteHitRatio',
        atLeast: '85%',
      },
    });
    expect(planOf(draft).pointCount).toBe(4);
  });

  it('is optimized over the axes of the sweep, which come back without it', () => {
    const draft = asking(replay, example, 'optimize');
    const two = { ...withAnotherGoal(replay, draft), 'optimize.goals.1.atLeast': '0.5' };
    const one = withoutGoal(two, 0);
    expect(readDraft(one).scenario.optimize).toEqual({
      minimize: 'cacheSize',
      goals: [{ metric: 'byteHitRatio', atLeast: 0.5 }],
      vary: replay.example.sweep,
    });
    expect(one).toHaveProperty(['optimize.goals.0.atLeast']);
    expect(asking(replay, one, '')).toEqual(example);
  });
});
