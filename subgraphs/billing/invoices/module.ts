import type { Module } from '../../../platform/subgraph/module.js';
import { nativeInvoices } from '../records/hooks.js';
import { CustomerInvoicesResolver, InvoiceResolver } from './resolvers.js';
import { invoices } from './tables.js';

export const invoicesModule: Module = {
  tables: [invoices],
  needs: [nativeInvoices],
  resolvers: [InvoiceResolver, CustomerInvoicesResolver],
};
