import { applyCatalog } from '../../catalog/support.js';

const WRITES = `catalogApply meterCreate meterUpdate meterArchive meterRestore
  featureCreate featureUpdate featureArchive featureRestore
  planCreate planVersionCreate planUpdate planAddonAttach planAddonDetach planPublish planArchive planDelete
  addonCreate addonVersionCreate addonUpdate addonPublish addonArchive addonDelete
  packCreate packUpdate packArchive packRestore couponCreate couponUpdate couponArchive couponRestore`.split(
  /\s+/,
);

export const rootFields = {
  'Query.plan': 'anyone',
  'Query.plans': 'anyone',
  'Query.addon': 'anyone',
  'Query.addons': 'anyone',
  'Query.feature': 'anyone',
  'Query.features': 'anyone',
  'Query.pack': 'anyone',
  'Query.packs': 'anyone',
  'Query.coupon': 'catalog:read',
  'Query.coupons': 'catalog:read',
  'Query.currencies': 'anyone',
  'Query.pricePreview': 'anyone',
  'Query.meter': 'catalog:read billing:read',
  'Query.meters': 'catalog:read billing:read',
  'Query.offerWarnings': 'catalog:read',
  'Query.catalogDocument': 'catalog:read',
  ...Object.fromEntries(WRITES.map((name) => [`Mutation.${name}`, 'catalog:write'])),
  'Subscription.catalogEvents': 'anyone',
};

export async function prepare({ server }) {
  await applyCatalog(server, {
    meters: [{ slug: 'unlisted', eventType: 'unlisted', aggregation: 'COUNT' }],
    features: [
      { key: 'unlisted', name: 'Unlisted' },
      { key: 'listed', name: 'Listed', meterSlug: 'unlisted' },
    ],
    packs: [{ key: 'listed', featureKey: 'listed', amount: 1 }],
    coupons: [{ code: 'UNLISTED', percentOff: 10, duration: 'once' }],
    addons: [
      { key: 'unlisted', name: 'Unlisted', instanceType: 'single', rateCards: [{ key: 'fee', name: 'Fee' }] },
    ],
  });
}

export const entities = {
  'catalog.Plan': { key: () => 'clerk:cplan_pro', visibleTo: ['admin', 'member', 'portal', 'catalog:read'] },
  'catalog.Meter': { key: () => 'unlisted', visibleTo: ['catalog:read', 'billing:read'] },
  'catalog.Feature': {
    key: () => 'unlisted',
    visibleTo: ['catalog:read', 'billing:read', 'entitlements:check'],
  },
  'catalog.Addon': {
    key: async ({ server }) => (await server.query('{ addon(key: "unlisted") { id } }')).addon.id,
    visibleTo: ['catalog:read'],
  },
  'catalog.Pack': { key: () => 'listed', visibleTo: ['anyone'] },
  'catalog.Coupon': {
    key: async ({ server }) => (await server.query('{ coupon(code: "unlisted") { id } }')).coupon.id,
    visibleTo: ['catalog:read'],
  },
  'catalog.CatalogEvent': { key: (world) => world.cursorOf('plan.created'), visibleTo: ['catalog:read'] },
};
