import type { Module } from '../../../platform/subgraph/module.js';
import { createCredentials } from '../migrations/210-credentials.js';
import { portalTokensModule } from '../portal-tokens/module.js';
import { serviceKeysModule } from '../service-keys/module.js';
import { CredentialResolver } from './resolvers.js';

export const credentialsModule: Module = {
  parts: [serviceKeysModule, portalTokensModule],
  migrations: [createCredentials],
  resolvers: [CredentialResolver],
};
