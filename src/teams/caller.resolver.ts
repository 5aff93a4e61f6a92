import { ObjectType, Query, Resolver } from '@nestjs/graphql';
import { Described } from '../platform/graphql/described.js';
import { CurrentCaller, type Caller } from './caller.js';

@ObjectType({ description: 'What a key may do.' })
class Permissions {
  @Described(Boolean, 'Whether it may only read.')
  readOnly!: boolean;

  @Described(Boolean, 'Whether it is the admin key.')
  admin!: boolean;
}

@Resolver()
export class CallerResolver {
  @Query(() => Permissions, { description: 'What the key of this request may do.' })
  caller(@CurrentCaller() caller: Caller): Permissions {
    return caller;
  }
}
