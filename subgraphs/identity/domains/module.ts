import type { Module } from '../../../platform/subgraph/module.js';
import { domainProjector } from './mirror.js';
import { DomainResolver, OrganizationDomainsResolver } from './resolvers.js';
import { domains } from './tables.js';

export const domainsModule: Module = {
  tables: [domains],
  projectors: [domainProjector],
  resolvers: [DomainResolver, OrganizationDomainsResolver],
};
