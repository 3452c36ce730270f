import type { Reader } from '../../../platform/database/reader.js';
import { newId } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { addDuration } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { partyOf } from '../customers/parties.js';
import { appOf } from './apps/registry.js';
import { balanceOf } from './credit/balance.js';
import { feesOf, limitCredits, withFeeRates } from './credit/fee-credits.js';
import type { Line, NativeInvoice } from './invoice.js';
import type { PricedLine } from './lines.js';
import { findProfile, type Profile, withOverride } from './profiles/queries.js';
import { collectionTime, DEFAULT_PROFILE_KEY } from './profiles/workflow.js';
import { taxLines } from './tax.js';
import { creditToApply } from './totals.js';
import { issuesOf } from './validation.js';

export function lineOf(priced: PricedLine, id: string = newId()): Line {
  return { ...priced, id, managedBy: priced.subscriptionId ? 'SUBSCRIPTION' : 'MANUAL', taxed: null };
}

export function subscriptionLinesOf(lines: readonly Line[]): Line[] {
  return lines.filter(({ subscriptionId }) => subscriptionId !== null);
}

/** On a change of plan the lines come from two subscriptions, and the invoice belongs to the one that goes on. */
function subscriptionOf(lines: readonly Line[]): string | null {
  const rank = ({ credits, period, invoiceAt }: Line): number => (credits ? 0 : (period?.from ?? invoiceAt));
  return (
    subscriptionLinesOf(lines)
      .sort((left, right) => rank(left) - rank(right))
      .at(-1)?.subscriptionId ?? null
  );
}

export interface DraftContent {
  customerKey: string;
  currency: string;
  lines: Line[];
  description?: string | null;
}

/** It is neither taxed nor checked until `reassess` has seen it. */
export function newDraft(
  { customerKey, currency, lines, description }: DraftContent,
  terms: Profile,
  now: Instant,
): NativeInvoice {
  const { workflow } = terms;
  const awaited = lines.filter(({ awaitsUsage }) => awaitsUsage);
  const collectionAt = Math.max(now, ...awaited.map(({ invoiceAt }) => collectionTime(workflow, invoiceAt)));
  return {
    id: newId(),
    customerKey,
    subscriptionId: subscriptionOf(lines),
    currency,
    state: 'WAITING_FOR_COLLECTION',
    number: null,
    description: description ?? null,
    profileKey: terms.key,
    workflow,
    supplier: terms.supplier,
    billedTo: { name: null, email: null, address: null, taxId: null },
    footer: terms.footer,
    lines,
    creditApplied: '0',
    credited: '0',
    forgiven: '0',
    refunded: '0',
    refundedByProvider: '0',
    issues: [],
    externalIds: { invoicing: null, payment: null },
    paymentUrl: null,
    providerWord: null,
    charges: 0,
    voidReason: null,
    createdAt: now,
    collectionAt,
    quantitiesFrozenAt: null,
    draftUntil: workflow.autoAdvance ? addDuration(collectionAt, workflow.draftPeriod) : null,
    issuedAt: null,
    sentToCustomerAt: null,
    dueAt: null,
    failedAt: null,
    paidAt: null,
    voidedAt: null,
  };
}

/** The profile that a draft was made under, or the default one if that has since been deleted. */
export async function profileOf(reader: Reader, { profileKey }: NativeInvoice): Promise<Profile> {
  return withOverride(
    (await findProfile(reader, profileKey)) ?? (await findProfile(reader, DEFAULT_PROFILE_KEY)),
    null,
  );
}

/** Brings a draft up to date with its parties, tax rates and credit, and lists what is wrong with it. */
export async function reassess(
  runtime: Runtime,
  reader: Reader,
  draft: NativeInvoice,
): Promise<NativeInvoice> {
  const profile = await profileOf(reader, draft);
  const { supplier, footer } = profile;
  const billedTo = await partyOf(reader, draft.customerKey);
  const taxService = appOf(draft).taxServiceOf?.(draft) ?? null;
  const lines = taxLines(
    { ...draft, supplier, billedTo, lines: withFeeRates(draft.lines, await feesOf(reader, draft.lines)) },
    // A tax service applies the reverse charge by itself, and the invoice must say so.
    taxService === null ? profile : { taxRates: [], reverseCharge: true },
  );
  const current = await withCredit(reader, { ...draft, supplier, footer, billedTo, lines });
  return {
    ...current,
    issues: [
      ...(appOf(current).issuesOf?.(runtime, current) ?? []),
      ...issuesOf(current, profile, taxService),
    ],
  };
}

/** Cuts its credits to what their fees still allow, and applies the balance as it stands. */
export async function withCredit(reader: Reader, draft: NativeInvoice): Promise<NativeInvoice> {
  const lines = await limitCredits(reader, draft);
  const balance = await balanceOf(reader, draft);
  return { ...draft, lines, creditApplied: creditToApply(lines, balance).toFixed() };
}

/** Puts `replacements` in the place of `replaced`. One with the same source keeps the old line's id and position. */
export function replaceLines(
  lines: readonly Line[],
  replaced: readonly Line[],
  replacements: readonly PricedLine[],
): Line[] {
  const unplaced = [...replacements];
  const kept = lines.flatMap((line) => {
    if (!replaced.includes(line)) return [line];
    const index = unplaced.findIndex(({ source }) => source === line.source);
    return index < 0 ? [] : unplaced.splice(index, 1).map((priced) => lineOf(priced, line.id));
  });
  return [...kept, ...unplaced.map((priced) => lineOf(priced))];
}
