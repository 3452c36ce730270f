import type { LoggedEvent } from '../../../platform/runtime/events/tables.js';
import type { Follower } from '../../../platform/work/follower.js';
import { enqueue, type Outgoing } from './deliveries/queue.js';
import { memberResets } from './member-resets.js';
import { messagesOf } from './messages.js';
import { concerns } from './rules/matching.js';
import { type RuleRow, rules } from './rules/tables.js';
import { checkThresholds } from './thresholds/check.js';

/** Turns events into notifications, in the transaction that moves past them, so none is lost or made twice. */
export const notifier: Follower = {
  name: 'notifications',

  wants: ({ topic, type, audience }) =>
    topic === 'billing' && (audience !== 'internal' || type === 'entitlement.balance_changed'),

  async handle(runtime, tx, events) {
    const enabled = await tx.find(rules, { isDisabled: false }, { orderBy: { id: 'ASC' } });
    if (enabled.length === 0) return;
    const rulesOf = (event: LoggedEvent): RuleRow[] => enabled.filter((rule) => concerns(rule, event));

    const forwarded = events.filter((event) => event.audience !== 'internal' && rulesOf(event).length > 0);
    const messages = forwarded.length > 0 ? await messagesOf(runtime, tx, forwarded) : [];
    const outgoing = forwarded.flatMap((event, index): Outgoing[] => {
      const message = messages[index];
      return message ? rulesOf(event).map((rule) => ({ rule, message })) : [];
    });
    outgoing.push(...(await memberResets(runtime, tx, enabled, events)));
    const changes = events.filter(({ type }) => type === 'entitlement.balance_changed');
    await enqueue(runtime, tx, [...outgoing, ...(await checkThresholds(runtime, tx, enabled, changes))]);
  },
};
