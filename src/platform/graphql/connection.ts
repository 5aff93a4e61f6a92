import type { Type } from '@nestjs/common';
import { ArgsType, Field, Int, ObjectType } from '@nestjs/graphql';
import { z } from 'zod';
import { parseInput } from '../../engine/schema/validation.js';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, type Page, type PageQuery } from '../http/paging.js';

@ObjectType({ description: 'Where a page ends.' })
export class PageInfo {
  @Field(() => Boolean, { description: 'Whether more follows.' })
  hasNextPage!: boolean;

  @Field(() => String, { nullable: true, description: 'Pass as `after` for the next page.' })
  endCursor!: string | null;
}

@ArgsType()
export class PageArgs {
  @Field(() => Int, {
    defaultValue: DEFAULT_PAGE_SIZE,
    description: `The size of the page, up to ${MAX_PAGE_SIZE}.`,
  })
  first!: number;

  @Field(() => String, { nullable: true, description: 'The cursor to start after.' })
  after?: string | null;
}

export interface Connection<Node> {
  readonly nodes: Node[];
  readonly edges: { cursor: string; node: Node }[];
  readonly pageInfo: PageInfo;
}

/** The GraphQL type of a cursor connection over `node`. */
export function connectionType<Node>(node: Type<Node>, name: string): Type<Connection<Node>> {
  @ObjectType(`${name}Edge`, { description: 'An item and its place in the list.' })
  class Edge {
    @Field(() => String, { description: 'Pass as `after` to go on from this item.' })
    cursor!: string;

    @Field(() => node, { description: 'The item.' })
    node!: Node;
  }

  @ObjectType(`${name}Connection`, { description: 'One page of a list.' })
  class NodeConnection {
    @Field(() => [node], { description: 'The items of the page.' })
    nodes!: Node[];

    @Field(() => [Edge], { description: 'The items with their cursors.' })
    edges!: Edge[];

    @Field(() => PageInfo, { description: 'Where the page ends.' })
    pageInfo!: PageInfo;
  }
  return NodeConnection;
}

/** Answers a connection field from the list that the REST route uses. */
export async function connect<Node>(
  { first, after }: PageArgs,
  list: (query: PageQuery) => Promise<Page<Node>>,
  cursorOf: (node: Node) => string,
): Promise<Connection<Node>> {
  const limit = parseInput(z.int().min(1).max(MAX_PAGE_SIZE), first, 'first');
  const { items, nextCursor } = await list({ limit, cursor: after ?? undefined });
  const edges = items.map((node) => ({ node, cursor: cursorOf(node) }));
  const pageInfo = { hasNextPage: nextCursor !== null, endCursor: edges.at(-1)?.cursor ?? null };
  return { nodes: items, edges, pageInfo };
}
