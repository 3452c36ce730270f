import type { Problem } from '../../../platform/errors.js';
import type { JsonObject } from '../../../platform/json.js';
import { couponKey } from '../../../platform/pricing/coupons.js';
import { checkRateCards } from '../../../platform/pricing/document/check.js';
import { type Input, parseInput } from '../../../platform/pricing/document/input.js';
import { DOCUMENT_PARTS, MAX_ENTRIES } from '../../../platform/pricing/document/parts.js';
import type { Place } from '../../../platform/pricing/document/place.js';
import { readCoupon } from '../../../platform/pricing/document/read-coupon.js';
import { readFeature } from '../../../platform/pricing/document/read-feature.js';
import { readMeter } from '../../../platform/pricing/document/read-meter.js';
import { readPack } from '../../../platform/pricing/document/read-pack.js';
import { readAddon, readPlan } from '../../../platform/pricing/document/read-plan.js';
import {
  writeAddon,
  writeCoupon,
  writeFeature,
  writeMeter,
  writePack,
  writePlan,
} from '../../../platform/pricing/document/write.js';
import type { Archivable } from '../../../platform/pricing/meters.js';
import { statusAt, type Version } from '../../../platform/pricing/versions.js';
import type { Instant } from '../../../platform/time/instant.js';
import { checkAddonFits, plansOffering } from '../addons/check.js';
import type { CatalogEditor } from '../changes/editor.js';
import { checkCoupon } from '../coupons/check.js';
import { withUnexportedPlans } from '../coupons/export.js';
import { checkFeatureChange } from '../features/check.js';
import { checkPool } from '../features/check-pool.js';
import { checkMeterChange } from '../meters/check.js';
import type { Listed } from '../offers/warnings.js';
import { checkPack } from '../packs/check.js';
import { checkOnlyDefault, checkPlan } from '../plans/check.js';
import type { VersionEditor } from '../versions/editor.js';
import { type Difference, differencesOf } from './differences.js';
import { addonWarnings, couponWarnings, packWarnings, planWarnings } from './warnings.js';

export type ChangeKind = 'METER' | 'FEATURE' | 'ADDON' | 'PLAN' | 'PACK' | 'COUPON';
export type ChangeAction = 'CREATE' | 'UPDATE' | 'RESTORE' | 'PUBLISH';

export interface AppliedChange {
  kind: ChangeKind;
  key: string;
  /** A coupon's. The audit log takes it in place of the key, which is a secret. */
  id?: string;
  action: ChangeAction;
  version: number | null;
  differences: Difference[];
}

export interface Applied {
  changes: AppliedChange[];
  warnings: Problem[];
  /** The document's plans and packs, whose offers only the providers' prices can judge. */
  sellables: Listed[];
}

type Outcome = Omit<AppliedChange, 'kind' | 'key'>;

interface Entry<Definition> {
  key: string;
  definition: Definition;
  place: Place;
}

/** Makes the catalog hold all that the document says. Throws a `Rejection` with every problem that it has. */
export function applyDocument(editor: CatalogEditor, document: unknown): Applied {
  return parseInput(document, ['document'], (input) => {
    const parts = input.fields(...DOCUMENT_PARTS);
    const { now } = editor;
    const changes: AppliedChange[] = [];
    const note = (kind: ChangeKind, key: string, outcome: Outcome | null): void => {
      if (outcome) changes.push({ kind, key, ...outcome });
    };

    for (const entry of entriesOf(parts.meters, 'slug', readMeter)) {
      note('METER', entry.key, compare(editor.meters.get(entry.key), entry, writeMeter, checkMeterChange));
      editor.meters.set(entry.key, { ...entry.definition, archivedAt: null });
    }
    const withMeters = editor.toCatalog();
    const features = entriesOf(parts.features, 'key', (item) => readFeature(item, withMeters));
    for (const entry of features) {
      const before = editor.features.get(entry.key);
      note('FEATURE', entry.key, compare(before, entry, writeFeature, checkFeatureChange));
      editor.putFeature({ ...entry.definition, archivedAt: null });
    }
    const addons = entriesOf(parts.addons, 'key', readAddon);
    for (const entry of addons) note('ADDON', entry.key, publish(editor.addons, entry, writeAddon, now));
    const plans = entriesOf(parts.plans, 'key', readPlan);
    for (const entry of plans) note('PLAN', entry.key, publish(editor.plans, entry, writePlan, now));
    const packs = entriesOf(parts.packs, 'key', readPack);
    for (const entry of packs) note('PACK', entry.key, publish(editor.packs, entry, writePack, now));
    const coupons = entriesOf(parts.coupons, 'code', readCoupon, couponKey);
    for (const entry of coupons) {
      const definition = withUnexportedPlans(entry.definition, withMeters, now);
      const outcome = compare(editor.coupons.get(entry.key), { ...entry, definition }, writeCoupon);
      const { id, code } = editor.putCoupon({ ...definition, archivedAt: null });
      note('COUPON', code, outcome && { ...outcome, id });
    }

    // References are checked last, so that one document can change both of their ends.
    const catalog = editor.toCatalog();
    for (const { definition, place } of features) checkPool(definition, place, editor, catalog);
    const planKeys = new Set(plans.map(({ key }) => key));
    for (const { key, definition, place } of addons) {
      checkRateCards(definition.rateCards, place.at('rateCards'), catalog, null);
      const others = plansOffering(catalog, key, now).filter(
        (plan) => !planKeys.has(plan.key) || statusAt(plan, now) === 'SCHEDULED',
      );
      checkAddonFits(definition, place, others);
    }
    for (const { key, definition, place } of plans) {
      checkPlan(definition, place, catalog, now);
      checkOnlyDefault(key, place.at('default'), catalog);
    }
    for (const { definition, place } of packs) checkPack(definition, place, catalog, now);
    for (const { definition, place } of coupons) checkCoupon(definition, place, catalog);
    input.findings.rejectIfAny();
    const warnings = [
      ...addons.flatMap(({ definition, place }) => addonWarnings(definition, place, catalog)),
      ...plans.flatMap(({ definition, place }) => planWarnings(definition, place, catalog)),
      ...packs.flatMap(({ definition, place }) => packWarnings(definition, place)),
      ...coupons.flatMap(({ definition, place }) => couponWarnings(definition, place, catalog, now)),
    ];
    const sellables = [...plans, ...packs].map(({ definition, place }) => ({
      item: definition,
      path: place.path,
    }));
    return { changes, warnings, sellables };
  });
}

function entriesOf<KeyName extends string, Definition extends Record<KeyName, string>>(
  list: Input,
  keyName: KeyName,
  read: (item: Input) => Definition,
  normalized: (key: string) => string = (key) => key,
): Entry<Definition>[] {
  const entries = (list.optional?.list(0, MAX_ENTRIES) ?? []).map((place) => {
    const definition = read(place);
    return { key: normalized(definition[keyName]), definition, place };
  });
  const keys = entries.map(({ key }) => key);
  list.reportRepeats(keys, keyName);
  return entries.filter(({ key }, index) => keys.indexOf(key) === index);
}

/** For what is changed in place. */
function compare<Definition extends object>(
  before: (NoInfer<Definition> & Archivable) | undefined,
  { definition, place }: Entry<Definition>,
  write: (definition: Definition) => JsonObject,
  checkChange?: (before: Definition, after: Definition, place: Place) => void,
): Outcome | null {
  if (!before) return { action: 'CREATE', version: null, differences: [] };
  checkChange?.(before, definition, place);
  const differences = differencesOf(write(before), write(definition));
  if (before.archivedAt !== null) return { action: 'RESTORE', version: null, differences };
  return differences.length > 0 ? { action: 'UPDATE', version: null, differences } : null;
}

function publish<Definition extends { key: string }>(
  versions: VersionEditor<Definition>,
  { key, definition, place }: Entry<Definition>,
  write: (definition: Definition) => JsonObject,
  now: Instant,
): Outcome | null {
  const differencesFrom = (item: Definition & Version): Difference[] =>
    differencesOf(write(item), write(definition));
  const [current, pending] = [versions.current(key), versions.pending(key)];
  const differences = current ? differencesFrom(current) : [];
  if (current && statusAt(current, now) === 'ACTIVE' && differences.length === 0) return null;

  const matchesPending = pending !== null && differencesFrom(pending).length === 0;
  if (pending && statusAt(pending, now) === 'SCHEDULED') {
    const message = `This differs from ${versions.describe(pending)}, which is scheduled. Update or delete that first.`;
    if (!matchesPending) place.at('key').report(message, 'CONFLICT');
    return null;
  }
  const { version } = matchesPending
    ? versions.publish(pending, now)
    : versions.publishNew(definition, [...place.path]);
  return { action: current ? 'PUBLISH' : 'CREATE', version, differences };
}
