import type { Module } from '../../../platform/subgraph/module.js';
import { CustomerPaymentsResolver, InvoicePaymentsResolver, PaymentResolver } from './resolvers.js';
import { payments } from './tables.js';

export const paymentsModule: Module = {
  tables: [payments],
  resolvers: [PaymentResolver, CustomerPaymentsResolver, InvoicePaymentsResolver],
};
