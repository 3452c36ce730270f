import type { Module } from '../../../platform/subgraph/module.js';
import { CustomerInvoicesResolver, InvoiceResolver } from './resolvers.js';
import { invoices } from './tables.js';

export const invoicesModule: Module = {
  tables: [invoices],
  resolvers: [InvoiceResolver, CustomerInvoicesResolver],
};
