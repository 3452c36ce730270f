import type { Module } from '../../../platform/subgraph/module.js';
import { createInvoicing } from '../migrations/460-invoicing.js';
import { createFormerStripeCustomers } from '../migrations/621-former-stripe-customers.js';
import { nativeInvoices } from '../records/hooks.js';
import { InvoiceActionsResolver } from './actions/resolvers.js';
import { StripeAppResolver } from './apps/stripe/resolvers.js';
import { stripeAppSettings } from './apps/stripe/settings.js';
import { formerStripeCustomers, stripeCustomers } from './apps/stripe/tables.js';
import { appCalls, invoiceLinks } from './apps/tables.js';
import { appCallTimer } from './apps/timer.js';
import { NativeCreditNoteResolver } from './credit-notes/resolvers.js';
import { CreditBalanceResolver, CreditEntryResolver } from './credit/resolvers.js';
import { creditBalances, creditEntries, feeCredits } from './credit/tables.js';
import { draftErasure } from './erasure.js';
import { invoiceSaved } from './hooks.js';
import { invoiceTimer } from './lifecycle/timer.js';
import { lineSource } from './line-source.js';
import { pdfSettings } from './pdf/links.js';
import { InvoicePdfResolver } from './pdf/resolvers.js';
import { pdfLinkSecret } from './pdf/tables.js';
import { parseGatheringId } from './pending/gathering.js';
import { CustomerGatheringResolver, PendingLinesResolver } from './pending/resolvers.js';
import { pendingLines } from './pending/tables.js';
import { pendingTimer } from './pending/timer.js';
import { BillingProfileResolver } from './profiles/resolvers.js';
import { billingOverrides, billingProfiles } from './profiles/tables.js';
import { NativeInvoiceResolver, NativeLineResolver } from './resolvers.js';
import { lineViews } from './views.js';

export const invoicingModule: Module = {
  migrations: [createInvoicing, createFormerStripeCustomers],
  timers: [invoiceTimer],
  needs: [lineSource, invoiceSaved],
  hooks: [nativeInvoices.handledBy({ unstored: parseGatheringId, linesOf: lineViews })],
  resolvers: [NativeInvoiceResolver, NativeLineResolver, InvoiceActionsResolver, NativeCreditNoteResolver],
  parts: [
    draftErasure,
    { tables: [billingProfiles, billingOverrides], resolvers: [BillingProfileResolver] },
    {
      tables: [pendingLines],
      timers: [pendingTimer],
      resolvers: [CustomerGatheringResolver, PendingLinesResolver],
    },
    {
      tables: [creditBalances, creditEntries, feeCredits],
      resolvers: [CreditBalanceResolver, CreditEntryResolver],
    },
    {
      settings: [stripeAppSettings],
      tables: [appCalls, invoiceLinks, stripeCustomers, formerStripeCustomers],
      timers: [appCallTimer],
      resolvers: [StripeAppResolver],
    },
    { settings: [pdfSettings], tables: [pdfLinkSecret], resolvers: [InvoicePdfResolver] },
  ],
};
