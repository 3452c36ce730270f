import {
  decimal,
  instant,
  integer,
  json,
  key,
  nullable,
  text,
  word,
} from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import { byCustomer } from '../../customers/locks.js';
import type { AppliedRate } from '../invoice.js';

export type CreditReason =
  'EXCESS_CREDIT' | 'APPLIED' | 'INVOICE_VOIDED' | 'CREDIT_NOTE' | 'SETTLED' | 'ADJUSTMENT';

export const creditBalances = defineTable(
  'credit_balances',
  { customerKey: key(), currency: word(), amount: decimal() },
  { primary: ['customerKey', 'currency'] },
  byCustomer,
);

/** Only ever added to. A balance is the sum of its entries. */
export const creditEntries = defineTable(
  'credit_entries',
  {
    customerKey: key(),
    position: integer(),
    currency: word(),
    amount: decimal(),
    balance: decimal(),
    reason: word<CreditReason>(),
    invoiceId: nullable(key()),
    note: nullable(text()),
    createdAt: instant(),
  },
  { primary: ['customerKey', 'position'] },
  byCustomer,
);

/** What one invoice gives back, with tax, of the fees on another. */
export const feeCredits = defineTable(
  'fee_credits',
  {
    feeInvoiceId: key(),
    invoiceId: key(),
    customerKey: key(),
    currency: word(),
    /** Less any held credit that has been written off. */
    amount: decimal(),
    /** The part of `amount` that joins the balance when the fee is paid. */
    held: decimal(),
    /** That of the first credit line. */
    rate: nullable(json<AppliedRate>()),
    /** The start of the ids of the pending lines that charge the credit back, once the fee has been voided. */
    reversalLineId: nullable(key()),
  },
  { primary: ['feeInvoiceId', 'invoiceId'], indexes: [['invoiceId'], ['customerKey']] },
  byCustomer,
);
export type FeeCreditRow = RowOf<typeof feeCredits>;
