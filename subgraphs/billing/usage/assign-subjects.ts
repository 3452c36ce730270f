import { unique } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { InputReview } from '../../../platform/input-review.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { EARLIEST_INSTANT, LATEST_INSTANT } from '../../../platform/time/instant.js';
import { usageLock } from '../customers/locks.js';
import { customers, subjectKeys } from '../customers/tables.js';
import { announceUsage } from './hooks.js';
import { registeredSeries } from './series/tables.js';

/** Replaces a customer's subject keys, and so which usage is theirs. */
export async function assignSubjects(
  runtime: Runtime,
  tx: Transaction,
  catalog: Catalog,
  customerKey: string,
  subjects: readonly string[],
): Promise<void> {
  tx.assertHolds(usageLock);
  const held = (await tx.find(subjectKeys, { customerKey })).map(({ subject }) => subject);
  const added = subjects.filter((subject) => !held.includes(subject));
  const removed = held.filter((subject) => !subjects.includes(subject));
  if (added.length + removed.length === 0) return;

  const review = new InputReview(['input', 'subjectKeys']);
  const refuse = (subject: string, reason: string): void =>
    review.check(false, String(subjects.indexOf(subject)), `${subject} is ${reason}.`, 'CONFLICT');
  for (const claim of await tx.find(subjectKeys, { subject: added }))
    refuse(claim.subject, `a subject key of the customer ${claim.customerKey}`);
  for (const { key } of await tx.find(customers, { key: added }))
    if (key !== customerKey) refuse(key, 'the key of another customer');
  review.conclude();

  await tx.delete(subjectKeys, { subject: removed });
  for (const subject of added) tx.save(subjectKeys, { subject, customerKey });

  // The catalog was read before the lock, so it may lack a meter that is counting already.
  const registered = (await tx.find(registeredSeries, {})).map(({ definition }) => definition.meterSlug);
  const slugs = unique([...catalog.meters.map(({ slug }) => slug), ...registered]);
  // A subject that nobody lists counts for the customer whose key it is, who may be arriving just now.
  const touches = unique([customerKey, ...added, ...removed]).flatMap((key) =>
    slugs.map((meterSlug) => ({
      customerKey: key,
      meterSlug,
      earliest: EARLIEST_INSTANT,
      latest: LATEST_INSTANT,
    })),
  );
  await announceUsage(runtime, tx, touches);
}
