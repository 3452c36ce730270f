import { unique } from '../../../../platform/collections.js';
import { Decimal, sum, ZERO } from '../../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../../platform/money/money.js';
import type { InvoiceLineData } from '../../../../providers/facts/billing.js';
import type { Line, NativeInvoice } from '../invoice.js';
import { netOf } from '../lines.js';
import { chargesOf, givenBack, lineTotal } from '../totals.js';

/*
 * A charge goes back in three ways: as unused time on a later invoice, by a credit note, or by a refund made
 * at the provider. An account adds them up from the documents themselves, and each way is capped by it.
 * Paying out or writing off credit for unused time gives nothing more back: it only settles that credit.
 */

/** What is left of one charge. Amounts include tax. */
export interface LineAccount {
  line: Line;
  left: Decimal;
  /** The tax in `left`. */
  taxLeft: Decimal;
  /** Credited as unused time, and not yet settled. */
  unused: Decimal;
}

export interface Account {
  lines: LineAccount[];
  /** Its negative lines that name no charge. */
  rebates: Line[];
  /** Less than its lines have left where a refund or a negative line names none of them. It may be negative. */
  left: Decimal;
  unused: Decimal;
}

/** Some of a charge that goes back. */
export interface Share {
  line: Line;
  total: Decimal;
  tax: Decimal;
}

/** A credit note's line has the id of the invoice's line in its own. */
export function noteLineId(noteId: string, line: Line, settlesUnused: boolean): string {
  return `${noteId}:${settlesUnused ? 'unused:' : ''}${line.id}`;
}

export function readNoteLineId(id: string): { lineId: string | undefined; settlesUnused: boolean } {
  const [, mark, lineId] = /^[^:]*:(unused:)?(.+)$/.exec(id) ?? [];
  return { lineId, settlesUnused: mark !== undefined };
}

/** It charges back the credit of a withdrawn fee. No other positive line undoes one, and so has a fixed rate. */
export function isReversal(line: Line): boolean {
  return line.fixedRate !== undefined && !line.credits && netOf(line).gt(0);
}

export function isCreditOf({ credits }: Line, charge: Line): boolean {
  const isNamed = credits?.source === null || credits?.source === charge.source;
  return isNamed && netOf(charge).gt(0) && !isReversal(charge);
}

/** `noted` are the lines of its credit notes, and `credits` the lines of issued invoices that credit it. */
export function accountOf(
  invoice: NativeInvoice,
  noted: readonly InvoiceLineData[],
  credits: readonly Line[],
): Account {
  if (invoice.state === 'VOIDED') return { lines: [], rebates: [], left: ZERO, unused: ZERO };
  const charges = invoice.lines.filter((line) => netOf(line).gt(0));
  const account: Account = {
    lines: charges.map((line) =>
      // A reversal sells nothing. It stands in for the part of a fee that has gone back as unused time.
      isReversal(line)
        ? { line, left: ZERO, taxLeft: ZERO, unused: lineTotal(line) }
        : { line, left: lineTotal(line), taxLeft: taxOf(line), unused: ZERO },
    ),
    rebates: invoice.lines.filter((line) => !line.credits && netOf(line).lt(0)),
    // Unused time of an earlier fee paid for this invoice as money does. Any other negative line is a rebate.
    left: chargesOf(invoice.lines.filter((line) => !line.credits && !isReversal(line))).minus(
      givenBack(invoice),
    ),
    unused: ZERO,
  };
  for (const { id, total, tax } of noted) {
    const { lineId, settlesUnused } = readNoteLineId(id);
    const entry = account.lines.find(({ line }) => line.id === lineId);
    if (entry && !settlesUnused) take(entry, new Decimal(total.amount), new Decimal(tax?.amount ?? 0));
    if (entry && settlesUnused) entry.unused = entry.unused.minus(total.amount);
  }
  for (const credit of credits) enterCredit(account, credit, invoice.currency);
  for (const entry of account.lines) entry.unused = Decimal.max(entry.unused, ZERO);
  const reclaimed = invoice.reclaimed ?? 0;
  return {
    ...account,
    left: account.left.plus(reclaimed),
    unused: Decimal.max(sum(account.lines.map(({ unused }) => unused)).minus(reclaimed), ZERO),
  };
}

/** Cuts each credit to what its fee has left, and drops it if that is nothing. `accounts` are by invoice. */
export function withinAccounts(
  lines: readonly Line[],
  accounts: ReadonlyMap<string, Account>,
  currency: string,
): Line[] {
  const open = new Map(
    [...accounts].map(([id, account]) => [
      id,
      { ...account, lines: account.lines.map((one) => ({ ...one })) },
    ]),
  );
  return lines.flatMap((line) => {
    if (!line.credits || netOf(line).gte(0)) return [line];
    const account = open.get(line.credits.invoiceId);
    const credit = account && cut(line, account, currency);
    if (!credit) return [];
    enterCredit(account, credit, currency);
    return [credit];
  });
}

/**
 * What some lines of an account can give back together. A rebate lowers the charges at its own tax rate, and
 * what exceeds those lowers the rest, so no more tax goes back than was charged at a rate, or in all.
 */
export function afterRebates(
  account: Account,
  some: readonly LineAccount[],
  currency: string,
): LineAccount[] {
  const rateOf = ({ taxed }: Line): string => JSON.stringify([taxed?.name, taxed?.percent]);
  const lower = (lines: readonly LineAccount[], fits: (line: Line) => boolean): LineAccount[] => {
    const rebates = account.rebates.filter(fits);
    if (rebates.length === 0) return [...lines];
    const open = new Set(lines.filter(({ line, left }) => fits(line) && left.gt(0)));
    const all = account.lines.filter(({ line }) => fits(line));
    const most = sum(all.map(({ left }) => left)).plus(chargesOf(rebates));
    const mostTax = sum([...all.map(({ taxLeft }) => taxLeft), ...rebates.map(taxOf)]);

    const share = (limit: Decimal, roomOf: (one: LineAccount) => Decimal): Map<Line, Decimal> => {
      const rooms = [...open].map((one) => ({ line: one.line, left: roomOf(one), taxLeft: ZERO }));
      const amount = Decimal.max(Decimal.min(limit, sum(rooms.map(({ left }) => left))), ZERO);
      return new Map(spread(amount, rooms, currency).map(({ line, total }) => [line, total]));
    };
    const taxes = share(Decimal.min(mostTax, most), ({ left, taxLeft }) => Decimal.min(left, taxLeft));
    const nets = share(most.minus(sum([...taxes.values()])), ({ line, left }) =>
      left.minus(taxes.get(line) ?? 0),
    );
    return lines.map((one) => {
      const taxLeft = taxes.get(one.line) ?? ZERO;
      return open.has(one) ? { ...one, left: taxLeft.plus(nets.get(one.line) ?? 0), taxLeft } : one;
    });
  };
  let lines = some;
  for (const rate of unique(account.rebates.map(rateOf)))
    lines = lower(lines, (line) => rateOf(line) === rate);
  return lower(lines, () => true);
}

/**
 * Spreads an amount over what is left of some lines. Running totals are rounded instead of the parts,
 * so the parts add up to the amount, and a line that is credited in full gives back exactly its tax.
 */
export function spread(
  amount: Decimal,
  lines: readonly Omit<LineAccount, 'unused'>[],
  currency: string,
): Share[] {
  const open = lines.filter(({ left }) => left.gt(0));
  const whole = sum(open.map(({ left }) => left));
  let passed = ZERO;
  return open.flatMap(({ line, left, taxLeft }) => {
    const before = portion(amount, passed, whole, currency);
    passed = passed.plus(left);
    const total = portion(amount, passed, whole, currency).minus(before);
    return total.isZero() ? [] : { line, total, tax: portion(taxLeft, total, left, currency) };
  });
}

/** The part of `amount` that `part` is of `whole`. */
function portion(amount: Decimal, part: Decimal, whole: Decimal, currency: string): Decimal {
  return part.eq(whole) ? amount : roundToSubunit(amount.times(part).dividedBy(whole), currency);
}

function taxOf({ taxed }: Line): Decimal {
  return new Decimal(taxed?.amount ?? 0);
}

function take(entry: LineAccount, total: Decimal, tax: Decimal): void {
  entry.left = entry.left.minus(total);
  entry.taxLeft = entry.taxLeft.minus(tax);
}

/** Where several lines have the credit's source, it uses them up in turn. */
function enterCredit(account: Account, credit: Line, currency: string): void {
  let [total, tax] = [lineTotal(credit).negated(), taxOf(credit).negated()];
  if (total.lte(0)) return;
  account.left = account.left.minus(total);
  const named = account.lines.filter(({ line }) => isCreditOf(credit, line));
  for (const entry of named) {
    const part = entry === named.at(-1) ? total : Decimal.min(total, Decimal.max(entry.left, ZERO));
    const taxPart = portion(tax, part, total, currency);
    take(entry, part, taxPart);
    entry.unused = entry.unused.plus(part);
    [total, tax] = [total.minus(part), tax.minus(taxPart)];
  }
}

function cut(credit: Line, account: Account, currency: string): Line | null {
  const named = account.lines.filter(({ line, left }) => left.gt(0) && isCreditOf(credit, line));
  const [left, taxLeft] = [sum(named.map((one) => one.left)), sum(named.map((one) => one.taxLeft))];
  const [wanted, wantedTax] = [lineTotal(credit).negated(), taxOf(credit).negated()];
  const rebated = afterRebates(account, named, currency);
  const mostTax = sum(rebated.map((one) => one.taxLeft));
  const total = Decimal.min(wanted, sum(rebated.map((one) => one.left)), account.left);
  if (total.lte(0)) return null;
  // Each credit's tax is rounded by itself, so the tax or the rest can run out a cent before the total.
  const fits = wantedTax.lte(mostTax) && wanted.minus(wantedTax).lte(left.minus(taxLeft));
  if (total.eq(wanted) && fits) return credit;

  const tax = credit.taxed ? Decimal.min(portion(taxLeft, total, left, currency), mostTax) : ZERO;
  const net = credit.taxed?.behavior === 'EXCLUSIVE' ? total.minus(tax) : total;
  const amount = net.negated().minus(netOf(credit));
  const detail = { kind: 'CHARGE', name: 'Credited before', quantity: null, unitAmount: null } as const;
  return {
    ...credit,
    details: amount.isZero()
      ? credit.details
      : [...credit.details, { ...detail, amount: amount.toFixed(), addedFor: 'CAP' }],
    taxed: credit.taxed && { ...credit.taxed, amount: ZERO.minus(tax).toFixed() },
  };
}
