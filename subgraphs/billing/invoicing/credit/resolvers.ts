import { Arg, Args, Ctx, FieldResolver, Mutation, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import { type Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { Customer } from '../../customers/types.js';
import { loadInvoice } from '../../records/invoices/queries.js';
import { Invoice } from '../../records/invoices/types.js';
import { adjustCredit } from './adjust.js';
import { listCreditEntries, loadCreditBalances } from './queries.js';
import {
  CreditBalance,
  CreditBalanceAdjustInput,
  CreditBalanceAdjustPayload,
  CreditEntry,
  CreditEntryConnection,
} from './types.js';

@Resolver(() => Customer)
export class CreditBalanceResolver {
  @Allow(backend('billing:write'))
  @Mutation(() => CreditBalanceAdjustPayload, doc("Adds to a customer's credit balance, or takes from it."))
  async creditBalanceAdjust(
    @Ctx() context: Context,
    @Arg('input', () => CreditBalanceAdjustInput) input: CreditBalanceAdjustInput,
  ): Promise<CreditBalanceAdjustPayload> {
    const currency = await adjustCredit(context.runtime, input);
    const balances = await loadCreditBalances(context, input.customerKey);
    return { creditBalance: balances?.find(({ available }) => available.currency === currency) };
  }

  @FieldResolver(
    () => [CreditBalance],
    maybe('Its credit in each currency in which it has had any. Null for members who are not admins.'),
  )
  creditBalances(@Ctx() context: Context, @Root() { key }: Customer): Promise<CreditBalance[] | null> {
    return loadCreditBalances(context, key);
  }

  @FieldResolver(
    () => CreditEntryConnection,
    maybe('Every change to its credit, newest first. Null for members who are not admins.'),
  )
  creditEntries(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Connection<CreditEntry>> | null {
    return listCreditEntries(context, args, key);
  }
}

@Resolver(() => CreditEntry)
export class CreditEntryResolver {
  @FieldResolver(() => Invoice, maybe('The invoice that caused it.'))
  invoice(@Ctx() context: Context, @Root() { invoiceId }: CreditEntry): Promise<Invoice | null> {
    return loadInvoice(context, invoiceId);
  }
}
