import { defineEnum } from '../../subgraph/decorators.js';
import type { Aggregation } from '../meters.js';
import type { AddonInstanceType, CreditMode } from '../plans.js';
import type { PaymentTerm, Price, TierMode } from '../prices.js';
import type { EntitlementTemplate, RateCardType, TaxBehavior } from '../rate-cards.js';

export const MeterAggregationEnum = defineEnum<Aggregation>(
  'MeterAggregation',
  'How a meter turns events into one number.',
  {
    SUM: 'The sum of the values.',
    COUNT: 'The number of events.',
    UNIQUE_COUNT: 'The exact number of different values.',
    AVG: 'The mean of the values.',
    MIN: 'The lowest value.',
    MAX: 'The highest value.',
    LATEST: 'The value of the latest event.',
  },
);

export const PriceTypeEnum = defineEnum<Price['type']>(
  'PriceType',
  'How a price turns a quantity into an amount.',
  {
    FLAT: 'A fixed amount, whatever the usage.',
    UNIT: 'An amount for each unit.',
    TIERED: 'Amounts that depend on the range that the quantity reaches.',
    PACKAGE: 'An amount for each package of units that is begun.',
    DYNAMIC: 'The usage is itself a cost, which is multiplied.',
  },
);

export const TierModeEnum = defineEnum<TierMode>('TierMode', 'Which tiers price a quantity.', {
  GRADUATED: 'Each tier that is reached prices its own share.',
  VOLUME: 'The highest tier that is reached prices all of it.',
});

export const PaymentTermEnum = defineEnum<PaymentTerm>('PaymentTerm', 'When a fee is invoiced.', {
  IN_ADVANCE: 'At the start of its period.',
  IN_ARREARS: 'At the end of its period.',
});

export const RateCardTypeEnum = defineEnum<RateCardType>(
  'RateCardType',
  'Which prices a rate card may have.',
  {
    FLAT_FEE: 'A flat price, or none.',
    USAGE_BASED: 'Any price, or none.',
  },
);

export const EntitlementTypeEnum = defineEnum<EntitlementTemplate['type']>(
  'EntitlementType',
  'What kind of access an entitlement gives.',
  {
    BOOLEAN: 'The feature is on.',
    STATIC: 'The feature is on, with a configuration.',
    METERED: 'An allowance that usage burns down.',
    COUNTED: 'A limit on how many items are held at once, such as projects.',
  },
);

export const TaxBehaviorEnum = defineEnum<TaxBehavior>(
  'TaxBehavior',
  'Whether a price already holds its tax.',
  {
    INCLUSIVE: 'The tax is part of the price.',
    EXCLUSIVE: 'The tax is added to the price.',
  },
);

export const CreditModeEnum = defineEnum<CreditMode>(
  'ProrationCreditMode',
  'What an immediate change of plan gives back of a fee that was paid in advance.',
  {
    UNUSED_TIME: 'The share of the period that is left.',
    TIME_OR_QUOTA: 'The lesser of the shares that are left of the period and of its allowance.',
  },
);

export const AddonInstanceTypeEnum = defineEnum<AddonInstanceType>(
  'AddonInstanceType',
  'How many of an add-on a subscription may hold.',
  {
    SINGLE: 'One.',
    MULTIPLE: 'Any number, up to the limit that the plan sets.',
  },
);
