import { scopeName } from '../../subgraphs/identity/service-keys/types.js';

export const CREATE_SERVICE_KEY = `mutation ($input: ServiceKeyCreateInput!) {
  serviceKeyCreate(input: $input) { secret serviceKey { id hint scopes expiresAt creatorId } userErrors { code field } }
}`;

export const CREATE_PORTAL_TOKEN = `mutation ($customerKey: String!, $meterSlugs: [String!], $expiresIn: Duration) {
  portalTokenCreate(customerKey: $customerKey, meterSlugs: $meterSlugs, expiresIn: $expiresIn) {
    token expiresAt portalToken { id } userErrors { code field }
  }
}`;

/** A backend's key with only these scopes, such as `billing:read`. */
export async function serviceKey(server, ...scopes) {
  const input = { name: scopes.join(' '), scopes: scopes.map(scopeName) };
  return (await server.mutate(CREATE_SERVICE_KEY, { input })).secret;
}

/** `options` may hold `meterSlugs` and `expiresIn`. */
export async function portalToken(server, customerKey, options = {}) {
  return (await server.mutate(CREATE_PORTAL_TOKEN, { customerKey, ...options })).token;
}

export const CREATE_API_KEY = `mutation ($input: ApiKeyCreateInput!) {
  apiKeyCreate(input: $input) { secret apiKey { id hint consumer { id name } } userErrors { code field } }
}`;

/** A consumer's key: its `secret`, `id`, `hint` and `consumer`. */
export async function apiKey(server, input, token) {
  const { secret, apiKey: created } = await server.mutate(CREATE_API_KEY, { input }, token);
  return { secret, ...created };
}
