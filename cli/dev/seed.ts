import type { Environment } from '../../platform/config/settings.js';
import { packageFile } from '../../platform/package-files.js';
import { settle } from '../../platform/work/settle.js';
import { clerk } from '../../providers/clerk/index.js';
import type { App } from '../app.js';
import { readCatalogFile } from '../catalog/file.js';
import { adminKey, remoteGraph } from '../connect.js';
import { sendWebhook } from '../webhooks.js';
import { sampleHistory } from './sample-history.js';
import { sampleUsage } from './sample-usage.js';
import { SeedCatalogDocument, SeedGrantDocument, SeedUsageDocument } from './seed.generated.js';

const CATALOG_FILE = packageFile('examples/catalog.yaml');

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
  for (const [index, payload] of sampleHistory(now).entries()) {
    await sendWebhook(url, environment, clerk, JSON.stringify(payload), `msg_sample_${index}`);
  }
  expectAccepted(await graph(SeedUsageDocument, { events: sampleUsage(now) }));
  await settle(runtime);
  expectAccepted(await graph(SeedGrantDocument, { input: TOP_UP }));
}

function expectAccepted({ result }: { result: { userErrors: { message: string }[] } }): void {
  const problems = result.userErrors.map(({ message }) => message);
  if (problems.length > 0) throw new Error(`The sample data was refused. ${problems.join(' ')}`);
}
