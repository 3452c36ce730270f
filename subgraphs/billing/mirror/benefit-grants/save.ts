import { recordSaver } from '../../records/save.js';
import { benefitGrants } from './tables.js';

export const saveBenefitGrant = recordSaver(benefitGrants, {
  noun: 'benefit_grant',
  notableStatuses: ['GRANTED', 'REVOKED'],
  refsOf: (row) => ({ benefitGrantId: row.id, subscriptionId: row.subscriptionId ?? undefined }),
});
