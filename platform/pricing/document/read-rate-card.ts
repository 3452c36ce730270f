import { nestsDeeperThan, parseJson } from '../../json.js';
import type { EntitlementTemplate, RateCard, TaxConfig } from '../rate-cards.js';
import { DESCRIBED, readDescribed, readMetadata } from './described.js';
import type { Input } from './input.js';
import { readDiscounts, readPrice } from './read-price.js';

const MAX_RATE_CARDS = 200;
const MAX_LIMIT = 1_000_000_000;
const MAX_CONFIG_LENGTH = 16_384;
const MAX_CONFIG_DEPTH = 16;

export function readRateCards(input: Input): RateCard[] {
  const cards = input.list(1, MAX_RATE_CARDS).map(readRateCard);
  input.reportRepeats(
    cards.map(({ key }) => key),
    'key',
  );
  return cards;
}

/** Checks all that can be told from the card alone. `checkRateCard` does the rest. */
export function readRateCard(input: Input): RateCard {
  const fields = input.fields(
    'type',
    'key',
    ...DESCRIBED,
    'featureKey',
    'billingCadence',
    'price',
    'discounts',
    'entitlementTemplate',
    'taxConfig',
    'billsOverageOnly',
    'perSeat',
  );
  const price = fields.price.optional && readPrice(fields.price);
  const hasUsagePrice = price !== null && price.type !== 'FLAT';
  const card: RateCard = {
    type:
      fields.type.optional?.oneOf('USAGE_BASED', 'FLAT_FEE') ?? (hasUsagePrice ? 'USAGE_BASED' : 'FLAT_FEE'),
    key: fields.key.key(),
    ...readDescribed(fields),
    featureKey: fields.featureKey.optional?.key() ?? null,
    billingCadence: fields.billingCadence.optional?.duration() ?? null,
    price,
    discounts: readDiscounts(fields.discounts, price),
    entitlementTemplate: fields.entitlementTemplate.optional && readTemplate(fields.entitlementTemplate),
    taxConfig: fields.taxConfig.optional && readTaxConfig(fields.taxConfig),
    ...(fields.billsOverageOnly.optional?.boolean() && { billsOverageOnly: true }),
    ...(fields.perSeat.optional?.boolean() && { perSeat: true }),
  };
  const isWhole = fields.price.at('type').isReadable && fields.entitlementTemplate.at('type').isReadable;
  if (card.perSeat && isWhole && !growsWithSeats(card))
    fields.perSeat.report(
      '`perSeat` multiplies a flat price, free units, an allowance or a limit, and this rate card has none.',
    );
  const obstacle = card.billsOverageOnly && obstacleToOverage(card);
  if (obstacle) fields.billsOverageOnly.report(`\`billsOverageOnly\` ${obstacle}`);

  if (hasUsagePrice && card.type === 'FLAT_FEE')
    fields.price
      .at('type')
      .report('A flat_fee rate card takes only a flat price. Make the card usage_based.');
  if (hasUsagePrice && card.billingCadence === null)
    fields.billingCadence.report('A price by usage needs a `billingCadence`, such as P1M.');
  if (card.featureKey === null) {
    if (hasUsagePrice)
      fields.featureKey.report('A price by usage needs the `featureKey` of a metered feature.');
    else if (card.entitlementTemplate) fields.featureKey.report('An entitlement needs a `featureKey`.');
  } else if (card.featureKey !== card.key && fields.featureKey.isReadable)
    fields.key.report(`A rate card with a feature must have the feature's key, "${card.featureKey}".`);
  return card;
}

function growsWithSeats({ price, discounts, entitlementTemplate: template }: RateCard): boolean {
  return (
    price?.type === 'FLAT' ||
    discounts.usage !== null ||
    (template?.type === 'METERED' && template.issueAfterReset !== null) ||
    (template?.type === 'COUNTED' && template.limit !== null)
  );
}

function obstacleToOverage({ price, discounts, entitlementTemplate: template }: RateCard): string | null {
  if (price === null || price.type === 'FLAT') return 'needs a price by usage.';
  if (template?.type !== 'METERED')
    return 'needs a metered entitlement, whose balance says what is included.';
  if (discounts.usage !== null) return 'takes the place of free units. Remove `discounts.usage`.';
  return template.preserveOverageAtReset
    ? 'bills the overage that `preserveOverageAtReset` would take from the next allowance. Choose one.'
    : null;
}

const METERED_FIELDS = [
  'issueAfterReset',
  'issueAfterResetPriority',
  'isSoftLimit',
  'preserveOverageAtReset',
  'usagePeriod',
] as const;

function readTemplate(input: Input): EntitlementTemplate | null {
  const fields = input.fields('type', 'metadata', 'config', 'limit', ...METERED_FIELDS);
  const type = fields.type.oneOf('BOOLEAN', 'STATIC', 'METERED', 'COUNTED');
  if (!fields.type.isReadable) return null;
  if (type !== 'STATIC') fields.config.optional?.report('Only a static entitlement takes a `config`.');
  if (type !== 'COUNTED') fields.limit.optional?.report('Only a counted entitlement takes a `limit`.');
  for (const name of type === 'METERED' ? [] : METERED_FIELDS)
    fields[name].optional?.report(`Only a metered entitlement takes \`${name}\`.`);

  const metadata = readMetadata(fields.metadata);
  if (type === 'BOOLEAN') return { type, metadata };
  if (type === 'STATIC') return { type, metadata, config: readConfig(fields.config) };
  if (type === 'COUNTED')
    return { type, metadata, limit: fields.limit.optional?.integer(0, MAX_LIMIT).toString() ?? null };
  return {
    type,
    metadata,
    issueAfterReset: fields.issueAfterReset.optional?.quantity() ?? null,
    issueAfterResetPriority: fields.issueAfterResetPriority.optional?.integer(1, 255) ?? 1,
    isSoftLimit: fields.isSoftLimit.optional?.boolean() ?? false,
    preserveOverageAtReset: fields.preserveOverageAtReset.optional?.boolean() ?? false,
    usagePeriod: fields.usagePeriod.optional?.duration() ?? null,
  };
}

/** A JSON value, or a string that holds one. */
function readConfig(input: Input): unknown {
  const text = typeof input.value === 'string' ? input.value : JSON.stringify(input.value ?? null);
  if (text.length > MAX_CONFIG_LENGTH || nestsDeeperThan(text, MAX_CONFIG_DEPTH))
    return input.refuse(`JSON of at most ${MAX_CONFIG_LENGTH} characters and ${MAX_CONFIG_DEPTH} levels`, {});
  let config: unknown;
  try {
    // Written once more, so that it equals what comes back from storage.
    config = JSON.parse(JSON.stringify(parseJson(text)));
  } catch {
    config = null;
  }
  return config ?? input.refuse('a JSON value, or a string of JSON such as \'{"seats": 5}\'', {});
}

function readTaxConfig(input: Input): TaxConfig | null {
  const fields = input.fields('behavior', 'code', 'taxCodeId', 'customInvoicing', 'stripeCode', 'stripe');
  const stripe = onlyOne(fields.stripeCode, fields.stripe.optional?.fields('code').code);
  const config = {
    behavior: fields.behavior.optional?.oneOf('INCLUSIVE', 'EXCLUSIVE') ?? null,
    code:
      onlyOne(fields.code, fields.taxCodeId, fields.customInvoicing.optional?.fields('code').code)?.text(
        64,
      ) ?? null,
    stripeCode: stripe?.text(64) ?? null,
  };
  if (!/^txcd_\d{8}$/.test(config.stripeCode ?? ''))
    stripe?.refuse('a Stripe tax code, such as txcd_10000000', null);
  return Object.values(config).some((value) => value !== null) ? config : null;
}

/** Of several spellings of one setting, the one that is given. */
function onlyOne(...spellings: (Input | undefined)[]): Input | undefined {
  const [first, ...others] = spellings.filter((spelling) => spelling?.isPresent);
  for (const other of others) {
    if (other?.value !== first?.value) other?.report('This tax code is already given another way. Keep one.');
  }
  return first;
}
