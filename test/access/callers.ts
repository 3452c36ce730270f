import { SCOPES } from '../../platform/access/caller.js';
import { apiKey, portalToken, serviceKey } from '../support/credentials.js';
import { ADMIN_KEY } from '../support/server.js';

const ALSO_READS = {
  'identity:write': ['identity:read'],
  'catalog:write': ['catalog:read'],
  'billing:write': ['billing:read'],
};

/**
 * One of each kind of caller. `is` lists the words by which the files in `areas/` admit it. For a root field,
 * `portal` is any portal token; for an entity, it is only the token of `org_acme`.
 */
export async function everyCaller(server) {
  const backends = SCOPES.map(async (scope) => ({
    name: `a key for ${scope}`,
    token: await serviceKey(server, scope),
    is: [scope, ...(ALSO_READS[scope] ?? [])],
  }));
  return [
    { name: 'anonymous', token: null, is: [] },
    { name: "acme's admin", token: await server.token('user_admin_acme'), is: ['user', 'admin'] },
    { name: "acme's member", token: await server.token('user_member_acme'), is: ['user', 'member'] },
    { name: "another company's admin", token: await server.token('user_admin_other'), is: ['user'] },
    { name: "acme's portal token", token: await portalToken(server, 'org_acme'), is: ['portal'] },
    {
      name: "acme's portal token for no meter",
      token: await portalToken(server, 'org_acme', { meterSlugs: [] }),
      is: ['portal'],
    },
    {
      name: "another company's portal token",
      token: await portalToken(server, 'org_other'),
      is: ['other-portal'],
    },
    ...(await Promise.all(backends)),
    { name: 'the admin key', token: ADMIN_KEY, is: [...SCOPES] },
  ];
}

/** The one kind of credential that is no caller at all. */
export async function consumerKey(server) {
  return (await apiKey(server, { customerKey: 'org_acme' })).secret;
}
