import type { Environment } from '../../platform/config/settings.js';
import { settle } from '../../platform/work/settle.js';
import { clerk } from '../../providers/clerk/index.js';
import type { App } from '../app.js';
import { sendWebhook } from '../webhooks.js';
import { sampleHistory } from './sample-history.js';

/** Fills a new database through the public routes. It can run again after an interruption. */
export async function seed({ url, runtime }: App, environment: Environment): Promise<void> {
  for (const [index, payload] of sampleHistory(runtime.clock.now()).entries()) {
    await sendWebhook(url, environment, clerk, JSON.stringify(payload), `msg_sample_${index}`);
  }
  await settle(runtime);
}
