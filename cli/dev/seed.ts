import type { Environment } from '../../platform/config/settings.js';
import { packageFile } from '../../platform/package-files.js';
import { settle } from '../../platform/work/settle.js';
import { providers } from '../../providers/registry.js';
import type { App } from '../app.js';
import { readCatalogFile } from '../catalog/file.js';
import { adminKey, remoteGraph } from '../connect.js';
import { sendWebhook } from '../webhooks.js';
import { sampleHistory } from './sample-history.js';
import { polarHistory, stripeHistory } from './sample-providers.js';
import { sampleUsage } from './sample-usage.js';
import {
  SeedApiKeyDocument,
  SeedCatalogDocument,
  SeedCustomerDocument,
  SeededKeysDocument,
  SeedGrantDocument,
  SeedServiceKeyDocument,
  SeedSubscriptionDocument,
  SeedUsageDocument,
} from './seed.generated.js';

const CATALOG_FILE = packageFile('examples/catalog.yaml');

const HISTORIES = new Map([
  ['CLERK', sampleHistory],
  ['STRIPE', stripeHistory],
  ['POLAR', polarHistory],
]);

/** Tollgraph invoices this company itself. */
const INVOICED_CUSTOMER = { key: 'juniper', name: 'Juniper Clinics', email: 'finance@juniper.example' };
const INVOICED_SUBSCRIPTION = {
  customerKey: INVOICED_CUSTOMER.key,
  planKey: 'team',
  idempotencyKey: 'sample',
};

const TOP_UP = {
  customerKey: 'org_lighthouse',
  featureKey: 'pages',
  amount: '500',
  idempotencyKey: 'sample',
};

/** Fills a new database through the public routes. It can run again after an interruption. */
export async function seed({ url, runtime }: App, environment: Environment): Promise<void> {
  const graph = remoteGraph(url, adminKey(environment));
  const now = runtime.clock.now();
  expectAccepted(await graph(SeedCatalogDocument, { document: readCatalogFile(CATALOG_FILE).document }));
  const connected = providers.filter(({ settings }) => environment[settings.webhookSecrets.variable]);
  for (const provider of connected) {
    for (const [index, payload] of (HISTORIES.get(provider.name)?.(now) ?? []).entries())
      await sendWebhook(url, environment, provider, JSON.stringify(payload), `msg_sample_${index}`);
  }
  expectAccepted(await graph(SeedCustomerDocument, { input: INVOICED_CUSTOMER }));
  expectAccepted(await graph(SeedSubscriptionDocument, { input: INVOICED_SUBSCRIPTION }));
  expectAccepted(await graph(SeedUsageDocument, { events: sampleUsage(now) }));
  await settle(runtime);
  expectAccepted(await graph(SeedGrantDocument, { input: TOP_UP }));

  const { serviceKeys, apiKeys } = await graph(SeededKeysDocument, {});
  if (serviceKeys.nodes.length === 0) expectAccepted(await graph(SeedServiceKeyDocument, {}));
  if (apiKeys.nodes.length === 0) expectAccepted(await graph(SeedApiKeyDocument, {}));
}

function expectAccepted({ result }: { result: { userErrors: { message: string }[] } }): void {
  const problems = result.userErrors.map(({ message }) => message);
  if (problems.length > 0) throw new Error(`The sample data was refused. ${problems.join(' ')}`);
}
