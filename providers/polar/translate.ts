import { z } from 'zod';
import { mirroredId, type ProviderName } from '../../platform/ids.js';
import { FULL_SOURCE } from '../../platform/runtime/fact.js';
import type { Kind } from '../facts/index.js';
import type { Provider } from '../provider.js';
import { absence, family, id, read } from '../reading.js';
import { translateBenefitGrant, translateSeat } from './benefits.js';
import { customerFacts, customerSchema } from './customers.js';
import { disputeFacts, disputeSchema } from './disputes.js';
import { translateCheckout, translateOrder, translateRefund } from './orders.js';
import { benefitFacts, benefitSchema, productFacts, productSchema } from './products.js';
import { preciseTime, type Translator, translator } from './reading.js';
import { translateState } from './state.js';
import { translateSubscription } from './subscriptions.js';

function missing(kind: Kind): Translator {
  return translator(z.object({ id }), (object, { idOf, sentAt }) => [absence(kind, idOf(object.id), sentAt)]);
}

/** The actions `fetched` and `missing` are Tollgraph's own, for what a sync finds. */
const TRANSLATORS = new Map<string, Translator>([
  ...family('customer', 'created updated deleted fetched', translator(customerSchema, customerFacts)),
  ...family('customer', 'state_changed state_fetched', translateState),
  ...family(
    'subscription',
    'created updated active canceled uncanceled past_due revoked cycled paused resumed migrated fetched',
    translateSubscription,
  ),
  ...family('order', 'created updated paid refunded fetched', translateOrder),
  ...family('refund', 'created updated fetched', translateRefund),
  ...family('checkout', 'created updated expired fetched', translateCheckout),
  ...family('benefit_grant', 'created updated cycled revoked fetched', translateBenefitGrant),
  ...family('customer_seat', 'assigned claimed revoked', translateSeat),
  ...family(
    'product',
    'created updated fetched',
    translator(productSchema, (product, envelope) => productFacts(product, FULL_SOURCE, envelope)),
  ),
  ...family(
    'benefit',
    'created updated',
    translator(benefitSchema, (benefit, envelope) => benefitFacts(benefit, FULL_SOURCE, envelope)),
  ),
  ['dispute.fetched', translator(disputeSchema, disputeFacts)],
  ['customer.missing', missing('account')],
  ['subscription.missing', missing('subscription')],
  ['product.missing', missing('plan')],
]);

const typed = z.object({ type: z.string() });
const stamped = z.object({ timestamp: preciseTime });

export function translationFor(name: ProviderName): Provider['translate'] {
  const idOf = (externalId: string): string => mirroredId(name, externalId);
  return (payload, { customerKeyNames }) => {
    const { type } = read(typed, payload);
    const translate = TRANSLATORS.get(type);
    if (!translate) return null;
    const sentAt = read(stamped, payload).timestamp ?? 0;
    const action = type.slice(type.indexOf('.') + 1);
    return {
      envelopeTime: sentAt,
      facts: translate(payload, { action, sentAt, customerKeyNames, idOf, provider: name }),
    };
  };
}
