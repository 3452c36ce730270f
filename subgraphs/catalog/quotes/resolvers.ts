import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { anyone } from '../../../platform/access/rules.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Computes } from '../../../platform/subgraph/cost/fields.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { Plan } from '../plans/types.js';
import { previewPrice, quotePlan } from './quote.js';
import { PlanQuote, PricePreviewArgs, QuoteArgs, RatedPrice } from './types.js';

@Resolver(() => Plan)
export class QuoteResolver {
  @Allow(anyone)
  @Computes({ units: 100 })
  @Query(() => RatedPrice, doc('What a quantity would cost at a price, worked out as an invoice would.'))
  pricePreview(
    @Ctx() { budget }: Context,
    @Args(() => PricePreviewArgs) args: PricePreviewArgs,
  ): Promise<RatedPrice> {
    return previewPrice(budget, args);
  }

  @Computes<Plan>({ per: ({ id }) => id, units: 100 })
  @FieldResolver(() => PlanQuote, maybe('What the plan costs at given usage. Null for a mirrored plan.'))
  async quote(
    @Ctx() context: Context,
    @Root() { native }: Plan,
    @Args(() => QuoteArgs) args: QuoteArgs,
  ): Promise<PlanQuote | null> {
    return native && quotePlan(context, native, args);
  }
}
