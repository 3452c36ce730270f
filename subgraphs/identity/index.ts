import { Subgraph } from '../../platform/subgraph/subgraph.js';
import { apiKeysModule } from './api-keys/module.js';
import { credentialsModule } from './credentials/module.js';
import { domainsModule } from './domains/module.js';
import { eventsModule } from './events/module.js';
import { invitationsModule } from './invitations/module.js';
import { membershipsModule } from './memberships/module.js';
import { createDirectory } from './migrations/200-directory.js';
import { organizationsModule } from './organizations/module.js';
import { outreachModule } from './outreach/module.js';
import { rolesModule } from './roles/module.js';
import { sessionsModule } from './sessions/module.js';
import { usersModule } from './users/module.js';
import { viewerModule } from './viewer/module.js';

export const identity = new Subgraph('identity', [
  { migrations: [createDirectory] },
  usersModule,
  sessionsModule,
  organizationsModule,
  membershipsModule,
  invitationsModule,
  domainsModule,
  rolesModule,
  outreachModule,
  viewerModule,
  credentialsModule,
  apiKeysModule,
  eventsModule,
]);
