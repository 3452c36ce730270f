import { Rejection, rejection } from '../../../platform/errors.js';
import type { JsonObject } from '../../../platform/json.js';
import { Input, parseInput } from '../../../platform/pricing/document/input.js';
import { Place } from '../../../platform/pricing/document/place.js';
import {
  readAttachment,
  readPlan,
  withoutNullCurrency,
} from '../../../platform/pricing/document/read-plan.js';
import { writePlan } from '../../../platform/pricing/document/write.js';
import type { CatalogPlan, PlanDefinition } from '../../../platform/pricing/plans.js';
import { SECOND } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { CatalogEditor } from '../changes/editor.js';
import { patched } from '../changes/patch.js';
import { checkAttachment, checkOnlyDefault, checkPlan } from './check.js';
import type { PlanAddonInput, PlanCreateInput, PlanOptionsInput, PlanUpdateInput } from './inputs.js';

/** How far behind a caller's "now" may be. */
const CLOCK_TOLERANCE = 30 * SECOND;

export function createPlan(editor: CatalogEditor, input: PlanCreateInput): CatalogPlan {
  return editor.plans.addDraft(parsePlan(editor, {}, withoutNullCurrency(input)), ['input', 'key']);
}

export function updatePlan(editor: CatalogEditor, id: string, update: PlanUpdateInput): CatalogPlan {
  const plan = requirePending(editor, id, 'updated');
  const updated = editor.plans.redefine(plan, parsePlan(editor, writePlan(plan), update));
  requireOneDefault(editor, plan.key, ['input', 'isDefault']);
  return updated;
}

/** Attaching an add-on again replaces its terms. */
export function attachAddon(editor: CatalogEditor, id: string, written: PlanAddonInput): CatalogPlan {
  const plan = requirePending(editor, id, 'updated');
  return parseInput(written, ['input'], (input) => {
    const attachment = readAttachment(input);
    checkAttachment(plan, attachment, input, editor.toCatalog(), editor.now);
    const byKey = new Map([...plan.addons, attachment].map((entry) => [entry.key, entry]));
    return editor.plans.redefine(plan, { ...plan, addons: [...byKey.values()] });
  });
}

export function detachAddon(editor: CatalogEditor, id: string, addonKey: string): CatalogPlan {
  const plan = requirePending(editor, id, 'updated');
  const addons = plan.addons.filter(({ key }) => key !== addonKey);
  if (addons.length === plan.addons.length)
    throw rejection('NOT_FOUND', ['addonKey'], 'The plan offers no add-on with this key.');
  return editor.plans.redefine(plan, { ...plan, addons });
}

/** Checks the plan again, since what it refers to may have changed while it was a draft. */
export function publishPlan(editor: CatalogEditor, id: string, effectiveFrom?: Instant | null): CatalogPlan {
  const plan = requirePending(editor, id, 'published');
  const place = new Place([]);
  const start = notPast(editor, effectiveFrom, place.at('effectiveFrom'));
  checkPlan(plan, place.at('plan'), editor.toCatalog(), editor.now);
  place.findings.rejectIfAny();
  const published = editor.plans.publish(plan, start);
  requireOneDefault(editor, plan.key, ['plan', 'isDefault']);
  return published;
}

export function archivePlan(editor: CatalogEditor, id: string, effectiveTo?: Instant | null): CatalogPlan {
  const plan = editor.plans.require(id, 'archived', 'ACTIVE');
  const place = new Place(['effectiveTo']);
  const end = notPast(editor, effectiveTo, place);
  place.findings.rejectIfAny();
  // A new end replaces an earlier choice, but never overlaps a scheduled version.
  const nextStart = editor.plans.pending(plan.key)?.effectiveFrom ?? null;
  const ended = editor.plans.end({ ...plan, effectiveTo: nextStart }, end);
  requireOneDefault(editor, plan.key, ['effectiveTo']);
  return ended;
}

export function deletePlan(editor: CatalogEditor, id: string): void {
  const plan = requirePending(editor, id, 'deleted');
  editor.plans.remove(plan);
  requireOneDefault(editor, plan.key, ['id']);
}

/** After any change of dates, since a default plan that runs on can meet one that is scheduled. */
function requireOneDefault(editor: CatalogEditor, key: string, field: string[]): void {
  const place = new Place(field);
  checkOnlyDefault(key, place, editor.toCatalog());
  place.findings.rejectIfAny();
}

function requirePending({ plans }: CatalogEditor, id: string, verb: string): CatalogPlan {
  return plans.require(id, verb, 'DRAFT', 'SCHEDULED');
}

function notPast({ now }: CatalogEditor, instant: Instant | null | undefined, place: Place): Instant {
  if (instant != null && instant < now - CLOCK_TOLERANCE)
    place.report("This is in the past, and a plan's history can't change.");
  return Math.max(now, instant ?? now);
}

/** The inputs' names for what a document calls otherwise. */
const INPUT_NAMES = new Map([
  ['private', 'isPrivate'],
  ['default', 'isDefault'],
]);

function parsePlan(
  editor: CatalogEditor,
  before: JsonObject,
  { isPrivate, isDefault, ...fields }: PlanOptionsInput,
): PlanDefinition {
  const input = new Input(patched(before, { ...fields, private: isPrivate, default: isDefault }), ['input']);
  const plan = readPlan(input);
  checkPlan(plan, input, editor.toCatalog(), editor.now);
  const problems = input.findings.problems.map((problem) => {
    const name = INPUT_NAMES.get(problem.field?.[1] ?? '');
    return name ? { ...problem, field: ['input', name] } : problem;
  });
  if (problems.length > 0) throw new Rejection(problems);
  return plan;
}
