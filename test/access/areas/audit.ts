export const rootFields = { 'Query.auditEntries': 'operations' };
