import { ArgsType, Directive, Field } from 'type-graphql';
import { defineEnum, doc, EntityStub, maybe } from '../../../platform/subgraph/decorators.js';
import { Consumer } from '../consumers/types.js';
import { Customer } from '../viewer/types.js';
import { ApiKey } from './types.js';

export type InvalidReason = 'UNKNOWN' | 'EXPIRED' | 'REVOKED' | 'OWNER_BANNED' | 'OWNER_DELETED';

const InvalidReasonEnum = defineEnum<InvalidReason>('ApiKeyInvalidReason', 'Why an API key is not valid.', {
  UNKNOWN: 'There is no such key, or none in the bucket that was asked for.',
  EXPIRED: 'Its time has run out.',
  REVOKED: 'It has been revoked.',
  OWNER_BANNED: 'Its customer is a user who is banned.',
  OWNER_DELETED: 'Its customer is a user or an organization that has been deleted.',
});

/** Billing adds `entitlement`. Nothing can be asked of identity by this key, since a verification is not stored. */
@EntityStub('ApiKeyVerification', 'question')
export class ApiKeyVerification {
  @Directive('@inaccessible')
  @Field(() => String)
  question!: string;

  @Field(
    () => Boolean,
    doc('Whether the key works. Whether it may use the feature is `entitlement.hasAccess`.'),
  )
  valid!: boolean;

  @Field(() => InvalidReasonEnum, maybe('Why it is not valid.'))
  reason?: InvalidReason;

  @Field(() => ApiKey, maybe('The key, if it is valid.'))
  apiKey?: ApiKey;

  @Field(() => Consumer, maybe('Who holds it, if it is valid.'))
  consumer?: Consumer;

  @Field(
    () => Customer,
    maybe("The consumer's customer. Its fields other than `key` need their usual scopes."),
  )
  customer?: Customer | null;
}

@ArgsType()
export class VerificationArgs {
  @Field(() => String, doc('The key that your API was called with.'))
  key!: string;

  @Field(() => String, maybe('The feature whose entitlement you want.'))
  featureKey?: string | null;

  @Field(() => String, maybe('The name of the only bucket to accept keys from. Any, by default.'))
  bucket?: string | null;
}
