import type { Transaction } from '../../../platform/database/transaction.js';
import type { Audience, EventRefs } from '../../../platform/runtime/events/tables.js';
import type { EventType } from '../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';

interface Subject {
  customerKey: string | null;
  refs?: EventRefs;
  audience?: Audience;
}

export function announce(
  runtime: Runtime,
  tx: Transaction,
  type: EventType<'billing'>,
  { customerKey, refs = {}, audience = 'admins' }: Subject,
): void {
  runtime.events.append(tx, {
    topic: 'billing',
    type,
    provider: 'NATIVE',
    audience,
    ownerKey: customerKey,
    refs,
  });
}
