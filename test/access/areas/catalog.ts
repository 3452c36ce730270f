export const rootFields = {
  'Query.plan': 'anyone',
  'Query.plans': 'anyone',
  'Query.catalogDocument': 'catalog:read',
  'Mutation.catalogApply': 'catalog:write',
  'Subscription.catalogEvents': 'anyone',
};

export const entities = {
  'catalog.Plan': { key: () => 'clerk:cplan_pro', visibleTo: ['admin', 'member', 'portal', 'catalog:read'] },
  'catalog.CatalogEvent': { key: (world) => world.cursorOf('plan.created'), visibleTo: ['catalog:read'] },
};
