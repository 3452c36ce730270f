import type { LoggedEvent } from '../../../../platform/runtime/events/tables.js';
import { objectOf } from '../../../../platform/runtime/events/types.js';
import type { RuleRow } from './tables.js';

/** Such as `invoice.paid`, or `invoice.*` for all of an object's. */
export const EVENT_TYPE_PATTERN = /^[a-z_]{1,40}\.([a-z_]{1,40}|\*)$/;

export function concerns(rule: RuleRow, event: LoggedEvent): boolean {
  const { featureKeys, startsAfter } = rule;
  const hasFeature = featureKeys.length === 0 || featureKeys.includes(event.refs.featureKey ?? '');
  return event.position > startsAfter && hasFeature && hasType(rule, event);
}

function hasType({ type: ruleType, eventTypes }: RuleRow, { type, audience }: LoggedEvent): boolean {
  if (audience === 'internal')
    return ruleType === 'BALANCE_THRESHOLD' && type === 'entitlement.balance_changed';
  switch (ruleType) {
    case 'BALANCE_THRESHOLD':
      return false;
    case 'ENTITLEMENT_RESET':
      return type === 'entitlement.reset';
    case 'INVOICE_CREATED':
      return type === 'invoice.created';
    case 'INVOICE_UPDATED':
      return objectOf(type) === 'invoice' && type !== 'invoice.created';
    case 'BILLING_EVENT':
      return (
        eventTypes.length === 0 || eventTypes.includes(type) || eventTypes.includes(`${objectOf(type)}.*`)
      );
  }
}
