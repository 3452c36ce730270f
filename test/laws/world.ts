import { Decimal, sum, ZERO } from '../../platform/money/decimal.js';
import { parseInput } from '../../platform/pricing/document/input.js';
import { readCoupon } from '../../platform/pricing/document/read-coupon.js';
import { readAddon, readPlan } from '../../platform/pricing/document/read-plan.js';
import {
  allowancesAt,
  freeUnitsIn,
  sourcesOf,
  usesOf,
} from '../../subgraphs/billing/contracts/engine/allowances.js';
import { cardsOf, endOf, openContract } from '../../subgraphs/billing/contracts/engine/contract.js';
import {
  coversContract,
  heldCoupon,
  withCoupon,
  withoutCoupon,
} from '../../subgraphs/billing/contracts/engine/coupons.js';
import { duesOf, unsettledSince } from '../../subgraphs/billing/contracts/engine/dues.js';
import { applyEdits } from '../../subgraphs/billing/contracts/engine/edits.js';
import { migratedFrom } from '../../subgraphs/billing/contracts/engine/handover.js';
import { quantityAt } from '../../subgraphs/billing/contracts/engine/items.js';
import { withInvoice } from '../../subgraphs/billing/contracts/engine/ledger.js';
import * as moves from '../../subgraphs/billing/contracts/engine/moves.js';
import { phaseAt } from '../../subgraphs/billing/contracts/engine/periods.js';
import {
  mostSeatsFrom,
  offersSeats,
  seatsAt,
  withQuantity,
} from '../../subgraphs/billing/contracts/engine/seats.js';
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
  redeemed = new Set();
  /** The `quantity` and `couponCode` that the last start or change could be given. */
  extras = {};

  constructor({ plans, addons = [], coupons = [], aggregation = 'SUM', billsFullPeriod = false }, now) {
    this.plans = plans.map((plan) => ({ ...parseInput(plan, [], readPlan), id: plan.key, version: 1 }));
    this.addons = addons.map((addon) => parseInput(addon, [], readAddon));
    this.coupons = coupons.map((coupon) => parseInput(coupon, [], readCoupon));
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

  /** The same before coupons. */
  charged(pattern = /./) {
    const details = this.lines.filter(({ name }) => pattern.test(name)).flatMap((line) => line.details);
    return netOf({ details: details.filter(({ couponCode }) => !couponCode) });
  }

  /** What a coupon has taken off, less what credits took back. */
  discount(code) {
    const details = this.lines.flatMap((line) => line.details);
    return netOf({ details: details.filter(({ couponCode }) => couponCode === code) }).negated();
  }

  get seats() {
    return this.current ? seatsAt(this.current, this.now) : 0;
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

  subscribe(planKey, { isOwn, seats, code }) {
    if (this.contracts.some((contract) => endOf(contract) > this.now)) return false;
    const last = this.contracts.at(-1);
    const plain = this.open(planKey, isOwn, { startsAt: this.now, anchor: this.now });
    const opened = withQuantity(this.withExtras(plain, seats, code), this.extras.quantity ?? 1, this.now);
    return this.save(this.now, last ? moves.returned(last, opened) : opened);
  }

  async change(planKey, { isOwn, isLater, keepAddons = false, seats, code }) {
    const held = this.running;
    if (!held || held.plan.key === planKey) return false;
    const at = isLater ? termEnd(held, this.now) : this.now;
    const plain = this.open(planKey, isOwn, { startsAt: at, anchor: held.anchor }, held);
    const opened = this.withExtras(plain, seats, code);
    return this.save(
      at,
      ...moves.changed(held, opened, await this.leaving(at, isOwn), keepAddons, this.extras.quantity),
    );
  }

  /** To a later version with the same terms. */
  async migrate({ isLater }) {
    const held = this.running;
    if (!held) return false;
    const at = isLater ? termEnd(held, this.now) : this.now;
    const phase = phaseAt(held, at);
    const opening = { startsAt: at, anchor: held.anchor, phasesFrom: held.phasesFrom };
    const opened = this.open(held.plan.key, false, opening, held, phase);
    if (!offersSeats(opened) && mostSeatsFrom(held, at) > 1) return false;
    return this.save(at, ...moves.changed(held, opened, await this.leaving(at, false), true));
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

  async setAddon(addonKey, quantity, { isOwn, isLater }) {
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
    const spent = usesOf(
      isFewer && !isLater ? await this.limiting(isOwn) : [],
      allowancesAt(after, this.now),
    );
    return this.save(at, moves.withSpentAddonKept(held, after, addonKey, this.now, spent));
  }

  async setSeats(quantity, { isOwn, isLater }) {
    const held = this.running;
    if (!held || !offersSeats(held)) return false;
    const isFewer = quantity < this.seats;
    const keys = cardsOf(held).flatMap(({ key, perSeat }) => (perSeat && isFewer ? key : []));
    const at = isLater ? termEnd(held, this.now, keys) : this.now;
    const after = withQuantity(held, quantity, at);
    if (!isFewer || isLater) return this.save(at, after);
    if (this.billsFullPeriod) return this.save(at, keepingAll(held, after, at));
    const spent = usesOf(await this.limiting(isOwn), allowancesAt(after, at));
    return this.save(at, moves.withSpentSeatsKept(held, after, at, spent));
  }

  redeem(code) {
    const held = this.running;
    const coupon = held && this.take(code, held);
    if (!coupon) return false;
    const at = termEnd(held, this.now);
    return this.save(at, withCoupon(held, coupon, at));
  }

  removeCoupon() {
    const held = this.running;
    return Boolean(held && heldCoupon(held, this.now)) && this.save(Infinity, withoutCoupon(held, this.now));
  }

  /** Leaves out the seats or the code that the API would refuse. */
  withExtras(opened, seats, code) {
    const coupon = this.take(code, opened);
    this.extras = { quantity: offersSeats(opened) ? seats : undefined, couponCode: coupon?.code };
    return coupon ? withCoupon(opened, coupon, opened.startsAt) : opened;
  }

  take(code, contract) {
    const coupon = this.coupons.find((each) => each.code === code);
    if (!coupon || this.redeemed.has(code) || !coversContract(coupon, contract)) return undefined;
    this.redeemed.add(code);
    return coupon;
  }

  async cancel({ isOwn, isLater }) {
    const held = this.running;
    if (!held) return false;
    const at = isLater ? termEnd(held, this.now) : this.now;
    return this.save(at, moves.canceled(held, await this.leaving(at, isOwn)));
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

  async leaving(at, isOwn) {
    return {
      now: this.now,
      at,
      billsFullPeriod: this.billsFullPeriod,
      allowances: usesOf(await this.limiting(isOwn)),
    };
  }

  async limiting(isOwn) {
    const { current, now } = this;
    if (current.proRatingConfig.creditMode !== 'TIME_OR_QUOTA' && !(isOwn && isUsedUp(this.aggregation)))
      return [];
    const found = [];
    for (const allowance of allowancesAt(current, now, migratedFrom(current, this.contracts, now))) {
      if (allowance.isFreeUnits && !isUsedUp(this.aggregation)) continue;
      const source = this.sources().findLast(({ ownerId, from }) => ownerId === current.id && from <= now);
      const state = allowance.isFreeUnits
        ? await freeUnitsIn(current, allowance, this.meters.measure, now)
        : allowanceIn(this.replay(now, [allowance.since]), source, allowance.since);
      found.push({ ...allowance, ...state });
    }
    return found;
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
