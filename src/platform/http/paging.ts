import { applyDecorators, type Type } from '@nestjs/common';
import { ApiExtraModels, ApiOkResponse, getSchemaPath } from '@nestjs/swagger';
import { z } from 'zod';
import { InputError } from '../../engine/core/input-error.js';
import { isId } from './ids.js';

export const MAX_PAGE_SIZE = 1000;
export const DEFAULT_PAGE_SIZE = 100;
const MAX_PAGE_BYTES = 16e6;

export const pageQuerySchema = z.strictObject({
  limit: z.coerce.number().int().min(1).max(MAX_PAGE_SIZE).default(DEFAULT_PAGE_SIZE),
  cursor: z.string().max(2000).optional().describe('The nextCursor of the page before'),
});

export type PageQuery = z.output<typeof pageQuerySchema>;

export interface Page<Item> {
  readonly items: Item[];
  readonly nextCursor: string | null;
}

/** The Prisma arguments for a page of rows, newest first. One extra row shows whether more follow. */
export function newestFirst<Where extends object>(
  where: Where,
  page: PageQuery,
): { where: Where & { id?: { lt: string } }; orderBy: { id: 'desc' }; take: number } {
  const cursor = idCursor(page);
  return {
    where: cursor ? { ...where, id: { lt: cursor } } : where,
    orderBy: { id: 'desc' },
    take: page.limit + 1,
  };
}

export function idCursor({ cursor }: PageQuery): string | undefined {
  if (cursor !== undefined && !isId(cursor)) throw badCursor();
  return cursor;
}

/** The number that a cursor holds, in a list that is ordered by one. */
export function numberCursor({ cursor }: PageQuery): number | undefined {
  if (cursor !== undefined && !/^\d{1,9}$/.test(cursor)) throw badCursor();
  return cursor === undefined ? undefined : Number(cursor);
}

export function badCursor(): InputError {
  return InputError.at('cursor', 'is not one that this list gave');
}

/** A page from up to `limit` + 1 items. */
export function toPage<Item>(
  items: Item[],
  { limit }: PageQuery,
  cursorOf: (item: Item) => string,
): Page<Item> {
  const nextCursor = items.length > limit ? cursorOf(items[limit - 1]) : null;
  return { items: items.slice(0, limit), nextCursor };
}

/** A page from up to `limit` + 1 items. It ends early rather than grow too large, but holds one. */
export function fittingPage<Item extends { readonly bytes: number }>(
  items: Item[],
  limit: number,
  cursorOf: (item: Item) => string,
): Page<Item> {
  let bytes = 0;
  const tooMany = items.findIndex((item) => (bytes += item.bytes) > MAX_PAGE_BYTES);
  const fitting = tooMany < 0 ? limit : Math.min(limit, Math.max(1, tooMany));
  return toPage(items, { limit: fitting }, cursorOf);
}

export const byId = ({ id }: { id: string }): string => id;

export function ApiPage(item: Type): MethodDecorator {
  const properties = {
    items: { type: 'array', items: { $ref: getSchemaPath(item) } },
    nextCursor: { type: 'string', nullable: true },
  };
  const schema = { type: 'object', required: Object.keys(properties), properties };
  return applyDecorators(ApiExtraModels(item), ApiOkResponse({ schema }));
}
