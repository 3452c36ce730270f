import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../platform/subgraph/context.js';
import { Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { EventType } from '../../../platform/subgraph/events.js';
import { loadPlan } from '../plans/queries.js';
import { Plan } from '../plans/types.js';

@Entity('CatalogEvent', 'cursor', 'A change to the catalog. Its objects are read as they are now.')
export class CatalogEvent extends EventType {}

@Resolver(() => CatalogEvent)
export class CatalogEventResolver {
  @FieldResolver(() => Plan, maybe('The subject of a `plan.*` event.'))
  plan(@Ctx() context: Context, @Root() { refs }: CatalogEvent): Promise<Plan | null> {
    return loadPlan(context, refs.planId);
  }
}
