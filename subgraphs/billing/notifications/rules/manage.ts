import { unique } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import type { InputReview } from '../../../../platform/input-review.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { channels } from '../channels/tables.js';
import { amended, blankSetup, reviewSetup, writeSetup } from '../setup.js';
import { nameOf } from '../thresholds/engine.js';
import { notifiedThresholds } from '../thresholds/tables.js';
import { EVENT_TYPE_PATTERN } from './matching.js';
import { type RuleRow, rules } from './tables.js';
import type { NotificationRuleCreateInput, NotificationRuleUpdateInput } from './types.js';

const MAX_RULES = 200;
const MAX_RULE_CHANNELS = 5;
const MAX_THRESHOLDS = 10;
const MAX_FILTERS = 100;

export async function createRule(runtime: Runtime, input: NotificationRuleCreateInput): Promise<RuleRow> {
  const startsAfter = await runtime.events.head();
  return writeSetup(runtime, async (tx) => {
    if ((await tx.count(rules, {})) >= MAX_RULES)
      throw rejection('LIMIT_EXCEEDED', null, `There can be at most ${MAX_RULES} rules.`);
    const lists = { channelIds: [], thresholds: [], featureKeys: [], eventTypes: [] };
    return saveRule(
      tx,
      amended<RuleRow>({ ...blankSetup(), ...lists, type: input.type, startsAfter }, input),
    );
  });
}

export async function updateRule(runtime: Runtime, input: NotificationRuleUpdateInput): Promise<RuleRow> {
  const head = await runtime.events.head();
  return writeSetup(runtime, async (tx) => {
    const before = await existingRule(tx, input.id, ['input', 'id']);
    return saveRule(tx, amended(before, { ...input, startsAfter: before.isDisabled ? head : null }));
  });
}

export function deleteRule(runtime: Runtime, id: string): Promise<RuleRow> {
  return writeSetup(runtime, async (tx) => {
    const rule = await existingRule(tx, id, ['id']);
    await tx.delete(notifiedThresholds, { ruleId: id });
    await tx.delete(rules, { id });
    return rule;
  });
}

export async function existingRule(tx: Transaction, id: string, field: string[]): Promise<RuleRow> {
  const rule = await tx.findOne(rules, { id });
  if (!rule) throw rejection('NOT_FOUND', field, 'There is no rule with this id.');
  return rule;
}

async function saveRule(tx: Transaction, given: RuleRow): Promise<RuleRow> {
  const rule = { ...given, channelIds: unique(given.channelIds) };
  const review = reviewSetup(rule);
  await reviewChannels(tx, review, rule);
  reviewThresholds(review, rule);
  reviewFilters(review, rule);
  review.conclude();
  tx.save(rules, rule);
  return rule;
}

async function reviewChannels(
  tx: Transaction,
  review: InputReview,
  { type, channelIds }: RuleRow,
): Promise<void> {
  const least = type === 'BALANCE_THRESHOLD' ? 0 : 1;
  const fits = channelIds.length >= least && channelIds.length <= MAX_RULE_CHANNELS;
  review.check(fits, 'channelIds', `This rule takes ${least} to ${MAX_RULE_CHANNELS} channels.`);
  if (!fits) return;
  const known = (await tx.find(channels, { id: channelIds })).map(({ id }) => id);
  for (const [index, id] of channelIds.entries())
    review
      .within('channelIds')
      .check(known.includes(id), String(index), 'There is no channel with this id.', 'NOT_FOUND');
}

function reviewThresholds(review: InputReview, { type, thresholds }: RuleRow): void {
  if (type !== 'BALANCE_THRESHOLD')
    return review.check(
      thresholds.length === 0,
      'thresholds',
      'Only a BALANCE_THRESHOLD rule has thresholds.',
    );
  review.check(
    thresholds.length >= 1 &&
      thresholds.length <= MAX_THRESHOLDS &&
      unique(thresholds.map(nameOf)).length === thresholds.length,
    'thresholds',
    `Give 1 to ${MAX_THRESHOLDS} different thresholds.`,
  );
  for (const [index, threshold] of thresholds.slice(0, MAX_THRESHOLDS).entries()) {
    const value = new Decimal(threshold.value);
    const isSound = value.greaterThan(0) || (value.isZero() && threshold.type === 'BALANCE_VALUE');
    review.within('thresholds', index).check(isSound, 'value', 'A threshold is above 0, or 0 for a balance.');
  }
}

function reviewFilters(review: InputReview, { type, featureKeys, eventTypes }: RuleRow): void {
  review.names('featureKeys', featureKeys, MAX_FILTERS);
  review.check(
    featureKeys.length === 0 || type === 'BALANCE_THRESHOLD' || type === 'ENTITLEMENT_RESET',
    'featureKeys',
    'Only BALANCE_THRESHOLD and ENTITLEMENT_RESET rules watch features.',
  );
  review.check(
    eventTypes.length === 0 || type === 'BILLING_EVENT',
    'eventTypes',
    'Only a BILLING_EVENT rule has event types.',
  );
  review.check(
    eventTypes.length <= MAX_FILTERS && eventTypes.every((pattern) => EVENT_TYPE_PATTERN.test(pattern)),
    'eventTypes',
    `Give at most ${MAX_FILTERS} types, such as \`invoice.paid\` or \`subscription.*\`.`,
  );
}
