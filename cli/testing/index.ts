import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { addDuration, parseDuration, SECOND } from '../../platform/time/duration.js';
import { formatInstant, type Instant, parseInstant } from '../../platform/time/instant.js';
import { advanceClock, settle } from '../../platform/work/settle.js';
import { type CatalogFile, parseCatalogFile, readCatalogFile } from '../catalog/file.js';
import { describeProblems } from '../catalog/report.js';
import { DeliveryOutcomeDocument } from '../commands/send.generated.js';
import { adminKey, remoteGraph } from '../connect.js';
import { refuseLiveKeys } from '../dev/live-keys.js';
import { type Sandbox, startSandbox } from '../dev/sandbox.js';
import { newDevState, sandboxEnvironment } from '../dev/state.js';
import { mintToken } from '../dev/tokens.js';
import { sendWebhook } from '../webhooks.js';
import type { Catalog, StartOptions, Tollgraph } from './api.js';
import { payCheckout, providerCalled, purchase } from './purchases.js';

export async function startTollgraph(options: StartOptions = {}): Promise<Tollgraph> {
  const { catalog, port = 0, settings, now = new Date(Math.floor(Date.now() / SECOND) * SECOND) } = options;
  const own = {
    PORT: String(port),
    TOLLGRAPH_LOG_LEVEL: 'error',
    ...(now !== 'real' && { TOLLGRAPH_TEST_CLOCK: formatInstant(instantOf(now)) }),
    ...settings,
  };
  refuseLiveKeys(own, '`settings`');
  const state = await newDevState();
  const folder = mkdtempSync(join(tmpdir(), 'tollgraph-'));
  let sandbox: Sandbox | undefined;
  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> =>
    (stopping ??= Promise.resolve(sandbox?.stop()).finally(() =>
      rmSync(folder, { recursive: true, force: true }),
    ));
  try {
    sandbox = await startSandbox(sandboxEnvironment(state, folder, own), state.signingKey, folder);
    const tollgraph = { ...controlsOf(sandbox), stop };
    if (catalog !== undefined) await tollgraph.applyCatalog(catalog);
    return tollgraph;
  } catch (error) {
    await stop();
    throw error;
  }
}

function controlsOf(sandbox: Sandbox): Omit<Tollgraph, 'stop'> {
  const { url, runtime, environment } = sandbox;
  const key = adminKey(environment);
  return {
    url,
    adminKey: key,
    async applyCatalog(catalog) {
      const { name, file } = catalogFileOf(catalog);
      const { problems } = await sandbox.applyCatalog(file);
      if (problems.length > 0) throw new Error(describeProblems(name, problems));
    },
    token: (options) => mintToken(sandbox.issuer, options),
    graphql: (operation, variables = {}, token = key) => remoteGraph(url, token)(operation, variables),
    purchase: (options) => purchase(sandbox, options),
    payCheckout: (checkoutUrl) => payCheckout(sandbox, checkoutUrl),
    async sendWebhook(provider, payload) {
      const body = typeof payload === 'string' ? payload : JSON.stringify(payload);
      const { id } = await sendWebhook(url, environment, providerCalled(provider), body);
      await settle(runtime);
      const { webhookDelivery } = await remoteGraph(url, key)(DeliveryOutcomeDocument, { id });
      if (webhookDelivery?.status === 'FAILED')
        throw new Error(`The webhook was stored, and can't be applied. ${webhookDelivery.error}`);
    },
    now: () => new Date(runtime.clock.now()),
    advanceClock: (to) => advance(sandbox, to),
    async settle() {
      await sandbox.shop.catchUp();
      await settle(runtime);
    },
  };
}

function catalogFileOf(catalog: Catalog): { name: string; file: CatalogFile } {
  const path = catalog instanceof URL ? fileURLToPath(catalog) : catalog;
  if (typeof path === 'string') return { name: path, file: readCatalogFile(path) };
  return { name: 'catalog', file: parseCatalogFile(JSON.stringify(catalog), 'catalog') };
}

function instantOf(time: Date | string): Instant {
  const instant = typeof time === 'string' ? parseInstant(time) : Number(time);
  if (instant !== null && !Number.isNaN(instant)) return instant;
  throw new Error(`"${String(time)}" is not a time. Write one like 2030-01-01T00:00:00Z.`);
}

/** It stops at the end of each period, so that a provider's renewal comes in its turn. */
async function advance({ runtime, shop }: Sandbox, to: Date | string): Promise<void> {
  const { clock } = runtime;
  if (!clock.isFrozen) throw new Error("This instance runs on real time. Start it without `now: 'real'`.");
  const duration = typeof to === 'string' ? parseDuration(to) : null;
  const target = duration === null ? instantOf(to) : addDuration(clock.now(), duration);
  if (target < clock.now())
    throw new Error(`The clock only moves forward, and it stands at ${formatInstant(clock.now())}.`);
  do {
    await advanceClock(runtime, Math.min(target, shop.nextDue()));
    await shop.catchUp();
  } while (clock.now() < target);
  await settle(runtime);
}
