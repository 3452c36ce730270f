export const rootFields = {
  'Mutation.usageIngest': 'usage:ingest',
  'Query.usageEvents': 'billing:read',
};
