import type { Module } from '../../../platform/subgraph/module.js';
import { invitationProjector } from './mirror.js';
import { InvitationResolver, OrganizationInvitationsResolver } from './resolvers.js';
import { invitations } from './tables.js';

export const invitationsModule: Module = {
  tables: [invitations],
  projectors: [invitationProjector],
  resolvers: [InvitationResolver, OrganizationInvitationsResolver],
};
