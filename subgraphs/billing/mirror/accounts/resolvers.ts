import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, Internal, maybe, ReviewsOwnKeys } from '../../../../platform/subgraph/decorators.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { loadSubscription } from '../../records/subscriptions/queries.js';
import { BillingSubscription } from '../../records/subscriptions/types.js';
import { BillingEvent } from '../../records/types.js';
import { link, unlink } from './link.js';
import { listAccounts, loadAccount, indirectlyLinkedAccountIds } from './queries.js';
import {
  ProviderAccount,
  ProviderAccountConnection,
  ProviderAccountLinkInput,
  ProviderAccountPayload,
  ProviderAccountsArgs,
  SubscriptionLinkInput,
  SubscriptionLinkPayload,
} from './types.js';

type Page = Promise<Connection<ProviderAccount>> | null;

@Resolver(() => ProviderAccount)
export class AccountResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => ProviderAccount, maybe('An account at a provider, by its mirrored id.'))
  providerAccount(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<ProviderAccount | null> {
    return loadAccount(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => ProviderAccountConnection, doc('All accounts at providers, newest first.'))
  providerAccounts(
    @Ctx() context: Context,
    @Args(() => ProviderAccountsArgs) args: ProviderAccountsArgs,
  ): Page {
    return listAccounts(context, args);
  }

  @Internal()
  @Query(() => [ID])
  indirectlyLinkedAccountIds(
    @Ctx() context: Context,
    @Arg('customerKey', () => String) customerKey: string,
  ): Promise<string[]> {
    return indirectlyLinkedAccountIds(context, customerKey);
  }

  @Allow(backend('billing:write'))
  @ReviewsOwnKeys()
  @Mutation(
    () => ProviderAccountPayload,
    doc('Says which customer an account is, and moves all that it has there.'),
  )
  async providerAccountLink(
    @Ctx() context: Context,
    @Arg('input', () => ProviderAccountLinkInput) input: ProviderAccountLinkInput,
  ): Promise<ProviderAccountPayload> {
    await link(context.runtime, { ...input, kind: 'account' });
    return { account: await loadAccount(context, input.id) };
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => ProviderAccountPayload,
    doc('Undoes `providerAccountLink`. What the provider says then counts again.'),
  )
  async providerAccountUnlink(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<ProviderAccountPayload> {
    await unlink(context.runtime, 'account', id);
    return { account: await loadAccount(context, id) };
  }

  @FieldResolver(
    () => Customer,
    maybe("Its customer. While it is not linked, a placeholder whose key is the account's id."),
  )
  customer(@Ctx() context: Context, @Root() { customerKey }: ProviderAccount): Promise<Customer | null> {
    return loadCustomer(context, customerKey);
  }
}

@Resolver(() => BillingSubscription)
export class SubscriptionLinkResolver {
  @Allow(backend('billing:write'))
  @ReviewsOwnKeys()
  @Mutation(
    () => SubscriptionLinkPayload,
    doc('Gives one mirrored subscription, with its invoices and payments, to a customer.'),
  )
  async subscriptionLink(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionLinkInput) input: SubscriptionLinkInput,
  ): Promise<SubscriptionLinkPayload> {
    await link(context.runtime, { ...input, kind: 'subscription' });
    return { subscription: await loadSubscription(context, input.id) };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => SubscriptionLinkPayload, doc('Undoes `subscriptionLink`.'))
  async subscriptionUnlink(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<SubscriptionLinkPayload> {
    await unlink(context.runtime, 'subscription', id);
    return { subscription: await loadSubscription(context, id) };
  }

  @FieldResolver(
    () => ProviderAccount,
    maybe('The account that its provider bills, if the caller may see it.'),
  )
  account(@Ctx() context: Context, @Root() { row }: BillingSubscription): Promise<ProviderAccount | null> {
    return loadAccount(context, row.accountId);
  }
}

@Resolver(() => Customer)
export class CustomerAccountsResolver {
  @FieldResolver(
    () => ProviderAccountConnection,
    maybe('Its accounts at providers, newest first. Null for members who are not admins.'),
  )
  accounts(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => ProviderAccountsArgs) args: ProviderAccountsArgs,
  ): Page {
    return listAccounts(context, args, key);
  }
}

@Resolver(() => BillingEvent)
export class AccountEventResolver {
  @FieldResolver(() => ProviderAccount, maybe('The subject of an `account.*` event.'))
  account(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<ProviderAccount | null> {
    return loadAccount(context, refs.accountId);
  }
}
