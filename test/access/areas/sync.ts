export const rootFields = {
  'Query.syncRun': 'operations',
  'Query.syncRuns': 'operations',
  'Mutation.syncStart': 'operations',
  'Mutation.syncCancel': 'operations',
};
