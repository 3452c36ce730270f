import type { Module } from '../../../../platform/subgraph/module.js';
import {
  CustomerRefundsResolver,
  InvoiceRefundsResolver,
  PaymentRefundsResolver,
  RefundEventResolver,
  RefundResolver,
} from './resolvers.js';
import { refunds } from './tables.js';

export const refundsModule: Module = {
  tables: [refunds],
  resolvers: [
    RefundResolver,
    CustomerRefundsResolver,
    InvoiceRefundsResolver,
    PaymentRefundsResolver,
    RefundEventResolver,
  ],
};
