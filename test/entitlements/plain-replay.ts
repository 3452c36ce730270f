// The rules of a metered entitlement, applied tick by tick to the raw events. It shares no code with the engine.

/** Times are in ticks, and tick 0 is the entitlement's start. */
export function plainReplay({ period, allowance, keepsOverage, grants, resets, events }, now) {
  const own = { amount: allowance, min: allowance, max: allowance, priority: 1, from: 0, expires: Infinity };
  const all = [own, ...grants].map((grant, order) => ({ ...grant, order, left: 0, isLive: false }));
  const inBurnOrder = all.toSorted(
    (a, b) =>
      a.priority - b.priority || (a.expires === b.expires ? a.order - b.order : a.expires - b.expires),
  );
  const distinct = [...new Map(events.toReversed().map((event) => [event.id, event])).values()];
  let [anchor, usage, overage] = [0, 0, 0];

  function payOverage() {
    for (const grant of inBurnOrder) {
      const paid = Math.min(grant.left, overage);
      grant.left -= paid;
      overage -= paid;
    }
  }

  for (let tick = 0; tick <= now; tick++) {
    for (const grant of all)
      if (tick >= Math.min(grant.expires, grant.voided ?? Infinity))
        Object.assign(grant, { left: 0, isLive: false, isOver: true });

    const manual = resets.findLast(({ at }) => at === tick);
    if (manual || (tick - anchor) % period === 0) {
      if (manual && !manual.retainAnchor) anchor = tick;
      for (const grant of all)
        if (grant.isLive) grant.left = Math.min(grant.max, Math.max(grant.min, grant.left));
      usage = 0;
      if (!(manual?.preserveOverage ?? keepsOverage)) overage = 0;
      payOverage();
    }

    for (const grant of all) {
      const recurs = grant.isLive && grant.every && (tick - grant.from) % grant.every === 0;
      if (!grant.isOver && (tick === grant.from || recurs))
        Object.assign(grant, { left: grant.amount, isLive: true });
    }
    payOverage();

    for (const { value } of distinct.filter(({ at }) => at === tick)) {
      usage += value;
      overage += value;
      payOverage();
    }
  }
  const balance = all.reduce((total, { left }) => total + left, 0);
  return { balance, usage, overage, grants: all.slice(1).map(({ left }) => left) };
}
