export const rootFields = {
  'Query.clock': 'anyone',
  'Query.latestCursor': 'anyone',
  'Query.webhookDelivery': 'operations',
  'Query.webhookDeliveries': 'operations',
  'Mutation.webhookDeliveryReplay': 'operations',
  'Mutation.clockAdvance': 'operations',
};
