import { ArgsType, Field, Int, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DurationScalar } from '../../../platform/subgraph/scalars.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { CredentialsArgs, CredentialType } from '../credentials/types.js';

export const DEFAULT_LIFETIME: Duration = 'PT1H';
export const LONGEST_LIFETIME: Duration = 'P7D';

@ObjectType(doc("A short-lived token with which a frontend sees one customer's billing."))
export class PortalToken extends CredentialType {
  @Field(() => [String], maybe('The only meters that it may read. Null for all.'))
  meterSlugs!: string[] | null;

  customerKey!: string;
}

export const PortalTokenConnection = connectionOf('PortalToken', () => PortalToken);

@ArgsType()
export class PortalTokensArgs extends CredentialsArgs {
  @Field(() => String, maybe("Only this customer's tokens."))
  customerKey?: string | null;
}

@ArgsType()
export class PortalTokenCreateArgs {
  @Field(() => String, doc('The customer that the token stands for.'))
  customerKey!: string;

  @Field(() => [String], maybe('The only meters that it may read. All by default.'))
  meterSlugs?: string[] | null;

  @Field(
    () => DurationScalar,
    maybe(
      `How long it lives: ${DEFAULT_LIFETIME} by default and ${LONGEST_LIFETIME} at most, but never past the caller's key.`,
    ),
  )
  expiresIn?: Duration | null;
}

@ObjectType(doc('The result of `portalTokenRevoke`.'))
export class PortalTokenRevokePayload extends Payload {
  @Field(() => PortalToken, maybe('The record of the token, as it is now.'))
  portalToken?: PortalToken;
}

@ObjectType(doc('The result of `portalTokenCreate`.'))
export class PortalTokenCreatePayload extends PortalTokenRevokePayload {
  @Field(() => String, maybe('The token itself. It is shown only here.'))
  token?: string;

  @Field(() => DateTimeScalar, maybe('When it stops working, in real time.'))
  expiresAt?: Instant | null;
}

@ObjectType(doc('The result of `portalTokensRevoke`.'))
export class PortalTokensRevokePayload extends Payload {
  @Field(() => Int, maybe('How many tokens were still active.'))
  revokedCount?: number;
}
