import type { Reader } from '../../../platform/database/reader.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { Hook } from '../../../platform/runtime/hooks.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { PricedLine } from './lines.js';

export interface InvoiceRef {
  id: string;
  customerKey: string;
  currency: string;
}

export interface LineBatch {
  currency: string;
  lines: PricedLine[];
}

/**
 * What became of some lines. FAILED includes a write-off. After a void or a deletion, DISCARDED lines
 * are never billed again and RETURNED ones are owed anew.
 */
export type InvoiceOutcome = 'PAID' | 'FAILED' | 'OVERDUE' | 'DISCARDED' | 'RETURNED';

/** What invoicing asks of subscriptions. It passes only lines that have a `subscriptionId`. */
export interface LineSource {
  /** Quantities freeze now. Gives the replacements of the lines that await usage. */
  rerate(runtime: Runtime, tx: Transaction, invoice: InvoiceRef, lines: PricedLine[]): Promise<PricedLine[]>;
  /** What each subscription will owe at its next boundary, with the usage so far. */
  upcoming(runtime: Runtime, reader: Reader, customerKey: string): Promise<LineBatch[]>;
  /** Hands over all that can be billed before the boundary. */
  takeDue(
    runtime: Runtime,
    tx: Transaction,
    customerKey: string,
    options: { asOf: Instant; progressive: boolean },
  ): Promise<LineBatch[]>;
  /** The lines are on a new draft, which has not advanced yet. */
  booked(runtime: Runtime, tx: Transaction, invoice: InvoiceRef, lines: PricedLine[]): Promise<void>;
  outcome(
    runtime: Runtime,
    tx: Transaction,
    invoice: InvoiceRef,
    outcome: InvoiceOutcome,
    lines: PricedLine[],
    /** When to bill returned lines, if the merchant has said. */
    nextInvoiceAt: Instant | null,
  ): Promise<void>;
}

export const lineSource = new Hook<LineSource>('lineSource');
