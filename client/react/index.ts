'use client';

export { BillingPanel, type BillingPanelProps } from './billing-panel.js';
export { Gate, type GateProps } from './gate.js';
export {
  type CheckoutActions,
  type CustomerState,
  type EntitlementState,
  type PlansState,
  useCheckout,
  useCustomer,
  useEntitlement,
  usePlans,
  useTollgraph,
} from './hooks.js';
export { PricingTable, type PricingTableProps, type Selection } from './pricing-table.js';
export { TollgraphProvider, type TollgraphProviderProps } from './provider.js';
export type { Auth } from './caller.js';
export { UsageMeter, type UsageMeterProps } from './usage-meter.js';
export type { Words } from './words.js';
