import {
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  isIntrospectionType,
  isListType,
  isObjectType,
  type GraphQLSchema,
} from 'graphql';
import { pace } from '../platform/pace.js';

/** GraphQL would answer for every row of every list in one go. This has it take breaks. */
export function withPacedLists(schema: GraphQLSchema): GraphQLSchema {
  const types = Object.values(schema.getTypeMap()).filter(isObjectType);
  const lists = types
    .flatMap((type) => (isIntrospectionType(type) ? [] : Object.values(type.getFields())))
    .filter(({ type }) => isListType(getNullableType(type)) && isObjectType(getNamedType(type)));
  for (const list of lists) {
    const { resolve = defaultFieldResolver } = list;
    list.resolve = async (parent, args, context: object, info): Promise<unknown> => {
      const rows = (await resolve(parent, args, context, info)) as unknown[] | null | undefined;
      return rows?.map((row) => pace(context).then(() => row));
    };
  }
  return schema;
}
