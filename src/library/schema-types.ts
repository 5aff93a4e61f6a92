// The types that follow from schemas. They are loose here, which is all that the source needs:
// scripts/declarations.js writes the exact ones, with a scenario type for each model.

export type ModelName = string;
export type MetricName<Model extends ModelName = ModelName> = Model extends unknown
  ? string
  : never;
export type Scenario<Model extends ModelName = ModelName> = { readonly model: Model };
export type ReaderOptions = object;
export type AdviceRequest = { readonly trace: unknown };
export type TraceSummaries = Record<'requests' | 'frames' | 'bandwidth', object>;
