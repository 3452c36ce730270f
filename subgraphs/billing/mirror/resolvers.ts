import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import { hasScope } from '../../../platform/access/caller.js';
import { isPresent } from '../../../platform/collections.js';
import { mirroredId } from '../../../platform/ids.js';
import type { JsonObject } from '../../../platform/json.js';
import { Decimal } from '../../../platform/money/decimal.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { maybe } from '../../../platform/subgraph/decorators.js';
import { JsonScalar } from '../../../platform/subgraph/scalars.js';
import { maySeeFinances } from '../customers/access.js';
import { Invoice } from '../records/invoices/types.js';
import { metadataFor } from '../records/metadata.js';
import { Payment } from '../records/payments/types.js';
import { planOf } from '../records/subscriptions/plans.js';
import { BillingSubscription, Plan } from '../records/subscriptions/types.js';
import { ProviderInvoiceDetails, ProviderPendingChange, ProviderSubscriptionDetails } from './types.js';

@Resolver(() => BillingSubscription)
export class SubscriptionDetailsResolver {
  @FieldResolver(
    () => ProviderSubscriptionDetails,
    maybe('Null if it is not mirrored, and for members who are not admins.'),
  )
  providerDetails(
    @Ctx() { caller }: Context,
    @Root() { row }: BillingSubscription,
  ): ProviderSubscriptionDetails | null {
    if (row.provider === 'NATIVE' || !maySeeFinances(caller, row.customerKey)) return null;
    const { pendingChange: change, ...extras } = row.terms.extras ?? {};
    return {
      discounts: [],
      ...extras,
      metadata: metadataFor(caller, extras),
      pendingChange: change && { ...change, provider: row.provider },
    };
  }
}

@Resolver(() => ProviderPendingChange)
export class PendingChangeResolver {
  @FieldResolver(() => Plan, maybe('The plan that it will have. Null if that stays.'))
  plan(@Ctx() context: Context, @Root() change: ProviderPendingChange): Promise<Plan | null> {
    return planOf(context, change);
  }
}

@Resolver(() => Payment)
export class PaymentMetadataResolver {
  @FieldResolver(() => JsonScalar, maybe('What you stored on it at the provider. Null except for backends.'))
  providerMetadata(@Ctx() { caller }: Context, @Root() { row }: Payment): JsonObject | null {
    return metadataFor(caller, row.details);
  }
}

@Resolver(() => Invoice)
export class InvoiceDetailsResolver {
  @FieldResolver(() => ProviderInvoiceDetails, maybe('Null if it is not mirrored.'))
  providerDetails(@Ctx() { caller }: Context, @Root() { row }: Invoice): ProviderInvoiceDetails | null {
    if (row.provider === 'NATIVE') return null;
    const { extras } = row.details;
    const fee = hasScope(caller, 'billing:read') ? extras?.fee : null;
    return { discounts: [], ...extras, fee, metadata: metadataFor(caller, extras) };
  }

  @FieldResolver(
    () => Plan,
    maybe(
      "What it bought: the catalog plan of its dearest line that has one, else the provider's. Null if it is not mirrored.",
    ),
  )
  async plan(@Ctx() context: Context, @Root() { row }: Invoice): Promise<Plan | null> {
    const { provider, details } = row;
    if (provider === 'NATIVE') return null;
    // A credit is for the plan that was left.
    const charges = details.lines
      .filter(({ planRefs, total }) => planRefs?.length && new Decimal(total.amount).gte(0))
      .sort((left, right) => new Decimal(right.total.amount).comparedTo(left.total.amount));
    const plans = await Promise.all(
      charges.map(({ planRefs = [] }) => planOf(context, { provider, planRefs })),
    );
    const known = plans.filter(isPresent);
    return known.find(({ id }) => !id.startsWith(mirroredId(provider, ''))) ?? known[0] ?? null;
  }
}
