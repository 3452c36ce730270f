import { ArgsType, Field, ID, Int, ObjectType } from 'type-graphql';
import { PageArgs } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, InternalType, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { CredentialStatus } from './lifecycle.js';

const CredentialStatusEnum = defineEnum<CredentialStatus>(
  'CredentialStatus',
  'Whether a key or token works.',
  {
    ACTIVE: 'It is neither expired nor revoked.',
    EXPIRED: 'Its time has run out.',
    REVOKED: 'It has been withdrawn for good.',
  },
);

/** The fields that every key and token has. */
@ObjectType()
export abstract class CredentialType {
  @Field(() => ID, doc('A ULID. It is no secret.'))
  id!: string;

  @Field(() => String, doc("The secret's prefix and last four characters, to tell it from others."))
  hint!: string;

  @Field(() => CredentialStatusEnum, doc('Whether it works.'))
  status!: CredentialStatus;

  @Field(() => DateTimeScalar, doc('When it was made, in real time.'))
  createdAt!: Instant;

  @Field(() => DateTimeScalar, maybe('When it stops working, in real time. Null if it never does.'))
  expiresAt!: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it was revoked.'))
  revokedAt!: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it was last used, to within a minute.'))
  lastUsedAt!: Instant | null;
}

@ArgsType()
export class CredentialsArgs extends PageArgs {
  @Field(() => CredentialStatusEnum, maybe('Only those with this status.'))
  status?: CredentialStatus | null;
}

@InternalType('IssuedCredential', 'A service key, or with `customerKey` a portal token.')
export class IssuedCredential {
  @Field(() => ID)
  id!: string;

  @Field(() => Boolean)
  isRevoked!: boolean;

  @Field(() => DateTimeScalar, { nullable: true })
  expiresAt!: Instant | null;

  @Field(() => [String])
  scopes!: string[];

  @Field(() => String, { nullable: true })
  customerKey?: string;

  @Field(() => [String], { nullable: true })
  meterSlugs?: string[] | null;
}

@InternalType('CredentialsUsedPayload', 'How many credentials were marked as used.')
export class CredentialsUsedPayload {
  @Field(() => Int)
  count!: number;
}
