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
  'billing.BillingSubscription': {
    key: async ({ server }) =>
      (await server.query('{ customer(key: "org_acme") { subscriptions { nodes { id } } } }')).customer
        .subscriptions.nodes[0].id,
    visibleTo: ['admin', 'member', 'portal', 'billing:read'],
  },
  'billing.Invoice': {
    key: async ({ server }) =>
      (await server.query('{ customer(key: "org_acme") { invoices { nodes { id } } } }')).customer.invoices
        .nodes[0].id,
    visibleTo: ['admin', 'portal', 'billing:read'],
  },
  'billing.BillingEvent': {
    key: (world) => world.cursorOf('invoice.paid'),
    visibleTo: ['admin', 'portal', 'billing:read'],
  },
};
