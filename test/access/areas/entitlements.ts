export const rootFields = {
  'Query.entitlement': 'user portal billing:read entitlements:check',
  'Query.grant': 'user portal billing:read',
  'Mutation.entitlementConsume': 'entitlements:check billing:write',
  'Mutation.entitlementCreate': 'billing:write',
  'Mutation.entitlementDelete': 'billing:write',
  'Mutation.entitlementReset': 'billing:write',
  'Mutation.grantCreate': 'billing:write',
  'Mutation.grantVoid': 'billing:write',
};
