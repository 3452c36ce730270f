export const rootFields = {
  'Query.serviceKey': 'operations',
  'Query.serviceKeys': 'operations',
  'Mutation.serviceKeyCreate': 'operations',
  'Mutation.serviceKeyRevoke': 'operations',
  'Query.portalTokens': 'billing:read',
  'Mutation.portalTokenCreate': 'billing:write',
  'Mutation.portalTokenRevoke': 'billing:write',
  'Mutation.portalTokensRevoke': 'billing:write',
};
