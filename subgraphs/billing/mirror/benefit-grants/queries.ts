import { maySeeCustomer } from '../../customers/access.js';
import { recordQueries } from '../../records/queries.js';
import { benefitGrants } from './tables.js';
import type { BenefitGrant } from './types.js';

export const { load: loadBenefitGrant, list: listBenefitGrants } = recordQueries(
  benefitGrants,
  maySeeCustomer,
  (row): BenefitGrant => ({ ...row.details, ...row, createdAt: row.createdAt || null, row }),
);
