export const rootFields = {
  'Query.billingSubscription': 'user portal billing:read',
  'Query.invoice': 'user portal billing:read',
  'Query.payment': 'user portal billing:read',
  'Query.billingSubscriptions': 'billing:read',
  'Query.subscriptionSummary': 'billing:read',
  'Query.invoices': 'billing:read',
  'Query.payments': 'billing:read',
  'Subscription.billingState': 'user portal billing:read',
  'Subscription.billingEvents': 'user portal billing:read',
};

export const entities = {
  'billing.BillingEvent': {
    key: (world) => world.cursorOf('invoice.paid'),
    visibleTo: ['admin', 'portal', 'billing:read'],
  },
};
