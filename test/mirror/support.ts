const mutation = (name, variable, type, selection) =>
  `mutation ($${variable}: ${type}!) { ${name}(${variable}: $${variable}) { ${selection} userErrors { code field } } }`;

const ACCOUNT = 'account { linkSource customer { key } }';
const SUBSCRIPTION = 'subscription { customer { key } }';

export const LINK_ACCOUNT = mutation('providerAccountLink', 'input', 'ProviderAccountLinkInput', ACCOUNT);
export const UNLINK_ACCOUNT = mutation('providerAccountUnlink', 'id', 'ID', ACCOUNT);
export const LINK_SUBSCRIPTION = mutation('subscriptionLink', 'input', 'SubscriptionLinkInput', SUBSCRIPTION);
export const UNLINK_SUBSCRIPTION = mutation('subscriptionUnlink', 'id', 'ID', SUBSCRIPTION);

export const linkAccount = (server, id, customerKey) =>
  server.mutate(LINK_ACCOUNT, { input: { id, customerKey } });

export const REBUILD = `mutation ($after: String) { mirrorRebuild(after: $after) {
  cursor progress { deliveriesRead deliveriesRequeued objectsRemade failures } userErrors { code }
} }`;

export async function rebuildNow(server) {
  let payload = { cursor: null };
  do payload = await server.mutate(REBUILD, { after: payload.cursor });
  while (payload.cursor);
  await server.settle();
  return payload.progress;
}
