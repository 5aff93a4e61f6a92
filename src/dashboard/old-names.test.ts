import { expect, it } from 'vitest';
import { ModelsResolver } from '../scenarios/models.js';
import { paramAt } from './model-params.js';
import { asReported, withoutOldNames } from './old-names.js';

const served = (name: string) => JSON.parse(JSON.stringify(new ModelsResolver().model(name)));

it('offers a metric once, under the name that an experiment reported', () => {
  const model = withoutOldNames(served('network-aware'));
  const delays = (engineVersion: number) =>
    asReported(model, [{ engineVersion }] as never).metrics.filter(({ name }) =>
      /^mean.*Delay/.test(name),
    );
  expect(delays(2)).toMatchObject([{ name: 'meanStartupDelay', headline: true }]);
  expect(delays(1)).toMatchObject([{ name: 'meanDelay', headline: true }]);
});

it('knows the unit of a parameter by its old name', () => {
  expect(paramAt(served('layered'), 'link')?.unit).toBe('bit/s');
  expect(paramAt(served('cluster'), 'clipSize')?.unit).toBe('bytes');
});
