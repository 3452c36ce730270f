export const rootFields = {
  'Mutation.checkoutCreate': 'user portal billing:write',
  'Mutation.checkoutConfirm': 'user portal billing:write',
  'Mutation.billingPortalCreate': 'user portal billing:write',
};
