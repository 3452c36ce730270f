import type { Module } from '../../../platform/subgraph/module.js';
import { BucketResolver } from '../buckets/resolvers.js';
import { buckets } from '../buckets/tables.js';
import { consumersModule } from '../consumers/module.js';
import { createApiKeys } from '../migrations/211-api-keys.js';
import { ApiKeyResolver, ConsumerKeysResolver, CustomerKeysResolver } from './resolvers.js';
import { apiKeys } from './tables.js';

export const apiKeysModule: Module = {
  parts: [{ tables: [buckets], resolvers: [BucketResolver] }, consumersModule],
  tables: [apiKeys],
  migrations: [createApiKeys],
  resolvers: [ApiKeyResolver, ConsumerKeysResolver, CustomerKeysResolver],
};
