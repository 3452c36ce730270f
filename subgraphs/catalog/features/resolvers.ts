import { Arg, Args, Ctx, FieldResolver, Mutation, Query, Resolver, Root } from 'type-graphql';
import { anyone } from '../../../platform/access/rules.js';
import type { DecimalText } from '../../../platform/money/decimal.js';
import { writeFilters } from '../../../platform/pricing/document/write.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Computes } from '../../../platform/subgraph/cost/fields.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DecimalScalar, JsonScalar } from '../../../platform/subgraph/scalars.js';
import { catalogWriter, seesWholeCatalog } from '../access.js';
import { changeCatalog } from '../changes/change.js';
import { loadMeter, meterReader } from '../meters/queries.js';
import { Meter } from '../meters/types.js';
import { loadCatalog } from '../snapshot/queries.js';
import { archiveFeature, createFeature, restoreFeature, updateFeature } from './edit.js';
import { listFeatures, loadFeature } from './queries.js';
import {
  Feature,
  FeatureConnection,
  FeatureCreateInput,
  FeaturePayload,
  FeaturesArgs,
  FeatureUpdateInput,
  PoolCost,
} from './types.js';

@Resolver(() => Feature)
export class FeatureResolver {
  @Allow(anyone)
  @Query(() => Feature, maybe("A feature by its key, if it is public or the caller's own. Backends see all."))
  feature(@Ctx() context: Context, @Arg('key', () => String) key: string): Promise<Feature | null> {
    return loadFeature(context, key);
  }

  @Allow(anyone)
  @Computes({ units: 50 })
  @Query(
    () => FeatureConnection,
    doc('The features of the public plans and their add-ons, by key. Backends see all.'),
  )
  features(
    @Ctx() context: Context,
    @Args(() => FeaturesArgs) args: FeaturesArgs,
  ): Promise<Connection<Feature>> {
    return listFeatures(context, args);
  }

  @FieldResolver(() => Meter, maybe('The meter that counts its usage. For backends.'))
  meter(@Ctx() context: Context, @Root() { meterSlug }: Feature): Promise<Meter | null> {
    return loadMeter(context, meterSlug);
  }

  @FieldResolver(
    () => JsonScalar,
    maybe('The conditions on each dimension, such as `{ model: { $eq: "large" } }`. For backends.'),
  )
  meterGroupByFilters(@Ctx() { caller }: Context, @Root() { meterFilters }: Feature): object | null {
    return meterReader.admits(caller) ? writeFilters(meterFilters) : null;
  }

  @FieldResolver(
    () => DecimalScalar,
    maybe('What one unit costs the merchant. It is never billed. For backends.'),
  )
  unitCost(@Ctx() context: Context, @Root() { unitCost }: Feature): DecimalText | null {
    return seesWholeCatalog(context) ? unitCost : null;
  }

  @Allow(catalogWriter)
  @Mutation(() => FeaturePayload, doc('Adds a feature.'))
  featureCreate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => FeatureCreateInput) input: FeatureCreateInput,
  ): Promise<FeaturePayload> {
    return changeCatalog(runtime, (editor) => ({ feature: createFeature(editor, input) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => FeaturePayload, doc('Changes how a feature is described, or what a credit pool pays for.'))
  featureUpdate(
    @Ctx() { runtime }: Context,
    @Arg('key', () => String) key: string,
    @Arg('input', () => FeatureUpdateInput) input: FeatureUpdateInput,
  ): Promise<FeaturePayload> {
    return changeCatalog(runtime, (editor) => ({ feature: updateFeature(editor, key, input) }));
  }

  @Allow(catalogWriter)
  @Mutation(
    () => FeaturePayload,
    doc('Retires a feature that only archived plans and add-ons have. Customers keep it.'),
  )
  featureArchive(
    @Ctx() { runtime }: Context,
    @Arg('key', () => String) key: string,
  ): Promise<FeaturePayload> {
    return changeCatalog(runtime, (editor) => ({ feature: archiveFeature(editor, key) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => FeaturePayload, doc('Brings back an archived feature.'))
  featureRestore(
    @Ctx() { runtime }: Context,
    @Arg('key', () => String) key: string,
  ): Promise<FeaturePayload> {
    return changeCatalog(runtime, (editor) => ({ feature: restoreFeature(editor, key) }));
  }
}

@Resolver(() => PoolCost)
export class PoolCostResolver {
  /** Whoever sees the pool sees what it pays for. */
  @FieldResolver(() => Feature, maybe('The feature.'))
  async feature(@Ctx() context: Context, @Root() { featureKey }: PoolCost): Promise<Feature | null> {
    return (await loadCatalog(context)).feature(featureKey);
  }
}
