import { verificationKey } from '../../../platform/access/verification-key.js';

export const rootFields = {
  'Query.apiKeyVerification': 'entitlements:check identity:read',
  'Query.apiKey': 'user identity:read',
  'Query.apiKeys': 'user identity:read',
  'Query.consumer': 'user identity:read',
  'Query.consumers': 'user identity:read',
  'Query.apiKeyBucket': 'identity:read',
  'Query.apiKeyBuckets': 'identity:read',
  'Mutation.apiKeyCreate': 'user identity:write',
  'Mutation.apiKeyUpdate': 'user identity:write',
  'Mutation.apiKeyRevoke': 'user identity:write',
  'Mutation.apiKeyRoll': 'user identity:write',
  'Mutation.consumerKeysRoll': 'user identity:write',
  'Mutation.apiKeysImport': 'identity:write',
  'Mutation.apiKeyBucketCreate': 'identity:write',
  'Mutation.apiKeyBucketUpdate': 'identity:write',
  'Mutation.apiKeyBucketDelete': 'identity:write',
  'Mutation.consumerCreate': 'identity:write',
  'Mutation.consumerUpdate': 'identity:write',
  'Mutation.consumerDelete': 'identity:write',
  'Mutation.consumerManagerAdd': 'identity:write',
  'Mutation.consumerManagerRemove': 'identity:write',
};

export const entities = {
  'billing.ApiKeyVerification': {
    key: () => verificationKey({ customerKey: 'org_acme', featureKey: 'sso' }),
    visibleTo: ['entitlements:check', 'billing:read'],
  },
};
