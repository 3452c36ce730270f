import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Eraser } from '../../gateway/webhooks/erasure.js';
import { locks } from '../../platform/database/tables.js';
import { Checkpoint } from '../../platform/runtime/checkpoint.js';
import { billingPositions } from '../../subgraphs/billing/contracts/tables.js';
import {
  customerLocks,
  documentSequences,
  mirrorLock,
  usageLock,
} from '../../subgraphs/billing/customers/locks.js';
import { creditBalances } from '../../subgraphs/billing/invoicing/credit/tables.js';
import { invoices } from '../../subgraphs/billing/records/invoices/tables.js';
import { onServer } from '../support/databases.js';
import { bareRuntime } from '../support/runtime.js';

const [acme, other] = [customerLocks.of('acme'), customerLocks.of('other')];
const balance = { customerKey: 'acme', currency: 'USD', amount: '1' };

/** Takes the locks one call at a time, and then does `work`. */
const holding = ({ database }, held, work = () => undefined) =>
  database.write(async (tx) => {
    for (const lock of held) await tx.lock(lock);
    await work(tx);
  });

test("every way to write a customer's things needs that customer's lock", async () => {
  const runtime = await bareRuntime();

  for (const write of [
    (tx) => tx.insert(creditBalances, [balance]),
    (tx) => tx.save(creditBalances, balance),
    (tx) => tx.update(creditBalances, { customerKey: 'acme' }, { amount: '2' }),
    (tx) => tx.delete(billingPositions, { customerKey: ['other', 'acme'] }),
    (tx) => tx.delete(invoices, { provider: 'NATIVE', customerKey: 'acme' }),
  ]) {
    await expect(holding(runtime, [], write)).rejects.toThrow('needs the lock customer:');
    await expect(holding(runtime, [mirrorLock, other], write)).rejects.toThrow(
      'needs the lock customer:acme',
    );
    await holding(runtime, [acme, other], write);
  }
  const unnamed = (tx) => tx.delete(creditBalances, { currency: 'USD' });
  await expect(holding(runtime, [usageLock], unnamed)).rejects.toThrow('needs the lock customer.');
  const mirrored = (tx) => tx.delete(invoices, { provider: 'STRIPE', customerKey: 'acme' });
  await expect(holding(runtime, [acme], mirrored)).rejects.toThrow('needs the lock billing-mirror');
});

test("code that relies on its caller's lock asserts it, and no lock outlives its write", async () => {
  const runtime = await bareRuntime();

  await expect(holding(runtime, [], (tx) => new Eraser(runtime, tx))).rejects.toThrow(
    'needs the lock intake',
  );
  const outcomes = await Promise.allSettled(
    [[acme], []].map((held) => holding(runtime, held, (tx) => tx.assertHolds(acme))),
  );
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
});

test('a lock of a lower rank than one that is held throws, counting sequences and checkpoints', async () => {
  const runtime = await bareRuntime();
  const checkpoint = new Checkpoint(runtime.database, 'events', 'probe');
  const afterTheEvents = (tx) => {
    runtime.events.append(tx, { topic: 'billing', type: 'customer.updated', audience: 'internal', refs: {} });
    tx.collect(() => tx.lock(acme), null);
  };

  await expect(holding(runtime, [acme, usageLock])).rejects.toThrow(
    'usage must be taken before customer:acme',
  );
  await expect(holding(runtime, [acme], (tx) => checkpoint.hold(tx))).rejects.toThrow(
    'checkpoint:events:probe must be taken before customer:acme',
  );
  await expect(holding(runtime, [], afterTheEvents)).rejects.toThrow('must be taken before events');
});

test('a held lock, one of the same rank and any order within one call are allowed', async () => {
  const runtime = await bareRuntime();

  await holding(runtime, [usageLock, other, usageLock, acme]);
  await holding(runtime, [], (tx) => tx.lock(acme, usageLock));
  await holding(runtime, [other], async (tx) => {
    expect(await tx.takeNumbers(documentSequences.of('INV'), 1)).toBe(1);
    await tx.lock(acme);
  });
});

test('without the setting, nothing is checked', async () => {
  const runtime = await bareRuntime({ TOLLGRAPH_CHECK_WRITES: 'false' });

  await holding(runtime, [other, usageLock], (tx) => tx.save(creditBalances, balance));

  expect(await runtime.database.read.find(creditBalances, {})).toEqual([balance]);
});

test.runIf(onServer)('locks are stored under the names that 0.1.0 uses', async () => {
  const runtime = await bareRuntime();

  await holding(runtime, [mirrorLock, usageLock, acme]);

  const name = ['billing-mirror', 'usage', 'customer:acme'];
  expect(await runtime.database.read.count(locks, { name })).toBe(3);
});

test('the manual lists every lock with its rank', () => {
  const pairs = (text, pattern) =>
    [...text.matchAll(pattern)].map(({ groups }) => `${groups.rank} ${groups.name}`);
  const files = ['platform', 'gateway', 'subgraphs'].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => `${folder}/${name}`),
  );
  const declared = files.flatMap((file) =>
    pairs(readFileSync(file, 'utf8'), /(?:singleLock|new LockKind)\('(?<name>[^']+)', (?<rank>\d+)\)/g),
  );
  const listed = pairs(
    readFileSync('docs/architecture.md', 'utf8').split('## Locks')[1],
    /^\| (?<rank>\d+) +\| `(?<name>[^`:]+)/gm,
  );

  expect(listed).toEqual(declared.sort());
});
