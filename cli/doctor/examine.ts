import { REMOTE_NAMES, subgraphAddresses } from '../../gateway/federation/settings.js';
import { foreignSettings } from '../../gateway/foreign/settings.js';
import { foreignSubgraphsIn } from '../../gateway/foreign/supergraph-file.js';
import { gatewaySettings, httpSettings, listenSettings } from '../../gateway/settings.js';
import { coreSettings } from '../../platform/config/core.js';
import { type Environment, Settings } from '../../platform/config/settings.js';
import { isJsonObject } from '../../platform/json.js';
import { gather } from '../../platform/subgraph/module.js';
import { providers } from '../../providers/registry.js';
import { modules } from '../app.js';
import { type Graph, withLocalGraph } from '../connect.js';
import { envFileWarnings } from '../env-file.js';
import { tokenWarning, unknownNameWarnings } from '../setting-warnings.js';
import { type Role, settingsOf } from '../split.js';
import { checkDatabase, checkForeignSubgraph, checkRedis, checkUrl } from './connections.js';
import { type Finding, finding, ok, type Outcome, warning } from './findings.js';
import { LeftoversDocument } from './operations.generated.js';

export async function examine(environment: Environment, role?: Role): Promise<Finding[]> {
  const settings = new Settings(environment);
  const isGateway = role === undefined || role === 'gateway';
  const validity = await finding('Settings', () => checkSettings(settings, role));
  const ignored = [...envFileWarnings(), ...unknownNameWarnings(environment)].map((detail) => ({
    check: 'Settings',
    ...warning(detail),
  }));
  if (validity.verdict === 'problem') return [validity, ...ignored];

  let isUpToDate = false as boolean;
  const database = await finding('Database', () => checkDatabase(settings, () => (isUpToDate = true)));
  const findings = [
    ...(validity.verdict === 'ok' && ignored.length > 0 ? [] : [validity]),
    ...ignored,
    database,
  ];
  const { redisUrl } = settings.read(coreSettings);
  if (redisUrl !== undefined) findings.push(await finding('Redis', () => checkRedis(redisUrl)));
  if (isGateway)
    findings.push(
      await finding('Webhooks', () => checkWebhooks(settings)),
      await finding('Token issuer', () => checkIssuer(settings)),
    );
  for (const name of REMOTE_NAMES.filter((other) => role !== undefined && other !== role)) {
    for (const url of settings.read({ urls: subgraphAddresses[name] }).urls) {
      findings.push(
        await finding(`The ${name} subgraph`, () => checkUrl(`${url}/readyz`, isJsonObject, 'its readiness')),
      );
    }
  }
  const supergraphSdl = isGateway ? settings.read(foreignSettings).supergraphSdl : undefined;
  for (const subgraph of foreignSubgraphsIn(supergraphSdl ?? ''))
    findings.push(
      await finding(`The ${subgraph.name} subgraph`, () => checkForeignSubgraph(subgraph, settings)),
    );
  // Opening a runtime migrates, so it waits for a database that needs none.
  if (isUpToDate && database.verdict !== 'problem')
    findings.push(...(await withLocalGraph({ ...environment, REDIS_URL: '' }, leftovers)));
  return findings;
}

function checkSettings(settings: Settings, role: Role | undefined): Outcome {
  settings.check([
    ...(role ? settingsOf(role) : [listenSettings, httpSettings, gatewaySettings, foreignSettings]),
    ...gather(modules, 'settings'),
  ]);
  return settings.has(coreSettings.testClock)
    ? warning('TOLLGRAPH_TEST_CLOCK is set, so billing time stands still.')
    : ok('All are valid.');
}

function checkWebhooks(settings: Settings): Outcome {
  const open = providers
    .filter((provider) => settings.has(provider.settings.webhookSecrets))
    .map(({ name }) => name.toLowerCase());
  return open.length > 0
    ? ok(`Accepted from ${open.join(', ')}.`)
    : warning('No provider has a webhook secret, so no route is open.');
}

async function checkIssuer(settings: Settings): Promise<Outcome> {
  const { jwtIssuer, jwksUrl } = settings.read(gatewaySettings);
  if (jwtIssuer === undefined)
    return warning("TOLLGRAPH_JWT_ISSUER is not set, so users' tokens are refused.");
  const hasKeys = (body: unknown): boolean =>
    isJsonObject(body) && Array.isArray(body.keys) && body.keys.length > 0;
  const outcome = await checkUrl(
    jwksUrl ?? `${jwtIssuer.replace(/\/$/, '')}/.well-known/jwks.json`,
    hasKeys,
    'a set of keys',
  );
  const doubt = outcome.verdict === 'ok' && tokenWarning(settings);
  return doubt ? warning(doubt) : outcome;
}

async function leftovers(graph: Graph): Promise<Finding[]> {
  const { isRebuildDue, offerWarnings, failed, unlinked, unmatched } = await graph(LeftoversDocument, {});
  const listing = (total: number, lines: string[]): Outcome =>
    total === 0
      ? ok('None.')
      : warning(
          [total > lines.length ? `${total}, of which the first are:` : `${total}:`, ...lines].join('\n'),
        );
  return [
    {
      check: 'Mirror',
      ...(isRebuildDue
        ? warning('An earlier version read the stored deliveries. Run `tollgraph rebuild`.')
        : ok('It needs no rebuild.')),
    },
    {
      check: "Offers that can't be sold",
      ...listing(
        offerWarnings.length,
        offerWarnings.slice(0, 20).map(({ message }) => message),
      ),
    },
    {
      check: 'Failed deliveries',
      ...listing(
        failed.totalCount,
        failed.nodes.map(({ id, provider, type, error }) => `${id} ${provider} ${type}: ${error}`),
      ),
    },
    {
      check: 'Unlinked accounts',
      ...listing(
        unlinked.totalCount,
        unlinked.nodes.map(({ id, name }) => `${id} ${name ?? ''}`),
      ),
    },
    {
      check: 'Paid subscriptions with no catalog plan',
      ...listing(
        unmatched.totalCount,
        unmatched.nodes.map(({ id, provider, externalIds }) =>
          externalIds.length > 0
            ? `${id}: put one of ${externalIds.join(', ')} in a plan's soldAs, with the provider ${provider.toLowerCase()}.`
            : `${id}: the provider has not said what it sells. Run a sync.`,
        ),
      ),
    },
  ];
}
