import { json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { BenefitGrantData, BenefitGrantStatus } from '../../../../providers/facts/billing.js';
import { mirrorLock } from '../../customers/locks.js';
import { RECORD_INDEXES, recordColumns } from '../../records/columns.js';

type BenefitGrantDetails = Partial<
  Pick<
    BenefitGrantData,
    'benefitId' | 'benefitType' | 'description' | 'featureKey' | 'grantedAt' | 'revokedAt'
  >
>;

export const benefitGrants = defineTable(
  'benefit_grants',
  {
    ...recordColumns,
    status: word<BenefitGrantStatus>(),
    subscriptionId: nullable(key()),
    invoiceId: nullable(key()),
    details: json<BenefitGrantDetails>(),
  },
  { primary: ['id'], indexes: [...RECORD_INDEXES, ['subscriptionId'], ['invoiceId']] },
  () => mirrorLock,
);

export type BenefitGrantRow = RowOf<typeof benefitGrants>;
