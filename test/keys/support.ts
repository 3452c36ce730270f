export const VERIFY = `query ($key: String!, $bucket: String) {
  apiKeyVerification(key: $key, bucket: $bucket) { valid reason customer { key } consumer { name } }
}`;

export const IMPORT = `mutation ($input: ApiKeysImportInput!) {
  apiKeysImport(input: $input) { importedCount skippedCount userErrors { code field } }
}`;

export const CREATE_CONSUMER = `mutation ($input: ConsumerCreateInput!) {
  consumerCreate(input: $input) { consumer { id } userErrors { code field } }
}`;

export const REVOKE =
  'mutation ($id: ID!) { apiKeyRevoke(id: $id) { apiKey { status } userErrors { code field } } }';

export const fromNow = (milliseconds) => new Date(Date.now() + milliseconds).toISOString();

export async function verify(server, key, bucket) {
  return (await server.query(VERIFY, { key, bucket })).apiKeyVerification;
}

/** The code and path of each reason why a mutation is refused. */
export async function refusals(server, operation, variables, token) {
  const [{ userErrors }] = Object.values(await server.query(operation, variables, token));
  return userErrors.map(({ code, field }) => [code, field?.join('.')].join(' ').trim());
}
