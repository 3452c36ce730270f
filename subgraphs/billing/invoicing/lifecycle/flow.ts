import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import type { EventType } from '../../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { setTimer } from '../../../../platform/work/timers.js';
import { customerLocks } from '../../customers/locks.js';
import { saveInvoice } from '../../records/invoices/save.js';
import { invoices } from '../../records/invoices/tables.js';
import { appOf } from '../apps/registry.js';
import { subscriptionLinesOf } from '../draft.js';
import { announce } from '../events.js';
import { invoiceSaved } from '../hooks.js';
import type { Line, NativeInvoice } from '../invoice.js';
import { type InvoiceOutcome, lineSource } from '../line-source.js';
import { rowOf } from '../store.js';
import { amountOwed, chargesOf } from '../totals.js';
import { type Cause, enter } from './effects.js';
import { allows, nextStep, type Situation, transition, type Trigger } from './machine.js';

export const INVOICE_TIMER = { kind: 'invoice' };

export function situationOf(invoice: NativeInvoice): Situation {
  const { state, collectionAt, draftUntil, dueAt } = invoice;
  return {
    state,
    collectionAt,
    draftUntil,
    dueAt,
    retryAt: invoice.retryAt ?? null,
    isEmpty: invoice.lines.length === 0,
    isValid: invoice.issues.every(({ severity }) => severity !== 'CRITICAL'),
    isSettled: amountOwed(invoice).isZero(),
    carriesCredit: chargesOf(invoice.lines).lt(0),
    ...appOf(invoice).conduct(invoice),
  };
}

/** Takes one invoice through the state machine. End with `finish`. */
export class InvoiceFlow {
  readonly now: number;
  private readonly outcomes: [InvoiceOutcome, Line[], Instant | null][] = [];
  private readonly news: EventType<'billing'>[] = [];

  constructor(
    readonly runtime: Runtime,
    readonly tx: Transaction,
    public invoice: NativeInvoice,
  ) {
    tx.assertHolds(customerLocks.of(invoice.customerKey));
    this.now = runtime.clock.now();
  }

  change(changes: Partial<NativeInvoice>): void {
    this.invoice = { ...this.invoice, ...changes };
  }

  accepts(trigger: Trigger): boolean {
    return allows(situationOf(this.invoice), trigger);
  }

  async fire(trigger: Trigger, cause: Cause = {}): Promise<void> {
    const state = transition(this.invoice.state, trigger);
    if (state === null || !this.accepts(trigger))
      throw rejection(
        'CONFLICT',
        null,
        `An invoice in the state ${this.invoice.state} does not allow ${trigger}.`,
      );
    this.change({ state });
    await enter(this, trigger, cause);
  }

  /** Subscriptions hear of it once the invoice is saved. */
  report(
    outcome: InvoiceOutcome,
    lines: readonly Line[] = this.invoice.lines,
    nextInvoiceAt: Instant | null = null,
  ): void {
    const theirs = subscriptionLinesOf(lines);
    if (theirs.length > 0) this.outcomes.push([outcome, theirs, nextInvoiceAt]);
  }

  /** The event follows those of the save. */
  announce(type: EventType<'billing'>): void {
    this.news.push(type);
  }

  async save(): Promise<void> {
    const { runtime, tx, invoice } = this;
    if (invoice.state !== 'DELETED') await saveInvoice(runtime, tx, rowOf(invoice));
    else if (
      await tx.delete(invoices, { id: invoice.id, provider: 'NATIVE', customerKey: invoice.customerKey })
    )
      this.announce('invoice.deleted');
    const refs = { invoiceId: invoice.id, subscriptionId: invoice.subscriptionId ?? undefined };
    for (const type of this.news.splice(0))
      announce(runtime, tx, type, { customerKey: invoice.customerKey, refs });
    for (const handle of runtime.hooks.all(invoiceSaved)) await handle(runtime, tx, invoice);
  }

  /** Takes every step that is due, saves the invoice, and sets its timer for the next. */
  async finish(): Promise<NativeInvoice> {
    const { runtime, tx } = this;
    let step = nextStep(situationOf(this.invoice));
    for (; step && step.at <= this.now; step = nextStep(situationOf(this.invoice)))
      await this.fire(step.trigger);
    await this.save();
    await setTimer(runtime, tx, INVOICE_TIMER, this.invoice.id, step?.at ?? null);
    for (const outcome of this.outcomes.splice(0))
      await runtime.hooks.only(lineSource).outcome(runtime, tx, this.invoice, ...outcome);
    return this.invoice;
  }
}
