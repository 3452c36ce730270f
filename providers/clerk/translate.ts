import { z } from 'zod';
import type { JsonObject } from '../../platform/json.js';
import type { Translation } from '../../platform/runtime/fact.js';
import type { IdentityData } from '../facts/identity.js';
import type { AnyFact } from '../facts/index.js';
import { family, id, read } from '../reading.js';
import {
  translateDomain,
  translateInvitation,
  translateMembership,
  translateMembershipRemoval,
  translateOrganization,
  translatePermission,
  translateRole,
} from './organizations.js';
import { messageTranslator, translateWaitlistEntry } from './outreach.js';
import { translateFetchedAttempt, translatePaymentAttempt } from './payments.js';
import { planFacts, planSchema } from './plans.js';
import { fullCopy, time, type Translator, translator } from './reading.js';
import { translateMissingItem, translateSubscription, translateSubscriptionItem } from './subscriptions.js';
import { translateSession, translateUser } from './users.js';

/** Clerk never uses an id twice, so its deletions are final. */
function deletion(kind: keyof IdentityData): Translator {
  return translator(z.object({ id }), (object, envelope) => [
    { kind, id: object.id, ...fullCopy({}, envelope), deletion: 'final', data: {} },
  ]);
}

const TRANSLATORS = new Map<string, Translator>([
  ...family('user', 'created updated', translateUser),
  ['user.deleted', deletion('user')],
  ...family('session', 'created pending ended removed revoked', translateSession),
  ...family('organization', 'created updated', translateOrganization),
  ['organization.deleted', deletion('organization')],
  ...family('organizationMembership', 'created updated', translateMembership),
  ['organizationMembership.deleted', translateMembershipRemoval],
  ...family('organizationInvitation', 'created accepted revoked', translateInvitation),
  ...family('organizationDomain', 'created updated', translateDomain),
  ['organizationDomain.deleted', deletion('domain')],
  ...family('role', 'created updated', translateRole),
  ['role.deleted', deletion('role')],
  ...family('permission', 'created updated', translatePermission),
  ['permission.deleted', deletion('permission')],
  ...family('waitlistEntry', 'created updated', translateWaitlistEntry),
  ['email.created', messageTranslator('EMAIL')],
  ['sms.created', messageTranslator('SMS')],
  ...family('subscription', 'created updated active pastDue', translateSubscription),
  ...family(
    'subscriptionItem',
    'created updated active canceled upcoming ended abandoned incomplete pastDue freeTrialEnding',
    translateSubscriptionItem,
  ),
  ...family('paymentAttempt', 'created updated', translatePaymentAttempt),
  // Clerk sends none of these. Sync makes them from what it fetches.
  ['session.fetched', translateSession],
  ['organizationInvitation.fetched', translateInvitation],
  ['plan.fetched', translator(planSchema, (plan) => planFacts(plan, 'fetched'))],
  ['paymentAttempt.fetched', translateFetchedAttempt],
  ['subscription.fetched', translateSubscription],
  ['subscriptionItem.missing', translateMissingItem],
]);

const typeSchema = z.object({ type: z.string() });
const timestampSchema = z.object({ timestamp: time });

export function translate(payload: JsonObject): Translation<AnyFact> | null {
  const { type } = read(typeSchema, payload);
  const toFacts = TRANSLATORS.get(type);
  if (!toFacts) return null;
  const sentAt = read(timestampSchema, payload).timestamp ?? 0;
  return {
    envelopeTime: sentAt,
    facts: toFacts(payload, { action: type.slice(type.indexOf('.') + 1), sentAt }),
  };
}
