import { reference } from '../../../platform/subgraph/entities.js';
import { eventReference } from '../../../platform/subgraph/events.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { createRecords } from '../migrations/410-records.js';
import { creditNotesModule } from './credit-notes/module.js';
import { BillingEventResolver } from './events/resolvers.js';
import { nativeInvoices, subscriptionSaved } from './hooks.js';
import { loadInvoice } from './invoices/queries.js';
import { CustomerInvoicesResolver, InvoiceResolver } from './invoices/resolvers.js';
import { invoices } from './invoices/tables.js';
import { Invoice } from './invoices/types.js';
import { CustomerPaymentsResolver, InvoicePaymentsResolver, PaymentResolver } from './payments/resolvers.js';
import { payments } from './payments/tables.js';
import { purchasesModule } from './purchases/module.js';
import { refundsModule } from './refunds/module.js';
import { RevenueResolver } from './revenue/resolvers.js';
import { subscriptionsModule } from './subscriptions/module.js';
import { BillingEvent } from './types.js';

/** What a customer has, whoever bills it. The mirror writes providers' records; contracts and invoicing write our own. */
export const recordsModule: Module = {
  migrations: [createRecords],
  needs: [subscriptionSaved, nativeInvoices],
  parts: [
    subscriptionsModule,
    {
      tables: [invoices],
      resolvers: [InvoiceResolver, CustomerInvoicesResolver],
      references: [reference(Invoice, loadInvoice)],
    },
    { tables: [payments], resolvers: [PaymentResolver, CustomerPaymentsResolver, InvoicePaymentsResolver] },
    refundsModule,
    creditNotesModule,
    purchasesModule,
    { resolvers: [RevenueResolver] },
    { resolvers: [BillingEventResolver], references: [eventReference(BillingEvent, 'billing')] },
  ],
};
