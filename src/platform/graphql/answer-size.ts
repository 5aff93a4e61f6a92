import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { GraphQLResolveInfo } from 'graphql';
import { LimitError } from '../../engine/core/input-error.js';

const MAX_MB = 64;

/** Call it before reading a stored document of this size. */
export type Spend = (bytes: number) => void;

const spent = new WeakMap<object, number>();

/** Bounds the documents in one answer, whose sizes a query's cost cannot know beforehand. */
export const Spending = createParamDecorator((what: string, host: ExecutionContext): Spend => {
  const { rootValue } = host.getArgByIndex<GraphQLResolveInfo>(3);
  // Each event of a subscription is an answer of its own, and has its own root.
  const answer = (rootValue as object | undefined) ?? host.getArgByIndex<object>(2);
  return (bytes) => {
    const before = spent.get(answer) ?? 0;
    spent.set(answer, before + bytes);
    if (before > 0 && before + bytes > MAX_MB * 1e6) {
      throw LimitError.at(what, `pass ${MAX_MB} MB in one answer; ask for fewer`);
    }
  };
});
