import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { organizationProjector } from './mirror.js';
import { loadOrganization } from './queries.js';
import { OrganizationResolver } from './resolvers.js';
import { organizations } from './tables.js';
import { Organization } from './types.js';

export const organizationsModule: Module = {
  tables: [organizations],
  projectors: [organizationProjector],
  resolvers: [OrganizationResolver],
  references: [reference(Organization, loadOrganization)],
};
