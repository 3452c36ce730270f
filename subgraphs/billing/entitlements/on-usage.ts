import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime.js';
import type { UsageTouch } from '../usage/touch.js';

export function onUsage(_runtime: Runtime, _tx: Transaction, _touches: readonly UsageTouch[]): Promise<void> {
  return Promise.resolve();
}
