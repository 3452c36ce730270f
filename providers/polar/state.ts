import { z } from 'zod';
import { compare, unique } from '../../platform/collections.js';
import { FULL_SOURCE } from '../../platform/runtime/fact.js';
import type { MeterBalanceData } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import { exactNumber, id, metadata, statusWord, text } from '../reading.js';
import { GRANT_RANKS } from './benefits.js';
import { customerFacts, customerSchema } from './customers.js';
import { switchedFeature } from './products.js';
import {
  changedAt,
  copyOf,
  createdAtOf,
  entity,
  type Envelope,
  featureKeyIn,
  time,
  translator,
} from './reading.js';
import { subscriptionFacts, subscriptionSchema } from './subscriptions.js';

const grantSchema = entity.extend({
  benefit_id: id,
  benefit_type: text,
  benefit_metadata: metadata,
  granted_at: time,
});

const stateSchema = customerSchema.extend({
  active_subscriptions: z.array(subscriptionSchema.extend({ status: statusWord.nullish() })),
  granted_benefits: z.array(grantSchema).nullish(),
  active_meters: z
    .array(
      z.object({
        meter_id: id,
        credited_units: exactNumber,
        consumed_units: exactNumber,
        balance: exactNumber,
      }),
    )
    .nullish(),
});

type State = z.infer<typeof stateSchema>;

export const translateState = translator(stateSchema, (state, envelope) => {
  const { active_subscriptions: subscriptions, granted_benefits: grants } = state;
  const { idOf } = envelope;
  // The customer's own `modified_at` stays as it is while its lists change.
  const takenAt =
    envelope.sentAt ||
    [...subscriptions, ...(grants ?? [])]
      .map(changedAt)
      .reduce((left, right) => Math.max(left, right), changedAt(state));
  const data = {
    subscriptionIds: subscriptions.map((subscription) => idOf(subscription.id)).sort(),
    benefitGrantIds: grants?.map((grant) => idOf(grant.id)).sort(),
    meterBalances: meterBalancesOf(state, envelope),
  };
  return [
    ...customerFacts(state, envelope),
    ...subscriptions.flatMap((subscription) => {
      // Spaire's documentation shows no status, but only these two are ever listed.
      const status = subscription.status ?? ((subscription.trial_end ?? 0) > takenAt ? 'trialing' : 'active');
      return subscriptionFacts({ ...subscription, status, customer_id: state.id }, 'state', envelope);
    }),
    ...(grants ?? []).flatMap((grant) => [grantFact(grant, state, envelope), nameFact(grant, envelope)]),
    { kind: 'accountSnapshot', id: idOf(state.id), source: FULL_SOURCE, objectTime: takenAt, data },
  ];
});

function grantFact(grant: z.infer<typeof grantSchema>, state: State, envelope: Envelope): AnyFact {
  return {
    kind: 'benefitGrant',
    ...copyOf(grant, 'state', envelope),
    rank: GRANT_RANKS.GRANTED,
    data: {
      accountId: envelope.idOf(state.id),
      benefitId: envelope.idOf(grant.benefit_id),
      benefitType: grant.benefit_type,
      featureKey: switchedFeature(grant.benefit_id, grant.benefit_type, grant.benefit_metadata),
      status: 'GRANTED',
      createdAt: createdAtOf(grant),
      grantedAt: grant.granted_at,
      revokedAt: null,
    },
  };
}

/** A fetched state may come from a cache, so it only fills in what no dated copy of the benefit says. */
function nameFact(grant: z.infer<typeof grantSchema>, { idOf, action, sentAt }: Envelope): AnyFact {
  return {
    kind: 'featureName',
    id: idOf(grant.benefit_id),
    source: action,
    objectTime: action === 'state_changed' ? sentAt : 0,
    data: { featureKey: switchedFeature(grant.benefit_id, grant.benefit_type, grant.benefit_metadata) },
  };
}

/** A state does not say which meter a benefit credits, so it names a meter only where there is one of each. */
function meterBalancesOf({ active_meters, granted_benefits }: State, { idOf }: Envelope): MeterBalanceData[] {
  const credits = (granted_benefits ?? []).filter(({ benefit_type }) => benefit_type === 'meter_credit');
  const isPlain =
    active_meters?.length === 1 && unique(credits.map(({ benefit_id }) => benefit_id)).length === 1;
  const featureKey = isPlain ? featureKeyIn(credits[0]?.benefit_metadata) : null;
  return (active_meters ?? [])
    .map(({ meter_id, credited_units, consumed_units, balance }) => ({
      meterId: idOf(meter_id),
      featureKey: featureKey ?? meter_id,
      credited: credited_units,
      consumed: consumed_units,
      balance,
    }))
    .sort((left, right) => compare(left.meterId, right.meterId));
}
