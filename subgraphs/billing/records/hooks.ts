import type { Transaction } from '../../../platform/database/transaction.js';
import { Hook } from '../../../platform/hook.js';
import type { Runtime } from '../../../platform/runtime.js';
import type { SubscriptionRow } from '../subscriptions/tables.js';

/** Runs in the transaction that changed the subscription, under its customer's lock. */
export const subscriptionSaved = new Hook<
  (runtime: Runtime, tx: Transaction, row: SubscriptionRow) => Promise<void>
>('subscriptionSaved');
