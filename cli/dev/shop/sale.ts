import type { ProviderName } from '../../../platform/ids.js';
import { Decimal } from '../../../platform/money/decimal.js';
import { type Money, money, roundToSubunit } from '../../../platform/money/money.js';
import { type Buyer, SellerRefusal } from '../../../platform/runtime/sellers.js';
import { addDuration, type Duration } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { refusals } from '../../../providers/api/selling.js';

// The life of something bought in the test shop, in no provider's words. Every step is a pure function.

/** One way in which a provider sells a plan or pack. Ids are the provider's own. */
export interface Article {
  provider: ProviderName;
  productId: string;
  priceId: string;
  name: string;
  /** For one unit. */
  price: Money;
  /** Null for what is paid once. */
  cadence: Duration | null;
  takesQuantity: boolean;
  /** When its provider last changed it. */
  listedAt: Instant;
}

export interface Item {
  article: Article;
  quantity: number;
}

export interface Bill {
  /** Counted from 1 within a sale. */
  number: number;
  reason: 'PURCHASE' | 'RENEWAL' | 'CHANGE';
  total: Money;
  createdAt: Instant;
  paidAt: Instant | null;
}

export interface Sale extends Item {
  /** Ends the id of each object that belongs to it. */
  id: string;
  buyer: Buyer;
  createdAt: Instant;
  /** Periods are counted from here, so that one begun on a 31st comes back to it. */
  anchor: Instant;
  renewals: number;
  /** What it turns into at its next renewal. */
  next: Item | null;
  lastBill: Bill;
  /** Set while it ends with its period, and once it has ended. */
  canceledAt: Instant | null;
  endedAt: Instant | null;
}

export type Happening =
  'BOUGHT' | 'CHANGED' | 'RENEWED' | 'FAILED' | 'RECOVERED' | 'CANCELED' | 'KEPT' | 'ENDED';

export interface Step {
  happening: Happening;
  /** As it is afterwards. */
  sale: Sale;
  /** The bill that this step made or paid. */
  bill?: Bill;
}

export function totalOf({ article: { price }, quantity }: Item): Money {
  return money(roundToSubunit(new Decimal(price.amount).times(quantity), price.currency), price.currency);
}

/** What is paid once has a period of no length. */
export function periodOf({ anchor, article, renewals }: Sale): { from: Instant; to: Instant } {
  const cadence = article.cadence ?? 'P0D';
  return { from: addDuration(anchor, cadence, renewals), to: addDuration(anchor, cadence, renewals + 1) };
}

export function isRunning({ article, endedAt }: Sale): boolean {
  return article.cadence !== null && endedAt === null;
}

export function isLate({ lastBill }: Sale): boolean {
  return lastBill.paidAt === null;
}

export function requireQuantity({ article, quantity }: Item): void {
  if (!Number.isSafeInteger(quantity) || quantity < 1)
    throw new SellerRefusal('INVALID', 'A quantity is a whole number, at least 1.', 'quantity');
  if (quantity > 1 && !article.takesQuantity) throw refusals.quantity();
}

function requireRunning(sale: Sale): void {
  if (sale.article.cadence === null)
    throw new SellerRefusal('INVALID', `${sale.article.name} was paid for once, and is no subscription.`);
  if (sale.endedAt !== null) throw refusals.ended();
}

function requirePaidUp(sale: Sale): void {
  requireRunning(sale);
  if (isLate(sale)) throw new SellerRefusal('CONFLICT', 'A payment of this subscription is still overdue.');
}

function billed(happening: Happening, sale: Sale, reason: Bill['reason'], total: Money, at: Instant): Step {
  const paidAt = happening === 'FAILED' ? null : at;
  const bill = { number: sale.lastBill.number + 1, reason, total, createdAt: at, paidAt };
  return { happening, sale: { ...sale, lastBill: bill }, bill };
}

export function buy(id: string, buyer: Buyer, { article, quantity }: Item, at: Instant): Step {
  const item = { article, quantity };
  requireQuantity(item);
  const bill = { number: 1, reason: 'PURCHASE', total: totalOf(item), createdAt: at, paidAt: at } as const;
  const life = { createdAt: at, anchor: at, renewals: 0, next: null, canceledAt: null, endedAt: null };
  return { happening: 'BOUGHT', sale: { id, buyer, ...item, ...life, lastBill: bill }, bill };
}

/** A higher price is billed for the rest of the period, and another cadence begins a new one. */
export function change(sale: Sale, item: Item, at: Instant): Step {
  requirePaidUp(sale);
  requireChange(sale, item);
  const [changed, total] = [{ ...sale, ...item, next: null }, totalOf(item)];
  if (item.article.cadence !== sale.article.cadence)
    return billed('CHANGED', { ...changed, anchor: at, renewals: 0 }, 'CHANGE', total, at);
  const { from, to } = periodOf(sale);
  const rise = new Decimal(total.amount).minus(totalOf(sale).amount);
  const owed = roundToSubunit(rise.times(to - at).dividedBy(to - from), total.currency);
  if (owed.lte(0)) return { happening: 'CHANGED', sale: changed };
  return billed('CHANGED', changed, 'CHANGE', money(owed, total.currency), at);
}

export function changeAtRenewal(sale: Sale, item: Item): Step {
  requirePaidUp(sale);
  requireChange(sale, item);
  return { happening: 'CHANGED', sale: { ...sale, next: item } };
}

function requireChange(sale: Sale, item: Item): void {
  requireQuantity(item);
  const { name, cadence, price } = item.article;
  if (cadence === null)
    throw new SellerRefusal('INVALID', `${name} is paid for once, and is no subscription.`);
  if (price.currency !== sale.article.price.currency)
    throw new SellerRefusal('INVALID', `${name} is sold in another currency.`);
}

export function failPayment(sale: Sale, at: Instant): Step {
  requirePaidUp(sale);
  return billed('FAILED', sale, 'RENEWAL', totalOf(sale), at);
}

export function recover(sale: Sale, at: Instant): Step {
  requireRunning(sale);
  if (!isLate(sale)) throw new SellerRefusal('CONFLICT', 'No payment of this subscription is overdue.');
  const bill = { ...sale.lastBill, paidAt: at };
  return { happening: 'RECOVERED', sale: { ...sale, lastBill: bill }, bill };
}

export function endWithPeriod(sale: Sale, at: Instant): Step {
  requireRunning(sale);
  if (periodOf(sale).to <= at) return endNow(sale, at);
  return { happening: 'CANCELED', sale: { ...sale, canceledAt: sale.canceledAt ?? at } };
}

export function keep(sale: Sale): Step {
  requireRunning(sale);
  return { happening: 'KEPT', sale: { ...sale, canceledAt: null } };
}

export function endNow(sale: Sale, at: Instant): Step {
  requireRunning(sale);
  return { happening: 'ENDED', sale: { ...sale, canceledAt: at, endedAt: at } };
}

/** When the clock next does something to it. One that is overdue does not renew until it is paid. */
export function dueAt(sale: Sale): Instant | null {
  return isRunning(sale) && (!isLate(sale) || sale.canceledAt !== null) ? periodOf(sale).to : null;
}

export function closePeriod(sale: Sale): Step {
  const { to } = periodOf(sale);
  if (sale.canceledAt !== null) return { happening: 'ENDED', sale: { ...sale, endedAt: to } };
  const item = sale.next ?? { article: sale.article, quantity: sale.quantity };
  const count =
    item.article.cadence === sale.article.cadence
      ? { renewals: sale.renewals + 1 }
      : { anchor: to, renewals: 0 };
  return billed('RENEWED', { ...sale, ...item, ...count, next: null }, 'RENEWAL', totalOf(item), to);
}
