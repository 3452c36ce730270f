import type { Module } from '../../../platform/subgraph/module.js';
import { membershipProjector } from './mirror.js';
import { MembershipResolver, OrganizationMembershipsResolver, UserMembershipsResolver } from './resolvers.js';
import { memberships } from './tables.js';

export const membershipsModule: Module = {
  tables: [memberships],
  projectors: [membershipProjector],
  resolvers: [MembershipResolver, UserMembershipsResolver, OrganizationMembershipsResolver],
};
