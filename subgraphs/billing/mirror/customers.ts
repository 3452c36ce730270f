import type { Transaction } from '../../../platform/database/transaction.js';
import type { Origin } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { accounts } from '../customers/accounts.js';
import { lockCustomer, restateCustomer } from '../customers/save.js';
import { customers } from '../customers/tables.js';
import { invoices } from '../records/invoices/tables.js';
import { payments } from '../records/payments/tables.js';
import { purchases } from '../records/purchases/tables.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import { benefitGrants } from './benefit-grants/tables.js';

/** Brings a customer in line with its mirrored records. One that only they brought about goes when they have all moved. */
export async function refreshCustomer(
  runtime: Runtime,
  tx: Transaction,
  key: string,
  provider: Origin,
): Promise<void> {
  await lockCustomer(tx, key);
  const before = await tx.findOne(customers, { key });
  if (before?.profile || (await ownsAnything(tx, key)))
    await restateCustomer(runtime, tx, key, before, provider);
  else if (before) await tx.delete(customers, { key });
}

async function ownsAnything(tx: Transaction, customerKey: string): Promise<boolean> {
  const owned =
    (await tx.findOne(accounts, { customerKey })) ??
    (await tx.findOne(subscriptions, { customerKey })) ??
    (await tx.findOne(invoices, { customerKey })) ??
    (await tx.findOne(payments, { customerKey })) ??
    (await tx.findOne(purchases, { customerKey })) ??
    (await tx.findOne(benefitGrants, { customerKey }));
  return owned !== null;
}
