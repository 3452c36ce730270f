import { isDeepStrictEqual } from 'node:util';
import { valuesOf } from '../../../platform/database/where.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { purgeLogSoon } from '../../../platform/work/log-purge.js';
import { customerErased } from '../customers/erase.js';
import { partyOf } from '../customers/parties.js';
import { lockCustomer } from '../customers/save.js';
import { erasedCustomers } from '../customers/tables.js';
import { saveInvoice } from '../records/invoices/save.js';
import { invoices } from '../records/invoices/tables.js';
import { nativeOf } from './invoice.js';
import { rowOf } from './store.js';

/** Only the party changes. Taxing the draft afresh, with no address, would change what is owed. */
async function eraseDrafts(runtime: Runtime, tx: Transaction, customerKey: string): Promise<void> {
  const billedTo = await partyOf(tx, customerKey);
  for (const row of await tx.find(invoices, { customerKey, provider: 'NATIVE', status: 'DRAFT' })) {
    const draft = nativeOf(row);
    if (!draft || isDeepStrictEqual(draft.billedTo, billedTo)) continue;
    await saveInvoice(runtime, tx, rowOf({ ...draft, billedTo }));
    await purgeLogSoon(runtime, tx);
  }
}

/** Version 0.1.0 left drafts as they were. */
async function eraseEarlierDrafts(runtime: Runtime): Promise<void> {
  const owners = await runtime.database.read.summarize(
    invoices,
    { provider: 'NATIVE', status: 'DRAFT', customerKey: { among: valuesOf(erasedCustomers, 'key') } },
    { by: 'customerKey' },
  );
  for (const { value: customerKey } of owners) {
    await runtime.database.write(async (tx) => {
      await lockCustomer(tx, customerKey);
      await eraseDrafts(runtime, tx, customerKey);
    });
  }
}

export const draftErasure: Module = {
  hooks: [customerErased.handledBy(eraseDrafts)],
  starters: [eraseEarlierDrafts],
};
