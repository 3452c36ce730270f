export const rootFields = {
  'Query.customer': 'user portal billing:read',
  'Query.customers': 'billing:read',
  'Mutation.customerUpsert': 'billing:write',
};

export const entities = {
  'billing.Customer': { key: () => 'org_acme', visibleTo: ['admin', 'member', 'portal', 'billing:read'] },
  'billing.Organization': { key: () => 'org_acme', visibleTo: ['admin', 'member', 'portal', 'billing:read'] },
  'billing.User': { key: () => 'user_admin_acme', visibleTo: ['admin', 'billing:read'] },
};
