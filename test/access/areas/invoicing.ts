const forBackends = (root, scope, names) => names.map((name) => [`${root}.${name}`, scope]);

export const rootFields = Object.fromEntries([
  ...forBackends('Query', 'billing:read', ['billingProfile', 'billingProfiles', 'invoiceSimulation']),
  ...forBackends('Mutation', 'billing:write', [
    'billingProfileUpsert',
    'billingProfileDelete',
    'customerBillingUpdate',
    'creditBalanceAdjust',
    'creditNoteCreate',
    'pendingLinesCreate',
    'pendingLineDelete',
    'invoicePendingLines',
    'invoiceAdvance',
    'invoiceSnapshotQuantities',
    'invoiceApprove',
    'invoiceRetry',
    'invoiceUpdate',
    'invoiceDelete',
    'invoiceVoid',
    'invoicePaymentReport',
    'invoiceDraftSynchronize',
    'invoiceIssuingSynchronize',
    'stripeCustomerLink',
  ]),
  ['Mutation.stripeCheckoutSessionCreate', 'user portal billing:write'],
  ['Mutation.stripePortalSessionCreate', 'user portal billing:write'],
]);
