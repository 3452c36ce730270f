import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { maySeeCustomer } from '../../customers/access.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { recordQueries } from '../../records/queries.js';
import { loadSubscription } from '../../records/subscriptions/queries.js';
import { BillingSubscription } from '../../records/subscriptions/types.js';
import { BillingEvent } from '../../records/types.js';
import { benefitGrants } from './tables.js';
import { BenefitGrant, BenefitGrantConnection, BenefitGrantsArgs } from './types.js';

const { load: loadBenefitGrant, list: listBenefitGrants } = recordQueries(
  benefitGrants,
  maySeeCustomer,
  (row): BenefitGrant => ({ ...row.details, ...row, createdAt: row.createdAt || null, row }),
);

type Page = Promise<Connection<BenefitGrant>> | null;

@Resolver(() => BenefitGrant)
export class BenefitGrantResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => BenefitGrant, maybe('A benefit grant by its id.'))
  benefitGrant(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<BenefitGrant | null> {
    return loadBenefitGrant(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => BenefitGrantConnection, doc('All benefit grants, newest first.'))
  benefitGrants(@Ctx() context: Context, @Args(() => BenefitGrantsArgs) args: BenefitGrantsArgs): Page {
    return listBenefitGrants(context, args);
  }

  @FieldResolver(() => Customer, maybe('Who has it.'))
  customer(@Ctx() context: Context, @Root() { row }: BenefitGrant): Promise<Customer | null> {
    return loadCustomer(context, row.customerKey);
  }

  @FieldResolver(() => BillingSubscription, maybe('The subscription that it comes with.'))
  subscription(@Ctx() context: Context, @Root() { row }: BenefitGrant): Promise<BillingSubscription | null> {
    return loadSubscription(context, row.subscriptionId);
  }
}

@Resolver(() => Customer)
export class CustomerBenefitGrantsResolver {
  @FieldResolver(
    () => BenefitGrantConnection,
    maybe('The benefits that providers have given it, newest first.'),
  )
  benefitGrants(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => BenefitGrantsArgs) args: BenefitGrantsArgs,
  ): Page {
    return listBenefitGrants(context, args, { customerKey: key });
  }
}

@Resolver(() => BillingEvent)
export class BenefitGrantEventResolver {
  @FieldResolver(() => BenefitGrant, maybe('The subject of a `benefit_grant.*` event.'))
  benefitGrant(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<BenefitGrant | null> {
    return loadBenefitGrant(context, refs.benefitGrantId);
  }
}
