export const rootFields = {
  'Query.creditNote': 'user portal billing:read',
  'Query.creditNotes': 'billing:read',
};
