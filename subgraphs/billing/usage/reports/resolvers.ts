import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { customerOr } from '../../../../platform/access/rules.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Computes } from '../../../../platform/subgraph/cost/fields.js';
import { Allow, maybe } from '../../../../platform/subgraph/decorators.js';
import { Customer } from '../../customers/types.js';
import { loadFeatureUsage } from './feature-usage.js';
import { queryMeter } from './meter-query.js';
import { spendRows } from './request.js';
import { FeatureUsageArgs, MeterQueryArgs, UsageReport } from './types.js';

function onRepeat(context: Context, report: UsageReport | null): void {
  spendRows(context, report?.rows.length ?? 0);
}

@Resolver()
export class MeterQueryResolver {
  @Allow(customerOr('billing:read'))
  @Computes({ units: 300, onRepeat })
  @Query(
    () => UsageReport,
    maybe("A meter's events by window and group. Only windows and groups that have events get a row."),
  )
  meterQuery(
    @Ctx() context: Context,
    @Args(() => MeterQueryArgs) args: MeterQueryArgs,
  ): Promise<UsageReport | null> {
    return queryMeter(context, args);
  }
}

@Resolver(() => Customer)
export class CustomerUsageResolver {
  @Computes<Customer, UsageReport | null>({ per: ({ key }) => key, units: 300, onRepeat, isBatched: true })
  @FieldResolver(
    () => UsageReport,
    maybe(
      'Its usage of a feature as balances and invoices count it, with a row for every window. Null if the feature has no meter.',
    ),
  )
  usage(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => FeatureUsageArgs) args: FeatureUsageArgs,
  ): Promise<UsageReport | null> {
    return loadFeatureUsage(context, key, args);
  }
}
