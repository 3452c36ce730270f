import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import { hasScope } from '../../../platform/access/caller.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { maybe } from '../../../platform/subgraph/decorators.js';
import { maySeeFinances } from '../customers/access.js';
import { Invoice } from '../records/invoices/types.js';
import { BillingSubscription } from '../records/subscriptions/types.js';
import { ProviderInvoiceDetails, ProviderSubscriptionDetails } from './types.js';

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
    return { discounts: [], ...row.terms.extras };
  }
}

@Resolver(() => Invoice)
export class InvoiceDetailsResolver {
  @FieldResolver(() => ProviderInvoiceDetails, maybe('Null if it is not mirrored.'))
  providerDetails(@Ctx() { caller }: Context, @Root() { row }: Invoice): ProviderInvoiceDetails | null {
    if (row.provider === 'NATIVE') return null;
    const { extras } = row.details;
    return { discounts: [], ...extras, fee: hasScope(caller, 'billing:read') ? extras?.fee : null };
  }
}
