// The rules of a metered entitlement, applied tick by tick to the raw events. It shares no code with the engine.

/** Times are in ticks, and tick 0 is the entitlement's start. `call` is a fact's place in the story, if it has one. */
export function plainReplay({ period, allowance, keepsOverage, grants, resets, events }, now) {
  const own = { amount: allowance, min: allowance, max: allowance, priority: 1, from: 0, expires: Infinity };
  const all = [own, ...grants].map((grant, order) => ({
    voidCall: 0,
    ...grant,
    order,
    left: 0,
    isLive: false,
  }));
  const inBurnOrder = all.toSorted(
    (a, b) =>
      a.priority - b.priority || (a.expires === b.expires ? a.order - b.order : a.expires - b.expires),
  );
  const distinct = [
    ...new Map(events.toReversed().map((event) => [event.id, { call: 0, ...event }])).values(),
  ];
  let [anchor, usage, overage] = [0, 0, 0];

  function payOverage() {
    for (const grant of inBurnOrder) {
      const paid = Math.min(grant.left, overage);
      grant.left -= paid;
      overage -= paid;
    }
  }

  function use(events) {
    for (const { value } of events) {
      usage += value;
      overage += value;
      payOverage();
    }
  }

  function reset(tick, manual) {
    if (manual && !manual.retainAnchor) anchor = tick;
    for (const grant of all)
      if (grant.isLive) grant.left = Math.min(grant.max, Math.max(grant.min, grant.left));
    usage = 0;
    if (!(manual?.preserveOverage ?? keepsOverage)) overage = 0;
    payOverage();
  }

  const open = (grant) => Object.assign(grant, { left: grant.amount, isLive: true });
  const close = (grant) => Object.assign(grant, { left: 0, isLive: false, isOver: true });

  for (let tick = 0; tick <= now; tick++) {
    const used = distinct.filter(({ at }) => at === tick);
    // From the tick's first undated reset or void that follows usage, calls take effect in their order.
    const calls = [
      ...resets.filter(({ at }) => at === tick).map((manual) => [manual.call, () => reset(tick, manual)]),
      ...all.filter(({ voided }) => voided === tick).map((grant) => [grant.voidCall, () => close(grant)]),
    ];
    const firstUse = Math.min(...used.filter(({ value }) => value > 0).map(({ call }) => call));
    const firstTurn = Math.min(...calls.map(([call]) => call).filter((call) => call > firstUse));
    const late = all.filter(({ from, madeAt, call }) => from === tick && madeAt === tick && call > firstTurn);
    const turns = [
      ...calls.filter(([call]) => call >= firstTurn),
      ...late.map((grant) => [grant.call, () => open(grant), 'dated']),
    ].sort(([a], [b]) => a - b);

    for (const grant of all)
      if (tick >= grant.expires || (tick === grant.voided && grant.voidCall < firstTurn)) close(grant);
    const manual = resets.findLast(({ at, call = 0 }) => at === tick && call < firstTurn);
    if (manual || (tick - anchor) % period === 0) reset(tick, manual);
    for (const grant of all) {
      const recurs = grant.isLive && grant.every && (tick - grant.from) % grant.every === 0;
      if (!grant.isOver && !late.includes(grant) && (tick === grant.from || recurs)) open(grant);
    }
    payOverage();

    let counted = -1;
    for (const [turn, act, isDated] of turns) {
      if (!isDated) {
        use(used.filter(({ call }) => counted < call && call < turn));
        counted = turn;
      }
      act();
      payOverage();
    }
    use(used.filter(({ call }) => call > counted));
  }
  const balance = all.reduce((total, { left }) => total + left, 0);
  return { balance, usage, overage, grants: all.slice(1).map(({ left }) => left) };
}
