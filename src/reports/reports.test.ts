import fc from 'fast-check';
import { compile } from 'vega-lite';
import { describe, expect, it } from 'vitest';
import { Plan } from '../engine/experiment/plan.js';
import { summarise } from '../engine/statistics/summary.js';
import { sweptValues } from '../engine/experiment/sweep.js';
import { chartSpec } from './chart-spec.js';
import { csvChunks } from './csv.js';
import { measureNamed, measuresOf } from './measure.js';
import { paretoFront, usualGoal } from './pareto.js';
import { renderChart } from './render-chart.js';

/** A scenario, and made-up results for its points. `change` can alter each. */
function sweep(axes: object, rest = {}, change = (() => ({})) as (index: number) => object) {
  const {
    scenario,
    axes: expanded,
    pointCount,
  } = new Plan({ model: 'replay', sweep: axes, ...rest });
  const points = Array.from({ length: pointCount }, (_, index) => {
    const runs = (mean) => summarise([mean, mean * 1.01].slice(0, scenario.replications));
    return {
      params: Object.fromEntries(sweptValues(expanded, index)),
      metrics: { hitRatio: runs((index + 1) / (pointCount + 2)), writtenBytes: runs(index % 3) },
      ...change(index),
    };
  });
  return { scenario, points };
}

/** The spec as a client gets it, and the text of its drawing. */
async function draw({ scenario, points }, choices = {}) {
  const spec = JSON.parse(JSON.stringify(chartSpec(scenario, points, choices)));
  const svg = (await renderChart(spec, 'svg')) as string;
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
  const texts = [...svg.matchAll(/>([^<]+)<\/t/g)].map(([, text]) => text);
  const marks = (spec.spec ?? spec).layer?.map(({ mark }) => mark.type);
  return { spec, svg, texts, marks };
}

const POLICIES = { policy: ['lru', { name: 's3fifo', small: 0.2 }] };

describe('a chart', () => {
  it('has a line and a band for each series, on axes with units', async () => {
    const { marks, texts, svg } = await draw(
      sweep({ ...POLICIES, cacheSize: [1e9, 2e9, 3e9] }, { replications: 2 }),
    );
    expect(marks).toEqual(['area', 'line', 'point']);
    expect(svg.match(/aria-roledescription="line mark"/g)).toHaveLength(2);
    expect(texts).toEqual(
      expect.arrayContaining(['Cache size', '2 GB', 'Hit ratio', '50%', 's3fifo (small 0.2)']),
    );
  });

  it.each([
    [{ from: 1, to: 2, steps: 2, scale: 'log' }, 'log'],
    [[1, 10, 100], 'log'],
    [[8, 4, 2, 1], 'log'],
    [[10, 20, 30, 40, 50], undefined],
    [[0, 10, 100, 1000], undefined],
  ])('gives the sweep %j the scale %s', async (warmup, type) => {
    expect((await draw(sweep({ warmup }))).spec.encoding.x.scale.type).toBe(type);
  });

  it('puts probabilities that span decades on a log scale, though their bands reach zero', async () => {
    const loss = (index) => ({ metrics: { lossProbability: summarise([0, 100 ** -index]) } });
    const rare = sweep({ streams: [1, 2, 3, 4] }, { model: 'disk-admission' }, loss);
    expect((await draw(rare)).texts).toContain('1e-5');
    expect((await draw(rare, { kind: 'bar' })).texts).toContain('1e-5');
  });

  it('is a heat map for two numeric axes, unless a series is named', async () => {
    const grid = sweep({ 'workload.zipf': [0.6, 0.8], warmup: [1, 2, 3] });
    expect(await draw(grid)).toMatchObject({
      marks: ['rect', 'text', 'rect'],
      texts: expect.arrayContaining(['Workload Zipf', '0.8', '12.50%']),
    });
    expect((await draw(grid, { series: 'workload.zipf' })).marks).toEqual(['line', 'point']);
  });

  it('has bars for categories, and a panel for each value of a third axis', async () => {
    expect((await draw(sweep(POLICIES, { replications: 2 }))).marks).toEqual([
      'bar',
      'rule',
      'point',
    ]);
    const { texts } = await draw(
      sweep({ ...POLICIES, 'workload.zipf': [2, 10], warmup: [1, 2, 3] }),
    );
    expect(texts.filter((text) => text.startsWith('workload'))).toEqual([
      'workload.zipf 2',
      'workload.zipf 10',
    ]);
  });

  it('shows a scenario without a sweep over time, or else as a bar', async () => {
    const overTime = { time: [1.7e9, 1.7e9 + 36_000, 1.7e9 + 72_000], hitRatio: [0.1, null, 0.3] };
    const { spec, texts } = await draw(sweep({}, {}, () => ({ details: { overTime } })));
    expect(spec.data.values).toMatchObject([{ x: 0 }, { x: 20, y: 0.3 }]);
    expect(texts).toContain('Time (hours)');
    expect((await draw(sweep({}))).texts).toContain('Hit ratio: 33.33%');
  });

  it('plots the solutions of a goal, and counts the points that it leaves out', async () => {
    const solve = { vary: 'cacheSize', between: [1, 9e9], metric: 'hitRatio', atLeast: 0.9 };
    const outcome = (index) =>
      index === 0 ? { error: 'no' } : { solution: { value: index * 1e9, met: index > 1 } };
    const { spec } = await draw(sweep({ warmup: [0, 1, 2, 3] }, { solve }, outcome));
    expect(spec.data.values.map(({ y }) => y)).toEqual([2e9, 3e9]);
    expect(spec.title.subtitle).toEqual([
      'At the smallest cache size that keeps hit ratio at least 90%.',
      '1 point left out: failed.',
      '1 point left out: goal not met.',
      'Ringed: the lowest cache size, 2 GB (warmup 2).',
    ]);
  });

  it('marks the Pareto front of two metrics', async () => {
    const { spec } = await draw(sweep({ warmup: [0, 1, 2, 3, 4] }), { x: 'writtenBytes' });
    const front = spec.data.values.filter(({ onFront }) => onFront).map(({ point }) => point);
    expect(front).toEqual(['warmup 3', 'warmup 4']);
  });

  it('thins what is too much to read, keeps the ends, and says so', async () => {
    const range = (steps) => ({ from: 1, to: steps, steps });
    const large = sweep({ warmup: range(12), cacheObjects: range(600) });
    const { data, title } = chartSpec(large.scenario, large.points, { kind: 'line' }) as never;
    expect(data.values).toHaveLength(5000);
    expect(data.values.at(-1)).toMatchObject({ x: 600, series: '12' });
    expect(title.subtitle).toEqual([
      'Ringed: the highest hit ratio, 99.97% (warmup 12, cacheObjects 600).',
      'Showing 10 of 12 values of warmup.',
      'Showing 500 of 600 values of cache objects.',
    ]);
  });

  it('rings the best point or the one that is named, even where it thins the rest', async () => {
    const peak = (index) => ({ index, metrics: { hitRatio: summarise([index === 3 ? 1 : 0]) } });
    const many = sweep({ warmup: { from: 1, to: 5000, steps: 5000 } }, {}, peak);
    const ringed = (choices, { scenario, points } = many) =>
      (chartSpec(scenario, points, choices).data as never)['values'].filter((row) => row.winner);
    expect(ringed({})).toMatchObject([{ x: 4, tip: 'Hit ratio: 100.00%\nWarmup: 4' }]);
    expect(ringed({ winner: 2017 })).toMatchObject([{ x: 2018 }]);
    expect(ringed({}, sweep({ warmup: [1, 2] }, {}, peak))).toEqual([]);
  });

  it('says when there is nothing to draw', async () => {
    const { texts } = await draw({ ...sweep(POLICIES), points: [] });
    expect(texts).toContain('There is nothing to draw.');
  });

  it.each([{}, { kind: 'heatmap' }, { kind: 'line' }, { x: 'writtenBytes' }])(
    "keeps users' text out of expressions and markup (%j)",
    async (choices) => {
      const names = ['__proto__', 'constructor', `'"+EVIL()+"\\`, '<EVIL>\u0001', 'toString'];
      const hostile = sweep(
        { policy: names, admission: names, 'workload.trace': names },
        { replications: 2 },
      );
      const { spec, svg } = await draw(hostile, choices);
      expect(svg).toContain('&lt;EVIL&gt; ');
      expect(svg).toContain('>constructor');
      expect(svg).not.toContain('<EVIL');
      JSON.stringify(compile(spec).spec, (key, value) => {
        if (/^(expr|signal|test|update)$/.test(key)) expect(String(value)).not.toContain('EVIL');
        return value;
      });
    },
  );

  it.each([
    [{ kind: 'heatmap' }, 'kind'],
    [{ xGoal: 'max' }, 'xGoal'],
    [{ x: 'warmup', series: 'warmup' }, 'series'],
    [{ xScale: 'log' }, 'xScale'],
    [{ x: 'time' }, 'x'],
    [{ x: 'hits', kind: 'bar' }, 'kind'],
  ])('refuses %j rather than ignore it', async (choices, path) => {
    const drawn = draw(sweep({ warmup: [0, 1] }), choices);
    await expect(drawn).rejects.toMatchObject({ issues: [{ path }] });
  });

  it('has its text in a PNG', async () => {
    const png = (name) => renderChart(chartSpec(sweep({}, { name }).scenario, []), 'png');
    expect(Buffer.compare((await png('ab')) as Buffer, (await png('ba')) as Buffer)).not.toBe(0);
  });
});

describe('CSV', () => {
  async function lines({ scenario, points }) {
    let text = '';
    for await (const chunk of csvChunks(scenario, [points])) text += chunk;
    return text.split('\n');
  }

  it('has the same header whatever has finished, and intervals with replications', async () => {
    const full = sweep(POLICIES, { replications: 2 });
    const [header, row] = await lines(full);
    expect(await lines({ ...full, points: [] })).toEqual([header, '']);
    const cell = row.split(',')[header.split(',').indexOf('hitRatio.ci95High')];
    expect(Number(cell)).toBe(full.points[0].metrics.hitRatio.ci95?.[1]);
  });

  it('quotes text, disarms formulas and leaves negative numbers alone', async () => {
    const rows = await lines(sweep({ policy: ['=A1', '@x', '-x', -2, 'a\r=b', false, { a: 1 }] }));
    expect(rows.slice(1, -1).map((row) => row.split(',')[0])).toEqual([
      "'=A1",
      "'@x",
      "'-x",
      '-2',
      '"a\r=b"',
      'false',
      '"{""a"":1}"',
    ]);
  });

  it('has columns for a solution, and no two of one name', async () => {
    const solve = { vary: 'cacheSize', between: [1, 9], metric: 'hitRatio', atLeast: 0.9 };
    const solved = sweep({ hits: [1] }, { solve }, () => ({ solution: { value: 7, met: false } }));
    const [header, row] = await lines(solved);
    expect(header).toMatch(/^params\.hits,solution\.value,solution\.met,.*,hits,/);
    expect(row).toMatch(/^1,7,false,/);
  });
});

describe('a Pareto front', () => {
  it('holds exactly the items that no other beats', () => {
    const items = fc.array(fc.record({ x: fc.nat(5), y: fc.nat(5) }));
    fc.assert(
      fc.property(items, (all) => {
        const beaten = (a) => all.some((b) => b.x <= a.x && b.y >= a.y && (b.x < a.x || b.y > a.y));
        const expected = all.filter((item) => !beaten(item)).sort((a, b) => a.x - b.x);
        expect(paretoFront(all, 'min', 'max')).toEqual(expected);
      }),
      { seed: 1 },
    );
  });

  it.each([
    ['byteHitRatio', 'max'],
    ['storageEfficiency', 'min'],
    ['firstSegmentMissRatio', 'min'],
    ['proxies', 'min'],
  ])('takes the better end of %s to be %s', (name, goal) => {
    const sweep = { proxies: [1, 2] };
    const measures = measuresOf({ name: 'sweep', model: 'cluster', sweep, replications: 1 });
    expect(usualGoal(measureNamed(measures, name, 'y'))).toBe(goal);
  });
});
