/**
 * A credit pool as its manual describes it, with nothing of the engine in it. It keeps every fact, and goes
 * through them all, one by one, for each answer. Credits are whole hundredths.
 */
export class PlainCredits {
  uses = [];
  packs = [];
  resets = [];
  holds = [];

  /** `costs` is the catalog's list of `{ from, calls, tokens }`, which goes on growing. */
  constructor(start, period, allowance, costs) {
    Object.assign(this, { start, period, allowance, costs });
  }

  costAt(feature, at) {
    return this.costs.findLast(({ from }) => from <= at)[feature];
  }

  use(feature, units, at) {
    this.uses.push({ feature, units, at });
  }

  covers(feature, units, now) {
    const { left, reserved } = this.stateAt(now);
    return left - reserved >= units * this.costAt(feature, now);
  }

  consume(feature, units, now) {
    const allowed = this.covers(feature, units, now);
    if (allowed) this.use(feature, units, now);
    return allowed;
  }

  /** Gives the hold, if it is allowed. */
  reserve(feature, units, now, lifetime) {
    if (!this.covers(feature, units, now)) return null;
    this.holds.push({
      feature,
      units,
      at: now,
      until: now + lifetime,
      credits: units * this.costAt(feature, now),
    });
    return this.holds.at(-1);
  }

  settle(hold, units, now) {
    this.holds = this.holds.filter((other) => other !== hold);
    this.use(
      hold.feature,
      units,
      this.covers(hold.feature, Math.min(units, hold.units), now) ? now : hold.at,
    );
  }

  stateAt(now) {
    const allowance = { left: 0, expiresAt: Infinity };
    let purses = [allowance];
    let [overage, used, units] = [0, 0, {}];
    const resets = [...this.resets];
    for (let at = this.start; at <= now; at += this.period) resets.push(at);

    // In the order in which they happen within one instant.
    const facts = [
      ...this.packs.map((pack) => [pack.expiresAt, () => (purses = purses.filter(({ id }) => id !== pack))]),
      ...resets.map((at) => [
        at,
        () => ([allowance.left, overage, used, units] = [this.allowance, 0, 0, {}]),
      ]),
      ...this.packs.map((pack) => [
        pack.at,
        () => purses.push({ id: pack, left: pack.credits, expiresAt: pack.expiresAt }),
      ]),
      ...this.uses.map((use) => [
        use.at,
        () => {
          const credits = use.units * this.costAt(use.feature, use.at);
          overage += credits;
          used += credits;
          units[use.feature] = (units[use.feature] ?? 0) + use.units;
        },
      ]),
    ];
    for (const [, happen] of facts.filter(([at]) => at <= now).sort(([left], [right]) => left - right)) {
      happen();
      for (const purse of purses.toSorted((left, right) => left.expiresAt - right.expiresAt || 0)) {
        const taken = Math.min(purse.left, overage);
        purse.left -= taken;
        overage -= taken;
      }
    }
    const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
    const reserved = total(this.holds.filter(({ until }) => until > now).map(({ credits }) => credits));
    return { left: total(purses.map(({ left }) => left)), reserved, overage, used, units };
  }

  /** What the API should say of the pool and of its features. */
  answersAt(now) {
    const { left, reserved, overage, used, units } = this.stateAt(now);
    const free = Math.max(0, left - reserved);
    const text = (hundredths) => String(hundredths / 100);
    const member = (feature) => {
      const balance = Math.floor(free / this.costAt(feature, now));
      return { hasAccess: balance > 0, balance: String(balance), usage: String(units[feature] ?? 0) };
    };
    return {
      credits: { balance: text(free), reserved: text(reserved), usage: text(used), overage: text(overage) },
      calls: member('calls'),
      tokens: member('tokens'),
    };
  }
}
