import { setTimeout as sleep } from 'node:timers/promises';
import { Argument, type Command } from 'commander';
import { messageOf } from '../../platform/errors.js';
import { findProvider, providers } from '../../providers/registry.js';
import type { Provider } from '../../providers/provider.js';
import { type Graph, remoteGraph, serverUrl, type TargetOptions, withTargetOptions } from '../connect.js';
import { commandEnvironment } from '../environment.js';
import { readTextFile } from '../files.js';
import { EXIT_FAILURE, print, printJson } from '../output.js';
import { sendWebhook } from '../webhooks.js';
import { DeliveryOutcomeDocument, type DeliveryOutcomeQuery } from './send.generated.js';

interface SendOptions extends TargetOptions {
  id?: string;
  json?: boolean;
}

export function registerSend(program: Command): void {
  withTargetOptions(program.command('send'))
    .description('Sign a payload as its provider would, and post it to the webhook route.')
    .addArgument(new Argument('<provider>').choices(providers.map(({ name }) => name.toLowerCase())))
    .argument('<file>', 'a JSON file with the body of the webhook')
    .option('--id <id>', 'the message id, for providers that send it in a header (default: a new one)')
    .option('--json', 'print the result as JSON')
    .action(send);
}

async function send(providerName: string, file: string, options: SendOptions): Promise<void> {
  const body = readTextFile(file);
  try {
    JSON.parse(body);
  } catch (error) {
    throw new Error(`${file} is not valid JSON: ${messageOf(error)}`, { cause: error });
  }
  const environment = commandEnvironment(options);
  const url = serverUrl(environment, options);
  const sent = await sendWebhook(url, environment, findProvider(providerName) as Provider, body, options.id);
  const key = environment.TOLLGRAPH_ADMIN_KEY;
  const outcome = key ? await outcomeOf(remoteGraph(url, key), sent.id) : null;

  if (options.json) printJson({ ...sent, ...outcome });
  else {
    const result = outcome ? `${outcome.type ?? 'It'} is ${outcome.status}. ${outcome.error ?? ''}` : '';
    print(`${sent.duplicate ? 'Already stored' : 'Stored'} as delivery ${sent.id}. ${result}`.trimEnd());
  }
  if (outcome?.status === 'FAILED') process.exitCode = EXIT_FAILURE;
}

async function outcomeOf(graph: Graph, id: string): Promise<DeliveryOutcomeQuery['webhookDelivery']> {
  for (let tries = 1; ; tries++) {
    const { webhookDelivery } = await graph(DeliveryOutcomeDocument, { id });
    if (webhookDelivery?.status !== 'PENDING' || tries === 50) return webhookDelivery;
    await sleep(100);
  }
}
