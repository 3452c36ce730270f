import { hasScope, mayActOn } from '../../../platform/access/caller.js';
import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { CustomerIdentityResolver, ViewerResolver } from './resolvers.js';
import { Customer } from './types.js';

export const viewerModule: Module = {
  resolvers: [ViewerResolver, CustomerIdentityResolver],
  references: [
    reference(Customer, ({ caller }, key) =>
      mayActOn(caller, key, 'member', 'identity:read') || hasScope(caller, 'billing:read') ? { key } : null,
    ),
  ],
};
