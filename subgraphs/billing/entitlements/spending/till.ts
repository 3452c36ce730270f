import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { catalogOf } from '../../catalog/client.js';
import { lockCustomer } from '../../customers/save.js';
import { creditCostOf } from '../../usage/credit-pools/costs.js';
import { recordSpends, type Spend } from '../../usage/spend.js';
import { keepsOutOfPool } from '../engine/timeline.js';
import { evaluate } from '../evaluate.js';
import { lapsedAmong } from '../outside-pools.js';
import { readRows } from '../read.js';
import { saveForRecheck } from '../recheck.js';
import { recompute } from '../save.js';
import { type EntitlementKey, idOf, isBlank } from '../tables.js';
import { Account } from './account.js';
import { Purse } from './purse.js';

/** Reads the balances that a batch needs once, under their customers' locks, and writes them once when it closes. */
export class Till {
  private readonly purses = new Map<string, Purse>();
  private readonly accounts = new Map<string, Account>();
  private lapsed = new Set<string>();

  private constructor(
    private readonly runtime: Runtime,
    private readonly tx: Transaction,
    readonly catalog: Catalog,
  ) {}

  static async open(runtime: Runtime, tx: Transaction, keys: readonly EntitlementKey[]): Promise<Till> {
    await lockCustomer(tx, ...new Set(keys.map(({ customerKey }) => customerKey)));
    const till = new Till(runtime, tx, await catalogOf(runtime, tx));
    const pools = keys.flatMap(({ customerKey, featureKey }) => {
      const creditCost = creditCostOf(till.catalog, featureKey);
      return creditCost ? { customerKey, featureKey: creditCost.poolKey } : [];
    });
    await till.read([...new Map([...keys, ...pools].map((key) => [idOf(key), key])).values()]);
    const members = keys
      .filter(({ featureKey }) => till.catalog.poolOf(featureKey))
      .map((key) => till.purseOf(key));
    till.lapsed = await lapsedAmong(
      tx,
      members.filter(({ row }) => !isBlank(row)),
    );
    return till;
  }

  purseOf(key: EntitlementKey): Purse {
    const purse = this.purses.get(idOf(key));
    if (!purse) throw new Error(`The till was not opened for ${idOf(key)}.`);
    return purse;
  }

  accountOf(key: EntitlementKey): Account {
    const id = idOf(key);
    let account = this.accounts.get(id);
    if (!account) {
      const own = this.purseOf(key);
      const creditCost = own.value.sources.some(keepsOutOfPool)
        ? null
        : creditCostOf(this.catalog, key.featureKey);
      const pool = creditCost && {
        purse: this.purseOf({ customerKey: key.customerKey, featureKey: creditCost.poolKey }),
        creditCost,
      };
      this.accounts.set(id, (account = new Account(own, pool, this.lapsed.has(id))));
    }
    return account;
  }

  /** A purse knows only the present, so the customer's are written, and then read again with the spend in them. */
  async spendEarlier(spend: Spend): Promise<void> {
    const { customerKey, featureKey, creditCost } = spend;
    const purses = [...this.purses.values()].filter(({ row }) => row.customerKey === customerKey);
    for (const purse of purses.filter(({ keepsBalance }) => keepsBalance))
      if ([featureKey, creditCost?.poolKey].includes(purse.row.featureKey)) purse.isChanged = true;
    await this.write(purses, [spend]);
    await this.read(purses.map(({ row }) => row));
  }

  close(): Promise<void> {
    return this.write([...this.purses.values()], []);
  }

  private async read(keys: readonly EntitlementKey[]): Promise<void> {
    const { runtime, tx } = this;
    for (const evaluation of await evaluate(runtime, tx, await readRows(runtime, tx, keys))) {
      this.purses.set(idOf(evaluation.row), new Purse(evaluation));
      this.accounts.delete(idOf(evaluation.row));
    }
  }

  private async write(purses: readonly Purse[], earlier: readonly Spend[]): Promise<void> {
    const { runtime, tx, catalog } = this;
    const changed = purses.filter(({ isChanged }) => isChanged);
    for (const { row, at, holds, itemCount } of changed)
      await saveForRecheck(runtime, tx, { ...row, holds, itemCount, asOf: at });
    const present = purses.flatMap(({ row }) => this.accounts.get(idOf(row))?.unwritten() ?? []);
    await recordSpends(runtime, tx, catalog, [...present, ...earlier]);
    for (const { at } of earlier)
      for (const { row } of changed) if (at < row.checkpoint.at) await recompute(runtime, tx, row, at + 1);
  }
}
