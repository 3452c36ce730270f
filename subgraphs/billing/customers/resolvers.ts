import { Arg, Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { findCustomer, listCustomers, loadCustomer } from './queries.js';
import { Customer, CustomerConnection, CustomersArgs, Organization, User } from './types.js';

@Resolver()
export class CustomerResolver {
  @Allow(customerOr('billing:read'))
  @Query(
    () => Customer,
    maybe("The caller's own customer or their organization's, or any customer for a backend."),
  )
  customer(@Ctx() context: Context, @Arg('key', () => String) key: string): Promise<Customer | null> {
    return findCustomer(context, key);
  }

  @Allow(backend('billing:read'))
  @Query(() => CustomerConnection, doc('All customers, by key.'))
  customers(
    @Ctx() context: Context,
    @Args(() => CustomersArgs) args: CustomersArgs,
  ): Promise<Connection<Customer>> {
    return listCustomers(context, args);
  }
}

@Resolver(() => User)
export class UserCustomerResolver {
  @FieldResolver(() => Customer, maybe("The user's personal billing. Null for other users."))
  customer(@Ctx() context: Context, @Root() { id }: User): Promise<Customer | null> {
    return loadCustomer(context, id);
  }
}

@Resolver(() => Organization)
export class OrganizationCustomerResolver {
  @FieldResolver(() => Customer, maybe("The organization's billing."))
  customer(@Ctx() context: Context, @Root() { id }: Organization): Promise<Customer | null> {
    return loadCustomer(context, id);
  }
}
