import { Decimal } from '../../../platform/money/decimal.js';
import { money } from '../../../platform/money/money.js';
import type { EventType } from '../../../platform/runtime/events/types.js';
import { addDuration } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { entitlementData, invoiceData, type Message, messageOfEvent, type Subjects } from './messages.js';
import type { RuleRow } from './rules/tables.js';
import type { Threshold } from './thresholds/engine.js';

const SAMPLE_ALLOWANCE = 100;

/** A message about nothing. */
export function testMessage(now: Instant): Message {
  return messageOfEvent(
    { type: 'notification.tested', occurredAt: now, provider: 'NATIVE', ownerKey: null },
    {},
  );
}

/** What the rule would send, about a made-up customer. */
export function sampleMessage(
  { type, thresholds: [threshold], featureKeys: [featureKey = 'example'] }: RuleRow,
  now: Instant,
): Message {
  const sample = (eventType: EventType<'billing'>, subjects: Subjects): Message =>
    messageOfEvent({ type: eventType, occurredAt: now, provider: 'NATIVE', ownerKey: 'example' }, subjects);
  switch (type) {
    case 'BALANCE_THRESHOLD':
      return sample('entitlement.threshold_reached', {
        ...sampleEntitlement(featureKey, now, threshold),
        threshold,
      });
    case 'ENTITLEMENT_RESET':
      return sample('entitlement.reset', sampleEntitlement(featureKey, now));
    case 'INVOICE_CREATED':
      return sample('invoice.created', sampleInvoice(now));
    case 'INVOICE_UPDATED':
      return sample('invoice.updated', sampleInvoice(now));
    case 'BILLING_EVENT':
      return testMessage(now);
  }
}

/** One that stands exactly at the threshold, or is unused. */
function sampleEntitlement(featureKey: string, now: Instant, threshold?: Threshold): Subjects {
  const value = new Decimal(threshold?.value ?? 0);
  const watchesBalance = threshold?.type === 'BALANCE_VALUE';
  const total = watchesBalance ? value.plus(SAMPLE_ALLOWANCE) : new Decimal(SAMPLE_ALLOWANCE);
  const usage = watchesBalance ? total.minus(value) : value;
  const entitlement = entitlementData(featureKey, {
    type: 'METERED',
    hasAccess: usage.lessThan(total),
    balance: Decimal.max(0, total.minus(usage)).toFixed(),
    usage: usage.toFixed(),
    overage: Decimal.max(0, usage.minus(total)).toFixed(),
    totalAvailable: total.toFixed(),
    currentUsagePeriod: { from: now, to: addDuration(now, 'P1M') },
  });
  return { entitlement };
}

function sampleInvoice(now: Instant): Subjects {
  const total = money('20', 'USD');
  const details = { total, amountDue: total, issuedAt: now, dueAt: addDuration(now, 'P30D') };
  return {
    invoice: invoiceData({
      id: 'example',
      provider: 'NATIVE',
      number: 'EXAMPLE-1',
      status: 'ISSUED',
      details,
    }),
  };
}
