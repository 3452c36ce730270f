import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { graphql, parse } from 'graphql';
import { joinWithTollgraph } from '../../cli/schema/join.js';
import { applyCatalog } from '../catalog/support.js';
import { clerkPlan, company } from '../support/clerk.js';
import { scratchFolder } from '../support/databases.js';

export const EXAMPLE_SDL = readFileSync('examples/subgraph/projects.graphql', 'utf8');

export const LINK = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3",
  import: ["@key", "@external", "@requires", "@provides", "@override", "@inaccessible"])
directive @entitled(feature: String!) on FIELD_DEFINITION`;

export const acme = company('acme');
export const other = company('other', clerkPlan('basic', 'Basic', 500));

/** Composes subgraphs, given as `{ name: sdl }`. Each one's address is left to its setting. */
export function composeTeam(sdls) {
  const subgraphs = Object.entries(sdls).map(([name, sdl]) => ({
    name,
    sdl: parse(sdl),
    url: 'http://127.0.0.1:4001/graphql',
  }));
  return joinWithTollgraph(subgraphs, 'tollgraph schema compose --subgraph as-before');
}

let example;

export const exampleSupergraph = () => (example ??= composeTeam({ projects: EXAMPLE_SDL }));

export function fileWith(text, name = 'supergraph.graphql') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

/** Acme's plan has single sign-on, and the other company's has not. Gives tokens for their people. */
export async function fill(server) {
  const plan = (key, rateCards) => ({
    key,
    name: key,
    currency: 'USD',
    billingCadence: 'P1M',
    phases: [{ key: 'default', name: 'Default', rateCards }],
  });
  const base = { key: 'base', name: 'Base', billingCadence: 'P1M', price: { type: 'flat', amount: '30' } };
  const sso = { key: 'sso', name: 'SSO', featureKey: 'sso', entitlementTemplate: { type: 'boolean' } };
  await applyCatalog(server, {
    features: [{ key: 'sso', name: 'SSO' }],
    plans: [
      { ...plan('pro', [base, sso]), soldAs: [{ provider: 'clerk', externalId: 'pro' }] },
      { ...plan('secret', [base]), private: true },
    ],
  });
  await server.deliver(...acme.history, ...other.history);
  return {
    admin: await server.token(acme.admin.id, { organizationId: 'org_acme', role: 'admin' }),
    member: await server.token(acme.member.id, { organizationId: 'org_acme' }),
    outsider: await server.token(other.admin.id, { organizationId: 'org_other', role: 'admin' }),
  };
}

/** A subgraph that checks nothing and keeps every request. `intercept(response, answer)` takes over its replies. */
export async function startTeamSubgraph(sdl, resolvers) {
  const schema = buildSubgraphSchema({ typeDefs: parse(sdl), resolvers });
  const http = createServer(async (request, response) => {
    const { query, variables } = await json(request);
    team.requests.push({ headers: request.headers, query, variables });
    const answer = () => graphql({ schema, source: query, variableValues: variables });
    if (team.intercept) await team.intercept(response, answer);
    else response.end(JSON.stringify(await answer()));
  });
  const listen = (port) => once(http.listen(port, '127.0.0.1'), 'listening');
  await listen(0);
  const { port } = http.address();
  const team = {
    url: `http://127.0.0.1:${port}/graphql`,
    requests: [],
    intercept: null,
    /** All that it has been told, apart from headers. */
    heard: () => JSON.stringify(team.requests.map(({ query, variables }) => [query, variables])),
    start: () => listen(port),
    async stop() {
      http.close();
      http.closeAllConnections();
      await once(http, 'close');
    },
    reset: () => Object.assign(team, { requests: [], intercept: null }),
  };
  return team;
}

/** Each error as its path and code. */
export const codesOf = ({ errors = [] }) =>
  errors.map(({ path = [], extensions }) => `${path.join('.')} ${extensions.code}`.trim()).sort();
