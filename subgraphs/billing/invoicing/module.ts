import type { Module } from '../../../platform/subgraph/module.js';
import { createInvoicing } from '../migrations/460-invoicing.js';
import { appCalls, invoiceLinks, stripeCustomers } from './apps/tables.js';
import { creditBalances, creditEntries, feeCredits } from './credit/tables.js';
import { invoiceTimer } from './lifecycle/timer.js';
import { pdfLinkSecret } from './pdf/tables.js';
import { CustomerGatheringResolver } from './pending/resolvers.js';
import { pendingLines } from './pending/tables.js';
import { pendingTimer } from './pending/timer.js';
import { billingOverrides, billingProfiles } from './profiles/tables.js';

export const invoicingModule: Module = {
  migrations: [createInvoicing],
  tables: [
    billingProfiles,
    billingOverrides,
    pendingLines,
    creditBalances,
    creditEntries,
    feeCredits,
    appCalls,
    invoiceLinks,
    stripeCustomers,
    pdfLinkSecret,
  ],
  timers: [invoiceTimer, pendingTimer],
  resolvers: [CustomerGatheringResolver],
};
