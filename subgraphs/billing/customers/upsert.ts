import { unique } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import type { Runtime } from '../../../platform/runtime.js';
import { freshCatalogOf } from '../catalog/client.js';
import { subscriptions } from '../subscriptions/tables.js';
import { lockLedger } from '../usage/events/ledger.js';
import { assignSubjects } from './assign-subjects.js';
import { profileChangesOf } from './profile.js';
import { declareCustomer, lockCustomer } from './save.js';
import { type CustomerProfile, customers, erasedCustomers, subjectKeys } from './tables.js';
import type { CustomerUpsertInput } from './types.js';

export async function upsertCustomer(runtime: Runtime, input: CustomerUpsertInput): Promise<void> {
  const { key } = input;
  const changes = profileChangesOf(input);
  const subjects = input.subjectKeys === undefined ? undefined : unique(input.subjectKeys ?? []);
  const catalog = subjects && (await freshCatalogOf(runtime));
  await runtime.database.write(async (tx) => {
    if (subjects) await lockLedger(tx);
    // A subject's lock keeps a customer with that key from being made meanwhile.
    await lockCustomer(tx, key, ...(subjects ?? []));
    await checkConflicts(tx, key, changes);
    await declareCustomer(runtime, tx, key, { ...changes, subjectKeys: subjects });
    if (subjects && catalog) await assignSubjects(runtime, tx, catalog, key, subjects);
  });
}

async function checkConflicts(tx: Transaction, key: string, changes: CustomerProfile): Promise<void> {
  const { currency, ...personal } = changes;
  const before = await tx.findOne(customers, { key });
  const claim = before ? null : await tx.findOne(subjectKeys, { subject: key });
  if (claim)
    throw rejection(
      'CONFLICT',
      ['input', 'key'],
      `This is a subject key of the customer ${claim.customerKey}.`,
    );

  if (Object.values(personal).some((value) => value != null) && (await tx.findOne(erasedCustomers, { key })))
    throw rejection('CONFLICT', ['input', 'key'], "This user was deleted, so their details can't be stored.");

  const billedIn = before?.profile?.currency;
  if (currency === undefined || billedIn == null || currency === billedIn) return;
  if (await tx.findOne(subscriptions, { customerKey: key, provider: 'NATIVE', status: { not: 'ENDED' } })) {
    throw rejection(
      'CONFLICT',
      ['input', 'currency'],
      `The customer has a subscription in ${billedIn}. End it before changing the currency.`,
    );
  }
}
