import { chunksOf, unique } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import { subjectKeys } from './tables.js';

// Usage belongs to the customer that lists its subject, else to the customer whose key the subject is.

const KEYS_PER_STATEMENT = 500;

/** The subjects whose usage counts for each of these customers. */
export async function subjectsOfCustomers(
  reader: Reader,
  customerKeys: readonly string[],
): Promise<Map<string, string[]>> {
  const subjects = new Map<string, string[]>();
  for (const keys of chunksOf(unique(customerKeys), KEYS_PER_STATEMENT)) {
    const [owned = [], claims = []] = await reader.findEach(subjectKeys, [
      { customerKey: keys },
      { subject: keys },
    ]);
    const claimed = new Set(claims.map(({ subject }) => subject));
    const found = new Map(keys.map((key) => [key, claimed.has(key) ? [] : [key]]));
    for (const { subject, customerKey } of owned) found.get(customerKey)?.push(subject);
    for (const [key, own] of found) subjects.set(key, own);
  }
  return subjects;
}

/** Gives a function from each of these subjects to its customer's key. */
export async function ownersOfSubjects(
  reader: Reader,
  subjects: Iterable<string>,
): Promise<(subject: string) => string> {
  const owners = new Map<string, string>();
  for (const subject of chunksOf(unique(subjects), KEYS_PER_STATEMENT))
    for (const claim of await reader.find(subjectKeys, { subject }))
      owners.set(claim.subject, claim.customerKey);
  return (subject) => owners.get(subject) ?? subject;
}
