import { isPresent, unique } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import type { Origin } from '../../../platform/ids.js';
import type { JsonObject } from '../../../platform/json.js';
import type { EventRefs, LoggedEvent } from '../../../platform/runtime/events/tables.js';
import type { EventType } from '../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { formatInstant, type Instant, type Period } from '../../../platform/time/instant.js';
import type { EntitlementValue } from '../entitlements/engine/value.js';
import { readEntitlements } from '../entitlements/read.js';
import { type InvoiceRow, invoices } from '../records/invoices/tables.js';
import { type PaymentRow, payments } from '../records/payments/tables.js';
import { subscriptionView } from '../records/subscriptions/queries.js';
import { type SubscriptionRow, subscriptions } from '../records/subscriptions/tables.js';
import type { Threshold } from './thresholds/engine.js';
import { thresholdIn } from './thresholds/events.js';

// What receivers get. Fields are named as in the API, and none holds personal data: these are kept, and never erased.

export interface Subjects {
  subscription?: JsonObject;
  invoice?: JsonObject;
  payment?: JsonObject;
  entitlement?: JsonObject;
  threshold?: Threshold;
}

export interface Message {
  /** A test message reports no event, so it has a type of its own. */
  type: EventType | 'notification.tested';
  timestamp: string;
  data: Subjects & { provider: Origin; customer: { key: string } | null };
}

type Happening = Pick<Message, 'type'> & Pick<LoggedEvent, 'occurredAt' | 'provider' | 'ownerKey'>;

export function messageOfEvent(
  { type, occurredAt, provider, ownerKey }: Happening,
  subjects: Subjects,
): Message {
  const customer = ownerKey === null ? null : { key: ownerKey };
  return { type, timestamp: formatInstant(occurredAt), data: { provider, customer, ...subjects } };
}

/** One message for each event, in order, with its objects as they are now. Null for a gathering invoice's. */
export async function messagesOf(
  runtime: Runtime,
  reader: Reader,
  events: readonly LoggedEvent[],
): Promise<(Message | null)[]> {
  const idsIn = (ref: string): string[] => unique(events.map(({ refs }) => refs[ref]).filter(isPresent));
  const subscriptionRows = await reader.find(subscriptions, { id: idsIn('subscriptionId') });
  const invoiceRows = await reader.find(invoices, { id: idsIn('invoiceId') });
  const paymentRows = await reader.find(payments, { id: idsIn('paymentId') });
  const entitled = events.flatMap((event) => {
    const {
      ownerKey: customerKey,
      refs: { featureKey },
    } = event;
    return customerKey !== null && featureKey !== undefined ? [{ event, customerKey, featureKey }] : [];
  });
  const values = await readEntitlements(runtime, reader, entitled);
  const entitlements = new Map(
    entitled.map(({ event, featureKey }, index) => [
      event,
      entitlementData(featureKey, values[index] as EntitlementValue),
    ]),
  );

  return events.map((event) => {
    const { refs } = event;
    const subscription = subscriptionRows.find(({ id }) => id === refs.subscriptionId);
    const invoice = invoiceRows.find(({ id }) => id === refs.invoiceId);
    const payment = paymentRows.find(({ id }) => id === refs.paymentId);
    if (invoice?.status === 'GATHERING') return null;
    return messageOfEvent(event, {
      ...namedIn(refs),
      ...(subscription && { subscription: subscriptionData(runtime, subscription) }),
      ...(invoice && { invoice: invoiceData(invoice) }),
      ...(payment && { payment: paymentData(payment) }),
      entitlement: entitlements.get(event),
      threshold: thresholdIn(refs) ?? undefined,
    });
  });
}

/** Each object that an event is about, by its id alone: `refundId` gives `refund: { id }`. */
function namedIn(refs: EventRefs): Record<string, JsonObject> {
  const ids = Object.entries(refs).filter(([name, id]) => name.endsWith('Id') && id !== undefined);
  return Object.fromEntries(ids.map(([name, id]) => [name.slice(0, -'Id'.length), { id }]));
}

type EntitlementFigures = Pick<
  EntitlementValue,
  'type' | 'hasAccess' | 'balance' | 'usage' | 'overage' | 'totalAvailable' | 'currentUsagePeriod'
>;

export function entitlementData(featureKey: string, value: EntitlementFigures): JsonObject {
  const { type, hasAccess, balance, usage, overage, totalAvailable } = value;
  return {
    featureKey,
    type,
    hasAccess,
    balance,
    usage,
    overage,
    totalAvailable,
    currentUsagePeriod: periodData(value.currentUsagePeriod),
  };
}

function subscriptionData(runtime: Runtime, row: SubscriptionRow): JsonObject {
  const { id, provider, status, grantsAccess, currentPeriod, trialEndsAt, endsAt } = subscriptionView(
    runtime,
    row,
  );
  return {
    id,
    provider,
    status,
    grantsAccess,
    currentPeriod: periodData(currentPeriod),
    trialEndsAt: instantData(trialEndsAt),
    endsAt: instantData(endsAt),
  };
}

export function invoiceData({
  id,
  provider,
  number,
  status,
  details,
}: Pick<InvoiceRow, 'id' | 'provider' | 'number' | 'status'> & {
  details: Partial<InvoiceRow['details']>;
}): JsonObject {
  return {
    id,
    provider,
    number,
    status,
    total: details.total,
    amountDue: details.amountDue ?? null,
    refunded: details.refunded ?? null,
    period: periodData(details.period),
    issuedAt: instantData(details.issuedAt),
    dueAt: instantData(details.dueAt),
    paidAt: instantData(details.paidAt),
  };
}

function paymentData({ id, provider, status, details }: PaymentRow): JsonObject {
  return { id, provider, status, amount: details.amount };
}

function periodData(period: Period | null | undefined): JsonObject | null {
  return period ? { from: formatInstant(period.from), to: instantData(period.to) } : null;
}

function instantData(instant: Instant | null | undefined): string | null {
  return instant == null ? null : formatInstant(instant);
}
