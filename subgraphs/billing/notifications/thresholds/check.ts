import { isDeepStrictEqual } from 'node:util';
import { groupBy, unique } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { LoggedEvent } from '../../../../platform/runtime/events/tables.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { EntitlementValue } from '../../entitlements/engine/value.js';
import type { EntitlementKey } from '../../entitlements/read.js';
import { idOf } from '../../entitlements/tables.js';
import { entitlementData, type Message, messageOfEvent } from '../messages.js';
import type { RuleRow } from '../rules/tables.js';
import { isReached, nameOf, type Threshold, thresholdsToSend } from './engine.js';
import { thresholdRefs } from './events.js';
import { notifiedThresholds } from './tables.js';
import { watchedBalances } from './watched.js';

/** Compares changed balances with the rules, logs each threshold that is newly reached, and gives its messages. */
export async function checkThresholds(
  runtime: Runtime,
  tx: Transaction,
  rules: readonly RuleRow[],
  changes: readonly LoggedEvent[],
): Promise<{ rule: RuleRow; message: Message }[]> {
  const watched = await watchedBalances(runtime, tx, rules, changes);
  if (watched.length === 0) return [];
  const marks = await tx.find(notifiedThresholds, {
    ruleId: rules.map(({ id }) => id),
    customerKey: unique(watched.map(({ customerKey }) => customerKey)),
  });
  const marksOf = groupBy(marks, idOf);

  return watched.flatMap(({ event, watchers, value, unheld, ...key }) => {
    const reached = watchers.flatMap((rule) => {
      const mark = marksOf.get(idOf(key))?.find(({ ruleId }) => ruleId === rule.id);
      return takeNew(tx, rule, key, unheld, mark).map((threshold) => ({ rule, threshold }));
    });

    const news = {
      type: 'entitlement.threshold_reached' as const,
      provider: event.provider,
      ownerKey: key.customerKey,
      occurredAt: runtime.clock.now(),
    };
    // Streams hear of a threshold once, however many rules have it.
    for (const threshold of new Map(reached.map(({ threshold }) => [nameOf(threshold), threshold])).values())
      runtime.events.append(tx, {
        ...news,
        topic: 'billing',
        audience: 'members',
        refs: thresholdRefs(key.featureKey, threshold),
      });
    const entitlement = entitlementData(key.featureKey, value);
    return reached.map(({ rule, threshold }) => ({
      rule,
      message: messageOfEvent(news, { entitlement, threshold }),
    }));
  });
}

/** Gives the rule's thresholds that are news, and marks them as sent. */
function takeNew(
  tx: Transaction,
  { id: ruleId, thresholds }: RuleRow,
  key: EntitlementKey,
  value: EntitlementValue,
  mark: { periodStart: number | null; sent: string[] } | undefined,
): Threshold[] {
  const { usage, balance, totalAvailable, currentUsagePeriod } = value;
  if (usage === null) return [];
  // A count with no limit has only its usage.
  const quantities = { usage, balance: balance ?? '0', totalAvailable: totalAvailable ?? '0' };
  const periodStart = currentUsagePeriod?.from ?? null;
  const before = mark?.periodStart === periodStart ? mark.sent : [];
  // A count has no period, nor has a provider's meter here, so their thresholds are armed again once they are no longer reached.
  const stillReached = thresholds.filter((threshold) => isReached(threshold, quantities)).map(nameOf);
  const kept = periodStart === null ? before.filter((name) => stillReached.includes(name)) : before;

  const news = thresholdsToSend(thresholds, quantities, kept);
  // One that was jumped over must not become news when a grant makes it the highest.
  const sent = unique([...kept, ...stillReached]);
  if (!isDeepStrictEqual(sent, before)) tx.save(notifiedThresholds, { ruleId, ...key, periodStart, sent });
  return news;
}
