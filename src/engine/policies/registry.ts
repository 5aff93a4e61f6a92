import type { z } from 'zod';
import * as admission from './admission/index.js';
import type { BatchCache, BatchContext } from './batch/batch-cache.js';
import * as eviction from './eviction/index.js';
import { namedChoice } from '../schema/named-choice.js';
import type {
  AdmissionFilter,
  EvictionPolicy,
  FilterContext,
  FilterDefinition,
  NamedOptions,
  PolicyContext,
  PolicyDefinition,
} from './policy.js';

const POLICIES: PolicyDefinition[] = Object.values(eviction);
const FILTERS: FilterDefinition[] = Object.values(admission);

/** A parsed `policy` or `admission`: a name, with every option filled in. */
export interface Choice {
  readonly name: string;
}

type ChoiceSchema = z.ZodType<Choice, string | Choice>;

/** A `policy` parameter. Policies that read ahead are offered only if the caller has a `future`. */
export function policySchema({
  knowsFuture = false,
  others = [] as NamedOptions[],
} = {}): ChoiceSchema {
  const offered = POLICIES.filter(({ needsFuture }) => knowsFuture || !needsFuture);
  return namedChoice([...offered.map(({ options }) => options), ...others]);
}

/** An `admission` parameter. */
export function admissionSchema(): ChoiceSchema {
  return namedChoice(FILTERS.map(({ options }) => options));
}

export function createPolicy(choice: Choice, context: PolicyContext): EvictionPolicy {
  return find(POLICIES, choice).create(context, choice);
}

/** Undefined for a policy that has no batch cache of its own. */
export function createBatchCache(choice: Choice, context: BatchContext): BatchCache | undefined {
  return find(POLICIES, choice).createBatch?.(context, choice);
}

export function createFilter(choice: Choice, context: FilterContext): AdmissionFilter {
  return find(FILTERS, choice).create(context, choice);
}

function find<T extends PolicyDefinition | FilterDefinition>(known: T[], { name }: Choice): T {
  const definition = known.find(({ options }) => options.shape.name.value === name);
  if (!definition) throw new Error(`"${name}" is not registered`);
  return definition;
}
