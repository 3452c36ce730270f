import { Field, ID, InputType, ObjectType } from 'type-graphql';
import { type Scope, SCOPES } from '../../../platform/access/caller.js';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../platform/time/instant.js';
import { CredentialType } from '../credentials/types.js';

const MEANINGS: Record<Scope, string> = {
  'identity:read': 'Read users, organizations, consumers and API keys, with private metadata.',
  'identity:write': 'Also manage buckets, consumers and API keys.',
  'catalog:read': 'Read the whole catalog, with drafts and private plans.',
  'catalog:write': 'Also change the catalog.',
  'billing:read': "Read every customer's billing and usage.",
  'billing:write': 'Also change billing, set up notifications and mint portal tokens.',
  'usage:ingest': 'Send usage events.',
  'entitlements:check': 'Check and consume entitlements, and verify API keys.',
  operations: 'Run Tollgraph: deliveries, sync, the audit log, the test clock and service keys.',
};

/** A scope as GraphQL spells it, such as `BILLING_READ`. */
export function scopeName(scope: Scope): string {
  return scope.toUpperCase().replace(':', '_');
}

const ScopeEnum = defineEnum(
  'ServiceKeyScope',
  'One thing that a service key may do. A write scope includes its read scope.',
  Object.fromEntries(SCOPES.map((scope) => [scopeName(scope), MEANINGS[scope]])),
);

@ObjectType(doc('The key of one of your backends.'))
export class ServiceKey extends CredentialType {
  @Field(() => String, doc('What it is for.'))
  name!: string;

  @Field(() => [ScopeEnum], doc('What it may do.'))
  scopes!: string[];

  @Field(() => ID, doc('The id of the service key that made it, or `admin`.'))
  creatorId!: string;
}

export const ServiceKeyConnection = connectionOf('ServiceKey', () => ServiceKey);

@InputType(doc('A service key to make.'))
export class ServiceKeyCreateInput {
  @Field(() => String, doc('What it is for.'))
  name!: string;

  @Field(() => [ScopeEnum], doc('What it may do. The caller must have each of these.'))
  scopes!: string[];

  @Field(
    () => DateTimeScalar,
    maybe("When it stops working. By default, and at the latest, with the caller's key."),
  )
  expiresAt?: Instant | null;
}

@ObjectType(doc('The result of `serviceKeyRevoke`.'))
export class ServiceKeyRevokePayload extends Payload {
  @Field(() => ServiceKey, maybe('The key as it is now.'))
  serviceKey?: ServiceKey | null;
}

@ObjectType(doc('The result of `serviceKeyCreate`.'))
export class ServiceKeyCreatePayload extends ServiceKeyRevokePayload {
  @Field(() => String, maybe('The key itself. It is shown only here.'))
  secret?: string;
}
