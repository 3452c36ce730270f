import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { BillingSubscription } from '../../records/subscriptions/types.js';
import { loadContract } from '../queries.js';
import { dunningSpells } from './tables.js';

const loadSpell = rowLoader(dunningSpells, 'customerKey');

@Resolver(() => BillingSubscription)
export class DunningResolver {
  @FieldResolver(
    () => DateTimeScalar,
    maybe('When `cancelAfterPastDue` ends it, unless what is past due is paid.'),
  )
  async endsUnpaidAt(
    @Ctx() context: Context,
    @Root() subscription: BillingSubscription,
  ): Promise<Instant | null> {
    const contract = subscription.status === 'PAST_DUE' ? await loadContract(context, subscription) : null;
    return (contract && (await loadSpell(context, contract.customerKey))?.endsAt) ?? null;
  }
}
