import type { Context } from '../../../platform/subgraph/context.js';
import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { createCustomers } from '../migrations/400-customers.js';
import { createCustomerIdentities } from '../migrations/640-customer-identities.js';
import { createExclusiveWork } from '../migrations/710-selling.js';
import { maySeeCustomer } from './access.js';
import { accounts } from './accounts.js';
import { customerErased, erasureFollower } from './erase.js';
import { exclusiveWork } from './exclusive.js';
import { idempotencyModule } from './idempotency/module.js';
import { identityFollower } from './identities.js';
import { loadCustomer } from './queries.js';
import { CustomerResolver, OrganizationCustomerResolver, UserCustomerResolver } from './resolvers.js';
import { customerIdentities, customers, erasedCustomers, subjectKeys } from './tables.js';
import { Customer, Organization, User } from './types.js';

const loadPayer = ({ caller }: Context, id: string): { id: string } | null =>
  maySeeCustomer(caller, id) ? { id } : null;

export const customersModule: Module = {
  parts: [idempotencyModule],
  tables: [customers, customerIdentities, subjectKeys, erasedCustomers, accounts, exclusiveWork],
  migrations: [createCustomers, createCustomerIdentities, createExclusiveWork],
  resolvers: [CustomerResolver, UserCustomerResolver, OrganizationCustomerResolver],
  followers: [erasureFollower, identityFollower],
  needs: [customerErased],
  references: [
    reference(Customer, loadCustomer),
    reference(User, loadPayer),
    reference(Organization, loadPayer),
  ],
};
