import { z } from 'zod';
import { FULL_SOURCE } from '../../platform/runtime/fact.js';
import type { BenefitGrantStatus, SeatStatus } from '../facts/billing.js';
import { customerKeyIn, flag, id, optionalId, statusTable, statusWord, text } from '../reading.js';
import { customerSchema, embeddedCustomerFacts } from './customers.js';
import { benefitFacts, benefitSchema, switchedFeature } from './products.js';
import { copyOf, createdAtOf, entity, given, time, translator } from './reading.js';

export const GRANT_RANKS: Record<BenefitGrantStatus, number> = { PENDING: 0, GRANTED: 1, REVOKED: 2 };

export const translateBenefitGrant = translator(
  entity.extend({
    benefit_id: id,
    customer_id: id,
    subscription_id: optionalId,
    order_id: optionalId,
    is_granted: flag,
    is_revoked: flag,
    granted_at: time,
    revoked_at: time,
    customer: customerSchema.nullish(),
    member: z.object({ external_id: text, role: text }).nullish(),
    benefit: benefitSchema.nullish(),
  }),
  (grant, envelope) => {
    const { benefit, member, granted_at, revoked_at } = grant;
    const isPayer = member?.role === 'owner';
    const { idOf } = envelope;
    const isRevoked = grant.is_revoked ?? revoked_at != null;
    const status = isRevoked ? 'REVOKED' : (grant.is_granted ?? granted_at != null) ? 'GRANTED' : 'PENDING';
    // `customer` is always the one who pays. A member with no key of their own leaves the benefit with the team.
    const holderKey =
      grant.customer?.type === 'individual' && isPayer ? null : customerKeyIn(member, ['external_id']);
    const data = {
      accountId: idOf(grant.customer_id),
      subscriptionId: given(grant.subscription_id, idOf),
      invoiceId: given(grant.order_id, idOf),
      benefitId: idOf(grant.benefit_id),
      benefitType: benefit?.type,
      description: benefit?.description,
      featureKey: benefit ? switchedFeature(grant.benefit_id, benefit.type, benefit.metadata) : undefined,
      holder: holderKey === null ? null : { customerKey: holderKey, isPayer },
      status,
      createdAt: createdAtOf(grant),
      grantedAt: granted_at,
      revokedAt: revoked_at,
    } as const;
    return [
      ...embeddedCustomerFacts(grant.customer, envelope),
      ...benefitFacts(benefit, 'grant', envelope),
      { kind: 'benefitGrant', ...copyOf(grant, FULL_SOURCE, envelope), rank: GRANT_RANKS[status], data },
    ];
  },
);

const seatStatus = statusTable<SeatStatus>({ pending: 'PENDING', claimed: 'CLAIMED', revoked: 'REVOKED' });

/** Its `customer_id` may be the holder's and not the payer's, so it follows only what bought it. */
export const translateSeat = translator(
  entity.extend({
    status: statusWord,
    subscription_id: optionalId,
    order_id: optionalId,
    email: text,
    customer_email: text,
    claimed_at: time,
    revoked_at: time,
  }),
  (seat, envelope) => {
    const { status, rank } = seatStatus(seat.status);
    const data = {
      subscriptionId: given(seat.subscription_id, envelope.idOf),
      invoiceId: given(seat.order_id, envelope.idOf),
      status,
      providerStatus: seat.status,
      email: seat.email ?? seat.customer_email ?? null,
      createdAt: createdAtOf(seat),
      claimedAt: seat.claimed_at,
      revokedAt: seat.revoked_at,
    };
    return [{ kind: 'seat', ...copyOf(seat, FULL_SOURCE, envelope), rank, data }];
  },
);
