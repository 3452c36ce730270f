import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../platform/subgraph/context.js';
import { Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { EventEntity } from '../../../platform/subgraph/events.js';
import { loadAddon } from '../addons/queries.js';
import { Addon } from '../addons/types.js';
import { loadCoupon } from '../coupons/queries.js';
import { Coupon } from '../coupons/types.js';
import { loadFeature } from '../features/queries.js';
import { Feature } from '../features/types.js';
import { loadMeter } from '../meters/queries.js';
import { Meter } from '../meters/types.js';
import { loadPack } from '../packs/queries.js';
import { Pack } from '../packs/types.js';
import { loadPlan } from '../plans/queries.js';
import { Plan } from '../plans/types.js';

@Entity('CatalogEvent', 'cursor', 'A change to the catalog. Its objects are read as they are now.')
export class CatalogEvent extends EventEntity {}

@Resolver(() => CatalogEvent)
export class CatalogEventResolver {
  @FieldResolver(() => Plan, maybe('The subject of a `plan.*` event.'))
  plan(@Ctx() context: Context, @Root() { refs }: CatalogEvent): Promise<Plan | null> {
    return loadPlan(context, refs.planId);
  }

  @FieldResolver(() => Addon, maybe('The subject of an `addon.*` event.'))
  addon(@Ctx() context: Context, @Root() { refs }: CatalogEvent): Promise<Addon | null> {
    return loadAddon(context, refs.addonId);
  }

  @FieldResolver(() => Pack, maybe('The subject of a `pack.*` event.'))
  pack(@Ctx() context: Context, @Root() { refs }: CatalogEvent): Promise<Pack | null> {
    return loadPack(context, refs.packKey);
  }

  @FieldResolver(() => Coupon, maybe('The subject of a `coupon.*` event.'))
  coupon(@Ctx() context: Context, @Root() { refs }: CatalogEvent): Promise<Coupon | null> {
    return loadCoupon(context, refs.couponId);
  }

  @FieldResolver(() => Feature, maybe('The subject of a `feature.*` event.'))
  feature(@Ctx() context: Context, @Root() { refs }: CatalogEvent): Promise<Feature | null> {
    return loadFeature(context, refs.featureKey);
  }

  @FieldResolver(() => Meter, maybe('The subject of a `meter.*` event.'))
  meter(@Ctx() context: Context, @Root() { refs }: CatalogEvent): Promise<Meter | null> {
    return loadMeter(context, refs.meterSlug);
  }

  @FieldResolver(
    () => String,
    maybe('The key or slug of the subject, even if it was deleted. Null for a mirrored plan or a coupon.'),
  )
  key(@Root() { refs }: CatalogEvent): string | null {
    return refs.planKey ?? refs.addonKey ?? refs.packKey ?? refs.featureKey ?? refs.meterSlug ?? null;
  }
}
