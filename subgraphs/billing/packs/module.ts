import type { Module } from '../../../platform/subgraph/module.js';
import { invoiceSaved } from '../invoicing/hooks.js';
import { disputeFollower, followInvoice } from './follow.js';

/** The packs that Tollgraph invoices itself. */
export const packsModule: Module = {
  hooks: [invoiceSaved.handledBy(followInvoice)],
  followers: [disputeFollower],
};
