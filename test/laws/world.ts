import { Decimal, sum, ZERO } from '../../platform/money/decimal.js';
import { parseInput } from '../../platform/pricing/document/input.js';
import { readAddon, readPlan } from '../../platform/pricing/document/read-plan.js';
import { allowancesAt, sourcesOf, usesOf } from '../../subgraphs/billing/contracts/engine/allowances.js';
import { endOf, openContract } from '../../subgraphs/billing/contracts/engine/contract.js';
import { duesOf, unsettledSince } from '../../subgraphs/billing/contracts/engine/dues.js';
import { applyEdits } from '../../subgraphs/billing/contracts/engine/edits.js';
import { quantityAt } from '../../subgraphs/billing/contracts/engine/items.js';
import { withInvoice } from '../../subgraphs/billing/contracts/engine/ledger.js';
import * as moves from '../../subgraphs/billing/contracts/engine/moves.js';
import { phaseAt } from '../../subgraphs/billing/contracts/engine/periods.js';
import { termEnd } from '../../subgraphs/billing/contracts/engine/term.js';
import { withEarlier } from '../../subgraphs/billing/contracts/renewal/gather.js';
import { boundaryAfter } from '../../subgraphs/billing/contracts/renewal/position.js';
import { NO_BALANCES } from '../../subgraphs/billing/entitlements/engine/burn-down.js';
import { allowanceIn, uncoveredIn } from '../../subgraphs/billing/entitlements/engine/coverage.js';
import { isUsedUp, Replay } from '../../subgraphs/billing/entitlements/engine/replay.js';
import { totalOf } from '../../subgraphs/billing/entitlements/engine/value.js';
import { sourcesOf as datedSources } from '../../subgraphs/billing/entitlements/sources/stored.js';
import { netOf } from '../../subgraphs/billing/invoicing/lines.js';
import { keepingAll } from '../../subgraphs/billing/contracts/engine/kept.js';

const AGGREGATE = {
  SUM: (values) => values.reduce((total, value) => total + value, 0),
  MAX: (values) => Math.max(0, ...values),
  LATEST: (values) => values.at(-1) ?? 0,
  UNIQUE_COUNT: (values) => new Set(values).size,
};

/**
 * One customer on the pure engines, with its contracts, ledgers and usage in memory. A move that the API
 * would refuse does nothing and gives false. `api.test.ts` holds it to the answers of a real server.
 */
export class World {
  contracts = [];
  events = [];
  lines = [];
  ledgers = new Map();
  reopenedFrom = Infinity;

  constructor({ plans, addons = [], aggregation = 'SUM', billsFullPeriod = false }, now) {
    this.plans = plans.map((plan) => ({ ...parseInput(plan, [], readPlan), id: plan.key, version: 1 }));
    this.addons = addons.map((addon) => parseInput(addon, [], readAddon));
    Object.assign(this, { aggregation, billsFullPeriod, now, billedThrough: now });
  }

  get current() {
    return this.contracts.find((contract) => contract.startsAt <= this.now && this.now < endOf(contract));
  }

  get running() {
    return this.current?.endsAt === null ? this.current : undefined;
  }

  /** All lines whose name passes, added up. */
  billed(pattern = /./) {
    return sum(this.lines.filter(({ name }) => pattern.test(name)).map(netOf));
  }

  use(units, time = this.now) {
    this.events = [...this.events, { time, units }].sort((left, right) => left.time - right.time);
    if (time < this.billedThrough) this.reopenedFrom = Math.min(this.reopenedFrom, time);
  }

  balance() {
    const { closing } = this.replay(this.now).at(-1);
    return closing.periodStart === null ? 0 : totalOf(closing.remaining).toNumber();
  }

  async waitUntil(time) {
    for (let at; (at = boundaryAfter(this.contracts, this.billedThrough)) !== null && at <= time;)
      await this.bill((this.now = at));
    this.now = time;
    if (boundaryAfter(this.contracts, time) === null && this.reopenedFrom < Infinity) await this.bill(time);
  }

  subscribe(planKey, { isOwn }) {
    if (this.contracts.some((contract) => endOf(contract) > this.now)) return false;
    const last = this.contracts.at(-1);
    const opened = this.open(planKey, isOwn, { startsAt: this.now, anchor: this.now });
    return this.save(this.now, last ? moves.returned(last, opened) : opened);
  }

  change(planKey, { isOwn, isLater, keepAddons = false }) {
    const held = this.running;
    if (!held || held.plan.key === planKey) return false;
    const at = isLater ? termEnd(held, this.now) : this.now;
    const opened = this.open(planKey, isOwn, { startsAt: at, anchor: held.anchor }, held);
    return this.save(at, ...moves.changed(held, opened, this.leaving(at, isOwn), keepAddons));
  }

  /** To a later version with the same terms. */
  migrate({ isLater }) {
    const held = this.running;
    if (!held) return false;
    const at = isLater ? termEnd(held, this.now) : this.now;
    const phase = phaseAt(held, at);
    const opening = { startsAt: at, anchor: held.anchor, phasesFrom: held.phasesFrom };
    const opened = this.open(held.plan.key, false, opening, held, phase);
    return this.save(at, ...moves.changed(held, opened, this.leaving(at, false), true));
  }

  /** Replaces an item by the same card of a plan. */
  edit(planKey, cardKey) {
    const held = this.running;
    const card = this.plan(planKey)
      .phases.at(-1)
      .rateCards.find(({ key }) => key === cardKey);
    if (!held || !card || held.addons.length > 0) return false;
    const edit = { type: 'addItem', phaseKey: phaseAt(held, this.now).key, card };
    return this.save(this.now, applyEdits(held, [edit], { now: this.now, at: this.now }, []));
  }

  setAddon(addonKey, quantity, { isOwn, isLater }) {
    const held = this.running;
    if (!held) return false;
    const addon = this.addons.find(({ key }) => key === addonKey);
    const isFewer = quantity < this.quantityOf(addonKey);
    const at = isLater
      ? termEnd(held, this.now, isFewer ? addon.rateCards.map(({ key }) => key) : [])
      : this.now;
    const after = moves.withAddon(held, addon, quantity, at);
    if (isFewer && !isLater && isOwn && this.billsFullPeriod)
      return this.save(at, keepingAll(held, after, at));
    const spent = usesOf(isFewer && !isLater ? this.limiting(isOwn) : [], allowancesAt(after, this.now));
    return this.save(at, moves.withSpentAddonKept(held, after, addonKey, this.now, spent));
  }

  cancel({ isOwn, isLater }) {
    const held = this.running;
    if (!held) return false;
    const at = isLater ? termEnd(held, this.now) : this.now;
    return this.save(at, moves.canceled(held, this.leaving(at, isOwn)));
  }

  invoiceNow() {
    return this.bill(this.now, { progressiveThrough: this.now });
  }

  quantityOf(addonKey) {
    const purchase = this.current?.addons.find(({ addon }) => addon.key === addonKey);
    return purchase ? quantityAt(purchase, this.now) : 0;
  }

  /** What rating the whole history afresh would bill beyond what was. */
  async unbilled() {
    const reckoning = { at: this.billedThrough, since: 0, meters: this.meters, awaitsUsage: false };
    const { lines } = await duesOf(this.contracts, [...this.ledgers.values()], reckoning);
    return lines.filter((line) => !netOf(line).isZero());
  }

  plan(planKey) {
    return this.plans.find(({ key }) => key === planKey);
  }

  open(planKey, isOwn, dates, leaves = null, begun = undefined) {
    const plan = this.plan(planKey);
    const id = `s${String(this.contracts.length).padStart(3, '0')}`;
    const opening = {
      id,
      customerKey: 'acme',
      plan,
      createdAt: this.now,
      phasesFrom: dates.startsAt,
      ...dates,
    };
    const startingIn = (key) =>
      openContract(
        plan,
        opening,
        Math.max(
          0,
          plan.phases.findIndex((phase) => phase.key === key),
        ),
        begun?.startsAfter,
      );
    if (!isOwn) return startingIn(begun?.key);
    const earlier = this.contracts.filter((contract) => contract.plan.key === planKey);
    return { ...startingIn(moves.startingPhaseFor(startingIn(), earlier, leaves)), isOwnChoice: true };
  }

  leaving(at, isOwn) {
    return {
      now: this.now,
      at,
      billsFullPeriod: this.billsFullPeriod,
      allowances: usesOf(this.limiting(isOwn)),
    };
  }

  limiting(isOwn) {
    const { current, now } = this;
    if (current.proRatingConfig.creditMode !== 'TIME_OR_QUOTA' && !(isOwn && isUsedUp(this.aggregation)))
      return [];
    return allowancesAt(current, now).map((allowance) => {
      const source = this.sources().findLast(({ ownerId, from }) => ownerId === current.id && from <= now);
      return { ...allowance, ...allowanceIn(this.replay(now, [allowance.since]), source, allowance.since) };
    });
  }

  async save(at, ...saved) {
    for (const contract of saved) {
      const index = this.contracts.findIndex(({ id }) => id === contract.id);
      this.contracts[index < 0 ? this.contracts.length : index] = contract;
    }
    if (at <= this.now) await this.bill(this.now);
    return true;
  }

  /** Reads only the contracts that a server would. */
  async bill(at, occasion = {}) {
    const endingFrom = (instant) => this.contracts.filter((contract) => endOf(contract) >= instant);
    const reader = {
      find: async (_, { endsAt }) => endingFrom(endsAt.gte).map((contract) => ({ contract })),
    };
    const held = endingFrom(Math.min(this.billedThrough, this.reopenedFrom));
    const since = Math.min(
      this.reopenedFrom,
      ...held.map((each) => unsettledSince(each, this.billedThrough)),
    );
    const reckoning = { at, since, meters: this.meters, awaitsUsage: false, ...occasion };
    const dues = await duesOf(await withEarlier(reader, held, since), [...this.ledgers.values()], reckoning);
    for (const ledger of dues.ledgers)
      this.ledgers.set(ledger.id, withInvoice(ledger, `invoice ${this.lines.length}`));
    this.lines.push(...dues.lines);
    Object.assign(this, { billedThrough: at, reopenedFrom: Infinity });
  }

  measure({ from, to }) {
    const within = this.events.filter(({ time }) => from <= time && time < to);
    return new Decimal(AGGREGATE[this.aggregation](within.map(({ units }) => units)));
  }

  meters = {
    aggregationOf: () => this.aggregation,
    measure: async (_, spans) => spans.map((span) => this.measure(span)),
    uncovered: async (_, spans, through) =>
      uncoveredIn(
        this.replay(
          through,
          spans.flatMap(({ from, to }) => [from, to]),
        ),
        spans,
      ),
  };

  sources() {
    return this.contracts.flatMap((contract) =>
      datedSources({ id: contract.id, provider: 'NATIVE', sources: sourcesOf(contract), lapsesAt: null }),
    );
  }

  replay(through, cuts = []) {
    const timeline = { sources: this.sources(), grants: [], resets: [] };
    const replay = new Replay(timeline, NO_BALANCES, this.aggregation, through, cuts);
    return replay.run(replay.spans.map((span) => (span ? this.measure(span) : ZERO))).segments;
  }
}
