import { Arg, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { customerOr } from '../../../platform/access/rules.js';
import { Decimal, type DecimalText } from '../../../platform/money/decimal.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Computes } from '../../../platform/subgraph/cost/fields.js';
import { Allow, maybe } from '../../../platform/subgraph/decorators.js';
import { DecimalScalar } from '../../../platform/subgraph/scalars.js';
import { catalogOf } from '../catalog/client.js';
import { Feature } from '../catalog/types.js';
import { maySeeCustomer } from '../customers/access.js';
import { loadCustomer } from '../customers/queries.js';
import { Customer } from '../customers/types.js';
import { loadPurchase } from '../records/purchases/queries.js';
import { Purchase } from '../records/purchases/types.js';
import { loadSubscription } from '../records/subscriptions/queries.js';
import { BillingSubscription } from '../records/subscriptions/types.js';
import { BillingEvent } from '../records/types.js';
import type { Source } from './engine/timeline.js';
import { typeOfSource } from './engine/value.js';
import { listEntitlements, loadEntitlement } from './queries.js';
import { purchaseIdOf } from './sources/purchases.js';
import { Entitlement, EntitlementSource } from './types.js';

@Resolver(() => Entitlement)
export class EntitlementResolver {
  @Allow(customerOr('billing:read', 'entitlements:check'))
  @Query(
    () => Entitlement,
    maybe('Checks a feature, and spends nothing. `hasAccess` is false where the customer has none.'),
  )
  entitlement(
    @Ctx() context: Context,
    @Arg('customerKey', () => String) customerKey: string,
    @Arg('featureKey', () => String) featureKey: string,
  ): Promise<Entitlement | null> {
    return loadEntitlement(context, customerKey, featureKey);
  }

  @FieldResolver(() => Feature, maybe('Null for a key that the catalog does not have.'))
  async feature(
    @Ctx() { runtime, caller }: Context,
    @Root() { featureKey, type }: Entitlement,
  ): Promise<Feature | null> {
    const catalog = await catalogOf(runtime);
    // Asking about a feature must not tell a user that a private one exists.
    const maySee = type !== null || (caller.kind !== 'user' && caller.kind !== 'customer');
    return maySee && catalog.feature(featureKey) ? { key: featureKey } : null;
  }

  @FieldResolver(() => Customer, maybe('Whose it is.'))
  customer(@Ctx() context: Context, @Root() { customerKey }: Entitlement): Promise<Customer | null> {
    return loadCustomer(context, customerKey);
  }

  @FieldResolver(
    () => Entitlement,
    maybe('The credit pool that pays for it, if one does. That has the grants and the history, in credits.'),
  )
  creditPool(
    @Ctx() context: Context,
    @Root() { customerKey, creditCost }: Entitlement,
  ): Promise<Entitlement | null> {
    return loadEntitlement(context, customerKey, creditCost?.poolKey);
  }

  @FieldResolver(() => DecimalScalar, maybe('What one unit takes from `creditPool`.'))
  cost(@Root() { creditCost }: Entitlement): DecimalText | null {
    return creditCost?.cost ?? null;
  }

  @FieldResolver(() => [EntitlementSource], maybe('Where it comes from now, oldest first.'))
  sources(@Ctx() { caller }: Context, @Root() entitlement: Entitlement): EntitlementSource[] | null {
    if (!maySeeCustomer(caller, entitlement.customerKey)) return null;
    return entitlement.sources.map((source) => sourceView(source, entitlement));
  }
}

function sourceView(source: Source, { remaining, showsQuantities }: Entitlement): EntitlementSource {
  const { id, kind, provider, ownerId, since, to, terms } = source;
  const metered = terms.type === 'METERED' ? terms : null;
  const reported = terms.type === 'REPORTED' ? Decimal.max(0, terms.balance).toFixed() : null;
  return {
    kind: purchaseIdOf(ownerId) === null ? kind : 'PURCHASE',
    provider,
    ownerId,
    type: typeOfSource(source),
    activeFrom: since === 0 ? null : since,
    activeTo: to,
    issueAfterReset: metered?.allowance ?? null,
    balance: !showsQuantities ? null : metered ? (remaining[id] ?? '0') : reported,
    limit: terms.type === 'COUNTED' ? terms.limit : null,
    usagePeriod: metered?.usagePeriod?.interval ?? null,
    preserveOverageAtReset: metered?.preserveOverage ?? null,
  };
}

@Resolver(() => EntitlementSource)
export class EntitlementSourceResolver {
  @FieldResolver(() => BillingSubscription, maybe('The subscription that it is part of.'))
  subscription(
    @Ctx() context: Context,
    @Root() { kind, ownerId }: EntitlementSource,
  ): Promise<BillingSubscription | null> {
    return loadSubscription(context, kind === 'SUBSCRIPTION' || kind === 'ADDON' ? ownerId : null);
  }

  @FieldResolver(() => Purchase, maybe('The purchase that gives it. Null for members who are not admins.'))
  purchase(@Ctx() context: Context, @Root() { ownerId }: EntitlementSource): Promise<Purchase | null> {
    return loadPurchase(context, purchaseIdOf(ownerId));
  }
}

@Resolver(() => Customer)
export class CustomerEntitlementsResolver {
  @Computes<Customer>({ per: ({ key }) => key, units: 20, isBatched: true })
  @FieldResolver(() => [Entitlement], maybe('One for each feature that it has, by key, spent ones included.'))
  entitlements(@Ctx() context: Context, @Root() { key }: Customer): Promise<Entitlement[] | null> {
    return listEntitlements(context, key);
  }

  @FieldResolver(() => Entitlement, maybe('One feature. `hasAccess` is false where the customer has none.'))
  entitlement(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Arg('featureKey', () => String) featureKey: string,
  ): Promise<Entitlement | null> {
    return loadEntitlement(context, key, featureKey);
  }
}

@Resolver(() => BillingEvent)
export class EventEntitlementResolver {
  @FieldResolver(() => Entitlement, maybe('The entitlement that it concerns.'))
  entitlement(
    @Ctx() context: Context,
    @Root() { ownerKey, refs }: BillingEvent,
  ): Promise<Entitlement | null> {
    return loadEntitlement(context, ownerKey, refs.featureKey);
  }
}
