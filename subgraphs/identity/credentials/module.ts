import type { Module } from '../../../platform/subgraph/module.js';
import { createCredentials } from '../migrations/210-credentials.js';
import { portalTokensModule } from '../portal-tokens/module.js';
import { ServiceKeyResolver } from '../service-keys/resolvers.js';
import { serviceKeys } from '../service-keys/tables.js';
import { CredentialResolver } from './resolvers.js';

export const credentialsModule: Module = {
  parts: [{ tables: [serviceKeys], resolvers: [ServiceKeyResolver] }, portalTokensModule],
  migrations: [createCredentials],
  resolvers: [CredentialResolver],
};
