import type { Module } from '../../../../platform/subgraph/module.js';
import {
  AccountEventResolver,
  AccountResolver,
  CustomerAccountsResolver,
  SubscriptionLinkResolver,
} from './resolvers.js';

export const accountsModule: Module = {
  resolvers: [AccountResolver, SubscriptionLinkResolver, CustomerAccountsResolver, AccountEventResolver],
};
