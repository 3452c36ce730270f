import { afterAll, beforeAll, expect, test } from 'vitest';
import { HOUR } from '../../platform/time/duration.js';
import { setEntitlementSources } from '../../subgraphs/billing/entitlements/sources/save.js';
import { NOW } from '../support/server.js';
import { entitlementOf, GRANT, startWithCatalog } from './support.js';

let server;
beforeAll(async () => void (server = await startWithCatalog()));
afterAll(() => server.stop());

/** Does what the mirror does with a provider's benefit grant or meter. */
function report(id, { customerKey, featureKey }, ...sources) {
  const runtime = server.runtimeOf('billing');
  const dated = sources.map((source) => ({ featureKey, from: 0, to: null, ...source }));
  return runtime.database.write((tx) =>
    setEntitlementSources(runtime, tx, { id, provider: 'POLAR', customerKey }, dated),
  );
}

const meter = (usage, balance) => ({ kind: 'PROVIDER_METER', terms: { type: 'REPORTED', usage, balance } });

test("a benefit counts at once, needs no catalog feature, and moves with its account's link", async () => {
  const [placeholder, linked] = [entitlementOf(server, 'discord'), entitlementOf(server, 'discord')];
  const benefit = { kind: 'BENEFIT', terms: { type: 'BOOLEAN' }, from: NOW + HOUR };
  await report('polar:grant', placeholder, benefit);
  expect(await placeholder.read('hasAccess feature { key } sources { kind provider }')).toEqual({
    hasAccess: true,
    feature: null,
    sources: [{ kind: 'BENEFIT', provider: 'POLAR' }],
  });

  await report('polar:grant', linked, benefit);
  await report('polar:grant', linked, benefit);
  await report('polar:grant', linked);
  for (const holder of [placeholder, linked])
    expect(await holder.events()).toEqual(['entitlement.access_gained', 'entitlement.access_lost']);
});

test("a provider's balance is shown as reported, and is never spent or topped up here", async () => {
  const tokens = entitlementOf(server);
  await report('polar:account', tokens, meter('30', '70'));
  expect(await tokens.read()).toMatchObject({ type: 'METERED', hasAccess: true, balance: '70', usage: '30' });
  expect(await tokens.consume(1)).toMatchObject({ allowed: false });
  expect(await tokens.refusal(GRANT, { amount: 1 })).toEqual(['INVALID featureKey']);

  await report('polar:account', tokens, meter('110', '-10'));
  expect(await tokens.read('hasAccess balance overage totalAvailable')).toEqual({
    hasAccess: false,
    balance: '0',
    overage: '10',
    totalAvailable: '100',
  });
});
