import { isPresent } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { Decimal, type DecimalText, ZERO } from '../../../../platform/money/decimal.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { catalogOf } from '../../catalog/client.js';
import { lockCustomer } from '../../customers/save.js';
import { type CreditCost, creditCostOf } from '../../usage/credit-pools/costs.js';
import { recordSpends, type Spend } from '../../usage/spend.js';
import { memberValue } from '../engine/member-value.js';
import type { EntitlementValue } from '../engine/value.js';
import { evaluate } from '../evaluate.js';
import { readRows } from '../read.js';
import { saveForRecheck } from '../recheck.js';
import { recompute } from '../save.js';
import { type EntitlementKey, idOf } from '../tables.js';
import { Purse } from './purse.js';

/** What a customer may spend of one feature, in that feature's units, whichever purse pays for it. */
export class Account {
  /** The feature's credit pool if the customer has that, else its own purse. */
  readonly payer: Purse;
  /** What has been spent and is not yet written. */
  private spent = ZERO;

  constructor(
    private readonly own: Purse,
    private readonly pool: Purse | null,
    readonly creditCost: CreditCost | null,
  ) {
    this.payer = pool && pool.value.type !== null ? pool : own;
  }

  value(): EntitlementValue {
    const { own, payer, creditCost } = this;
    return creditCost && payer !== own ? memberValue(payer.value, own.row.featureKey, creditCost) : own.value;
  }

  /** In the payer's units. */
  priceOf(amount: Decimal | DecimalText): Decimal {
    const { own, payer, creditCost } = this;
    return creditCost && payer !== own ? new Decimal(amount).times(creditCost.cost) : new Decimal(amount);
  }

  covers(amount: Decimal | DecimalText): boolean {
    return this.payer.covers(this.priceOf(amount));
  }

  /** It is usage of both the feature and its credit pool, whichever of them has decided. */
  spend(amount: DecimalText): void {
    const { own, pool, payer, creditCost } = this;
    this.spent = this.spent.plus(amount);
    if (own === payer || keepsBalance(own)) own.spend(new Decimal(amount));
    if (pool && creditCost && (pool === payer || keepsBalance(pool)))
      pool.spend(new Decimal(amount).times(creditCost.cost), { featureKey: own.row.featureKey, amount });
  }

  unwritten(): Spend | null {
    const { own, payer, creditCost, spent } = this;
    const { customerKey, featureKey } = own.row;
    return spent.isZero()
      ? null
      : { customerKey, featureKey, amount: spent.toFixed(), at: payer.at, creditCost };
  }
}

function keepsBalance({ row }: Purse): boolean {
  return row.meterSlug !== null;
}

/** Reads the balances that a batch needs once, under their customers' locks, and writes them once when it closes. */
export class Till {
  private readonly purses = new Map<string, Purse>();
  private readonly accounts = new Map<string, Account>();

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
      const creditCost = creditCostOf(this.catalog, key.featureKey);
      const pool =
        creditCost && this.purseOf({ customerKey: key.customerKey, featureKey: creditCost.poolKey });
      this.accounts.set(id, (account = new Account(this.purseOf(key), pool, creditCost)));
    }
    return account;
  }

  /** A purse knows only the present, so the customer's are written, and then read again with the spend in them. */
  async spendEarlier(spend: Spend): Promise<void> {
    const { customerKey, featureKey, creditCost } = spend;
    const purses = [...this.purses.values()].filter(({ row }) => row.customerKey === customerKey);
    for (const purse of purses.filter(keepsBalance))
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
    const present = purses.map(({ row }) => this.accounts.get(idOf(row))?.unwritten()).filter(isPresent);
    await recordSpends(runtime, tx, catalog, [...present, ...earlier]);
    for (const { at } of earlier)
      for (const { row } of changed) if (at < row.checkpoint.at) await recompute(runtime, tx, row, at + 1);
  }
}
