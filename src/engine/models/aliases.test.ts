import { describe, expect, it } from 'vitest';
import { Inputs } from '../core/trace-ref.js';
import { Plan } from '../experiment/plan.js';
import { runTask } from '../experiment/run-task.js';
import { ALIASES } from './aliases.js';
import { paramInfo } from './param-schema.js';
import { modelNamed } from './registry.js';
import { currentMetrics } from './renaming.js';

const paramsOf = (model: string, params: object, sweep = {}) =>
  new Plan({ model, params, sweep }).point(0).params;
const first = (scenario: object) => runTask(new Plan(scenario), 0, new Inputs());

describe('an old parameter', () => {
  const video = { length: 10 };

  it.each([
    ['layered', { link: '5Mbit/s' }, { originLink: 5e6 }],
    ['cluster', { clipSize: '1GB', clipSizeSpread: 1 }, { objectSize: { mean: 1e9, spread: 1 } }],
    ['cluster', { clipSize: 9, objectSize: { spread: 1 } }, { objectSize: { mean: 9, spread: 1 } }],
    ['cluster', { clipRate: '1Mbit/s' }, { objectRate: 1e6 }],
    ['disk-cache', { clipRate: { min: 2e6 } }, { objectRate: { min: 2e6 } }],
    ['edge', { clipRate: '1Mbit/s' }, { objectRate: 1e6 }],
    ['network-aware', { clipRate: '1Mbit/s' }, { objectRate: 1e6 }],
    ['disk-placement', { zipf: 2 }, { workload: { zipf: 2 } }],
    ['network-aware', { value: { min: 2 } }, { revenue: { min: 2 } }],
    ['network-aware', { videos: [{ ...video, value: 3 }] }, { videos: [{ ...video, revenue: 3 }] }],
  ])('of %s means what the new one does: %j', (model, old, now) => {
    expect(paramsOf(model, old)).toEqual(paramsOf(model, now));
    expect(paramsOf(model, old)).not.toEqual(paramsOf(model, {}));
  });

  it('may be swept over the new one, or the new over it, and the point keeps the key', () => {
    for (const [fixed, swept] of [
      ['link', 'originLink'],
      ['originLink', 'link'],
    ]) {
      const sweep = { [swept]: { from: '1Mbit/s', to: '2Mbit/s', steps: 2 } };
      expect(new Plan({ model: 'layered', params: { [fixed]: 7 }, sweep }).point(1)).toMatchObject({
        swept: { [swept]: 2e6 },
        params: { originLink: 2e6 },
      });
    }
    const plan = new Plan({ model: 'cluster', sweep: { clipSize: ['1GB'] } });
    expect(plan.point(0).swept).toEqual({ clipSize: 1e9 });
    expect(paramInfo(plan.model, 'clipSize').unit).toBe('bytes');
  });

  it('is set inside a list, and inside a swept list', () => {
    const expected = paramsOf('network-aware', { videos: [{ ...video, revenue: 3 }] });
    const videos = [{ ...video, value: 3 }];
    expect(paramsOf('network-aware', { videos: [video] }, { 'videos.0.value': [3] })).toEqual(
      expected,
    );
    expect(paramsOf('network-aware', {}, { videos: [videos] })).toEqual(expected);
  });

  it('is named as it was written when it is wrong, and is refused beside the new one', () => {
    expect(() => paramsOf('layered', { link: 'fast' })).toThrow(/^params\.link: /);
    expect(() => paramsOf('layered', {}, { link: ['fast'] })).toThrow(/^sweep\.link: /);
    expect(() => paramsOf('layered', { link: 1, originLink: 2 })).toThrow(/link: is the old name/);
    const both = { link: [1], originLink: [2] };
    expect(() => paramsOf('layered', {}, both)).toThrow(/link: is the old name/);
  });
});

describe('an old metric', () => {
  it.each([
    ['replay', { cacheSize: '10MB' }],
    ['network-aware', {}],
  ])('of %s is reported beside the new one', (model, given) => {
    const params = { ...given, workload: { objects: 50, requests: 200 } };
    const [metrics] = first({ model, params }).runs;
    for (const [old, now] of Object.entries(ALIASES[model]?.metrics ?? {})) {
      expect(metrics[old]).toBeTypeOf('number');
      expect(metrics[old]).toBe(metrics[now]);
      expect(modelNamed(model).metrics).toHaveProperty(old);
      expect(currentMetrics(modelNamed(model))).not.toContain(old);
    }
  });

  it('can be a goal, for which an old parameter is varied', () => {
    const solved = (vary: string, metric: string) =>
      first({
        model: 'network-aware',
        params: { method: 'analytic', workload: { objects: 20 } },
        solve: { vary, between: [0, 100], metric, atLeast: 36_000 },
      }).solution;
    expect(solved('value', 'valuePerHour')).toMatchObject({ met: true });
    expect(solved('value', 'valuePerHour')?.value).toBe(solved('revenue', 'revenuePerHour')?.value);
  });
});
