import { Float, Int, ObjectType } from '@nestjs/graphql';
import { Described, NULLABLE } from '../platform/graphql/described.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';

@ObjectType({ description: 'The log of an advice.' })
export class AdviceLog {
  @Described(String, 'The format that it was read in.')
  format!: string;

  @Described(String, 'Its first date, in ISO 8601.', NULLABLE)
  start!: string | null;

  @Described(String, 'Its last date.', NULLABLE)
  end!: string | null;

  @Described(Float, 'Seconds from the first request to the last.')
  duration!: number;

  @Described(Float, 'Requests that count.')
  requests!: number;

  @Described(Float, 'Rows that do not.')
  skipped!: number;

  @Described(Float, 'Distinct objects, once tokens are dropped.')
  objects!: number;

  @Described(Float, 'Bytes sent.')
  bytes!: number;

  @Described(Int, 'How many caches wrote it.')
  edges!: number;

  @Described(Float, 'The share of its objects that was read.')
  sampleRate!: number;

  @Described(Float, 'As logged, over the whole log.', NULLABLE)
  hitRatio!: number | null;

  @Described(Float, 'As logged, over the whole log.', NULLABLE)
  byteHitRatio!: number | null;

  @Described(JsonScalar, 'The tokens that were left out of its URLs: `dropParams` and `dropPath`.')
  dropped!: object;

  @Described(JsonScalar, 'The leading `requests` that the figures leave out, and their `seconds`.')
  warmup!: object;
}

@ObjectType({ description: "Today's cache as its log reveals it." })
export class AdviceFit {
  @Described(JsonScalar, 'Those of cdn without the workload. The ratios are what they give.')
  params!: object;

  @Described(Float, 'As simulated.')
  hitRatio!: number;

  @Described(Float, 'As simulated.')
  byteHitRatio!: number;

  @Described(Float, 'What the real cache did on the same rows.')
  loggedHitRatio!: number;

  @Described(Float, 'What the real cache did on the same rows.')
  loggedByteHitRatio!: number;

  @Described(Float, 'The share of repeated requests where the two did the same.')
  agreement!: number;

  @Described(JsonScalar, "Each cache's bytes, `{mean, ci95}`; null if it never filled.", NULLABLE)
  cacheSize!: object | null;

  @Described([String], 'The fitted settings in words.')
  settings!: string[];

  @Described(JsonScalar, 'Hit ratios, `logged` and `simulated`, as parallel lists beside `time`.')
  overTime!: object;
}

@ObjectType({ description: 'One cause of misses.' })
export class AdviceMisses {
  @Described(String, '"cold", "capacity", "expiry", "idle", "admission" or "concurrent".')
  cause!: string;

  @Described(Float, 'Its share of all misses.')
  share!: number;

  @Described(Float, 'Its share of their bytes.')
  byteShare!: number;
}
