import type { JsonObject } from '../../../../platform/json.js';
import { type Money, subunitDigits } from '../../../../platform/money/money.js';
import { SellerRefusal } from '../../../../platform/runtime/sellers.js';
import type { Instant } from '../../../../platform/time/instant.js';
import {
  clerkAmount,
  clerkEvent,
  clerkItem,
  type ClerkObject,
  clerkPayer,
  clerkPayment,
  clerkPlan,
  clerkSubscription,
} from '../../clerk-payloads.js';
import { type Article, type Bill, type Happening, isLate, periodOf, type Sale } from '../sale.js';
import { billIdOf, intervalOf, minorUnits, subscriptionIdOf, type Webhooks } from './webhooks.js';

const ACTIONS: Partial<Record<Happening, string>> = {
  FAILED: 'pastDue',
  CANCELED: 'canceled',
  ENDED: 'ended',
};

const amountOf = (money: Money): number => minorUnits(money, subunitDigits(money.currency));

function intervalAtClerk({ name, cadence }: Article): string {
  const { unit, count } = cadence === null ? { unit: null, count: 0 } : intervalOf(cadence);
  if (count === 1 && unit === 'month') return 'month';
  if (count === 1 && unit === 'year') return 'annual';
  throw new SellerRefusal('NOT_SUPPORTED', `Clerk sells only by the month or the year, so not ${name}.`);
}

function planOf({ productId: id, priceId: slug, name, price, takesQuantity }: Article): ClerkObject {
  const [amount, { currency }] = [amountOf(price), price];
  if (!takesQuantity) return clerkPlan(slug, name, amount, { id, currency });
  const tiers = [{ starts_at_block: 1, ends_after_block: null, amount_per_block: amount, currency }];
  return clerkPlan(slug, name, 0, { id, currency, unit_prices: [{ name: 'seats', block_size: 1, tiers }] });
}

function payerOf({ buyer: { customerKey: id, name, email } }: Sale): ClerkObject {
  const owner = id.startsWith('org_')
    ? { object: 'organization', id, name: name ?? '' }
    : { id, first_name: name };
  return { ...clerkPayer(owner), ...(email !== null && { email }) };
}

function itemOf(sale: Sale, at: Instant): ClerkObject {
  const { article, canceledAt, endedAt, lastBill } = sale;
  const { from, to } = periodOf(sale);
  const running = canceledAt !== null ? 'canceled' : isLate(sale) ? 'past_due' : 'active';
  return clerkItem(`csub_item_test_${sale.id}`, planOf(article), sale.createdAt, {
    updated_at: at,
    status: endedAt === null ? running : 'ended',
    interval: intervalAtClerk(article),
    period_start: from,
    period_end: to,
    subscription_id: subscriptionIdOf(sale),
    ...(article.takesQuantity && { seats: { quantity: sale.quantity } }),
    ...(isLate(sale) && { past_due_at: lastBill.createdAt }),
    ...(canceledAt !== null && { canceled_at: canceledAt }),
    ...(endedAt !== null && { ended_at: endedAt }),
  });
}

function paymentEvent(sale: Sale, bill: Bill, at: Instant): JsonObject {
  const { currency } = bill.total;
  const [total, none] = [clerkAmount(amountOf(bill.total), currency), clerkAmount(0, currency)];
  const attempt = clerkPayment(
    `pa_${billIdOf(sale, bill)}`,
    payerOf(sale),
    itemOf(sale, at),
    bill.createdAt,
    {
      updated_at: at,
      charge_type: bill.reason === 'RENEWAL' ? 'recurring' : 'checkout',
      totals: { subtotal: total, tax_total: none, grand_total: total },
      paid_at: bill.paidAt,
      ...(bill.paidAt === null && { status: 'failed', failed_at: bill.createdAt }),
    },
  );
  return clerkEvent('paymentAttempt.updated', attempt);
}

export const clerkWebhooks: Webhooks = {
  title: 'Clerk',
  countsAnything: false,
  changesAtRenewal: false,
  // A plan has no price apart, so its slug takes that place.
  idsOf: (externalId) =>
    externalId.startsWith('cplan_')
      ? { productId: externalId, priceId: `test_${externalId}` }
      : { productId: `cplan_test_${externalId}`, priceId: externalId },
  // Clerk tells of a plan only inside a subscription.
  ofArticle: () => [],
  ofStep({ happening, sale, bill }, { at }) {
    const [payer, item] = [payerOf(sale), itemOf(sale, at)];
    return [
      happening === 'BOUGHT'
        ? clerkEvent('subscription.created', clerkSubscription(subscriptionIdOf(sale), payer, [item], at))
        : clerkEvent(`subscriptionItem.${ACTIONS[happening] ?? 'updated'}`, { ...item, payer }),
      ...(bill ? [paymentEvent(sale, bill, at)] : []),
    ];
  },
};
