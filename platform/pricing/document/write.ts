import { isJsonObject, type JsonObject } from '../../json.js';
import { formatInstant } from '../../time/instant.js';
import type { CouponDefinition } from '../coupons.js';
import type { MeterFilters, StringFilter } from '../filters.js';
import type { Described, FeatureDefinition, MeterDefinition } from '../meters.js';
import type { PackDefinition } from '../packs.js';
import type { AddonDefinition, PlanDefinition, SoldAs } from '../plans.js';
import type { Price } from '../prices.js';
import type { EntitlementTemplate, RateCard } from '../rate-cards.js';

// Each function is the inverse of its reader, and leaves out what is absent or has its default.

export function writeMeter(meter: MeterDefinition): JsonObject {
  const { slug, aggregation, eventType, eventFrom, valueProperty, groupBy } = meter;
  return compact({
    slug,
    ...described(meter),
    eventType,
    aggregation,
    valueProperty,
    eventFrom: eventFrom === null ? null : formatInstant(eventFrom),
    groupBy,
  });
}

export function writeFeature(feature: FeatureDefinition): JsonObject {
  const { key, meterSlug, meterFilters, unitCost, pays } = feature;
  const written = compact({
    key,
    ...described(feature),
    meterSlug,
    advancedMeterGroupByFilters: writeFilters(meterFilters),
    unitCost: unitCost && { type: 'manual', amount: unitCost },
  });
  // A pool that pays for nothing is still a pool.
  return pays ? { ...written, pays } : written;
}

export function writePlan(plan: PlanDefinition): JsonObject {
  const { enabled, creditMode } = plan.proRatingConfig;
  return compact({
    key: plan.key,
    ...described(plan),
    currency: plan.currency,
    billingCadence: plan.billingCadence,
    default: plan.isDefault,
    displayOrder: plan.displayOrder,
    private: plan.isPrivate || null,
    selfService: plan.selfService || null,
    proRatingConfig: compact({
      enabled: enabled ? null : false,
      creditMode: creditMode === 'UNUSED_TIME' ? null : creditMode.toLowerCase(),
    }),
    soldAs: plan.soldAs.map(writeSoldAs),
    addons: plan.addons.map((attachment) => compact({ ...attachment })),
    phases: plan.phases.map((phase) =>
      compact({
        key: phase.key,
        ...described(phase),
        duration: phase.duration,
        rateCards: phase.rateCards.map(writeRateCard),
      }),
    ),
  });
}

export function writeAddon(addon: AddonDefinition): JsonObject {
  return compact({
    key: addon.key,
    ...described(addon),
    instanceType: addon.instanceType.toLowerCase(),
    currency: addon.currency,
    rateCards: addon.rateCards.map(writeRateCard),
  });
}

export function writePack(pack: PackDefinition): JsonObject {
  const { key, featureKey, amount, expiresAfter, price, currency } = pack;
  const soldAs = pack.soldAs.map(writeSoldAs);
  return compact({ key, ...described(pack), featureKey, amount, expiresAfter, price, currency, soldAs });
}

export function writeCoupon(coupon: CouponDefinition): JsonObject {
  const { code, percentOff, amountOff, currency, periods, planKeys, maxRedemptions, expiresAt } = coupon;
  return compact({
    code,
    ...described(coupon),
    percentOff,
    amountOff,
    currency,
    duration: coupon.duration.toLowerCase(),
    periods,
    planKeys,
    maxRedemptions,
    expiresAt: expiresAt === null ? null : formatInstant(expiresAt),
  });
}

function writeSoldAs({ provider, externalId, checkout }: SoldAs): JsonObject {
  return compact({ provider: provider.toLowerCase(), externalId, checkout });
}

function writeRateCard(card: RateCard): JsonObject {
  const { price, discounts, entitlementTemplate, taxConfig } = card;
  return compact({
    type: card.type.toLowerCase(),
    key: card.key,
    ...described(card),
    featureKey: card.featureKey,
    billingCadence: card.billingCadence,
    perSeat: card.perSeat,
    price: price && writePrice(price),
    discounts: compact({
      percentage: discounts.percentage && { percentage: discounts.percentage },
      usage: discounts.usage && { quantity: discounts.usage },
    }),
    billsOverageOnly: card.billsOverageOnly,
    entitlementTemplate: entitlementTemplate && writeTemplate(entitlementTemplate),
    taxConfig: compact({
      behavior: taxConfig?.behavior?.toLowerCase(),
      code: taxConfig?.code,
      stripe: taxConfig?.stripeCode && { code: taxConfig.stripeCode },
    }),
  });
}

function writePrice(price: Price): JsonObject {
  const type = price.type.toLowerCase();
  if (price.type === 'FLAT')
    return { type, amount: price.amount, paymentTerm: price.paymentTerm.toLowerCase() };
  if (price.type !== 'TIERED') return compact({ ...price, type });
  const tiers = price.tiers.map(({ upToAmount, flatPrice, unitPrice }) =>
    compact({
      upToAmount,
      flatPrice: flatPrice && { type: 'flat', amount: flatPrice },
      unitPrice: unitPrice && { type: 'unit', amount: unitPrice },
    }),
  );
  return compact({ ...price, type, mode: price.mode.toLowerCase(), tiers });
}

function writeTemplate(template: EntitlementTemplate): JsonObject {
  const common = compact({ type: template.type.toLowerCase(), metadata: template.metadata });
  if (template.type === 'BOOLEAN') return common;
  if (template.type === 'COUNTED') return compact({ ...common, limit: template.limit });
  if (template.type === 'STATIC') {
    const { config } = template;
    return { ...common, config: typeof config === 'string' ? JSON.stringify(config) : config };
  }
  return compact({
    ...common,
    issueAfterReset: template.issueAfterReset,
    issueAfterResetPriority: template.issueAfterResetPriority === 1 ? null : template.issueAfterResetPriority,
    isSoftLimit: template.isSoftLimit || null,
    preserveOverageAtReset: template.preserveOverageAtReset || null,
    usagePeriod: template.usagePeriod,
  });
}

export function writeFilters(filters: MeterFilters): JsonObject {
  return Object.fromEntries(Object.entries(filters).map(([name, filter]) => [name, writeFilter(filter)]));
}

function writeFilter({ and, or, ...comparisons }: StringFilter): JsonObject {
  const conditions = compact({ ...comparisons, and: and?.map(writeFilter), or: or?.map(writeFilter) });
  return Object.fromEntries(Object.entries(conditions).map(([name, operand]) => [`$${name}`, operand]));
}

function described({ name, description, metadata }: Described): JsonObject {
  return { name, description, metadata };
}

/** Without the fields that are null, or an empty list or object. */
function compact(object: JsonObject): JsonObject {
  const isEmpty = (value: unknown): boolean =>
    value == null || ((Array.isArray(value) || isJsonObject(value)) && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(object).filter(([, value]) => !isEmpty(value)));
}
