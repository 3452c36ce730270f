export const rootFields = {
  'Mutation.usageIngest': 'usage:ingest',
  'Query.usageEvents': 'billing:read',
  'Query.meterQuery': 'user portal billing:read',
};
