import { integer, json, key } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import { customerLocks } from '../../customers/locks.js';
import type { NativeInvoice } from '../invoice.js';
import type { AppCall } from './app.js';

/** Calls that are still to be made, each with the invoice as it was then, since a draft may be deleted first. */
export const appCalls = defineTable(
  'payment_app_calls',
  {
    invoiceId: key(),
    position: integer(),
    key: key(),
    call: json<AppCall>(),
    invoice: json<NativeInvoice>(),
  },
  { primary: ['invoiceId', 'position'] },
  () => customerLocks,
);

/** The providers' invoices that stand for native ones. */
export const invoiceLinks = defineTable(
  'invoice_links',
  { mirroredId: key(), invoiceId: key() },
  { primary: ['mirroredId'], indexes: [['invoiceId']] },
);

export type AppCallRow = RowOf<typeof appCalls>;

export const APP_CALL_TIMER = { kind: 'payment-app' };
