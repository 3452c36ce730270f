import { ArgsType, Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DurationScalar } from '../../../platform/subgraph/scalars.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { CredentialsArgs, CredentialType } from '../credentials/types.js';

export const DEFAULT_OVERLAP: Duration = 'P1D';
export const MAX_IMPORTED_KEYS = 1000;

@ObjectType(doc('A key to your own API, issued to a consumer. It opens nothing in Tollgraph.'))
export class ApiKey extends CredentialType {
  @Field(() => String, maybe('What it is for.'))
  description!: string | null;

  consumerId!: string;
}

export const ApiKeyConnection = connectionOf('ApiKey', () => ApiKey);

@ArgsType()
export class ApiKeysArgs extends CredentialsArgs {
  @Field(() => String, maybe("Only the keys of this customer's consumers."))
  customerKey?: string | null;
}

@InputType()
export abstract class ApiKeyFields {
  @Field(() => String, maybe('What it is for.'))
  description?: string | null;

  @Field(() => DateTimeScalar, maybe('When it stops working, in real time. Null for never.'))
  expiresAt?: Instant | null;
}

@InputType(doc('An API key to make.'))
export class ApiKeyCreateInput extends ApiKeyFields {
  @Field(
    () => String,
    maybe(
      "Whose key it is. It goes to the consumer of the same name, which is made if need be. By default, the caller's active organization, else the caller.",
    ),
  )
  customerKey?: string | null;

  @Field(() => String, maybe("The bucket of the customer's consumer, `default` by default. For backends."))
  bucket?: string | null;

  @Field(() => ID, maybe('The consumer to give it to, instead of `customerKey` and `bucket`.'))
  consumerId?: string | null;
}

@InputType(doc('Changes to an API key. A field that is left out stays as it is, and null clears it.'))
export class ApiKeyUpdateInput extends ApiKeyFields {
  @Field(() => ID, doc("The key's id."))
  id!: string;
}

@ArgsType()
export class RollArgs {
  @Field(() => DurationScalar, maybe(`How much longer the old keys may work. ${DEFAULT_OVERLAP} by default.`))
  overlap?: Duration | null;

  @Field(() => DateTimeScalar, maybe('When the new key stops working. Never, by default.'))
  expiresAt?: Instant | null;
}

@InputType(
  doc(
    'A key that is in use already. Give `secret` or `sha256`, and `consumerName` or `customerKey` or both.',
  ),
)
export class ImportedApiKeyInput extends ApiKeyFields {
  @Field(() => String, maybe('The key itself: 16 to 512 visible ASCII characters.'))
  secret?: string | null;

  @Field(() => String, maybe("The key's unsalted SHA-256 in hex, if that is all you have."))
  sha256?: string | null;

  @Field(() => String, maybe("Its consumer, which is made if need be. The customer's key by default."))
  consumerName?: string | null;

  @Field(() => String, maybe("The consumer's customer."))
  customerKey?: string | null;
}

@InputType(doc('Keys to import: all of them, or none.'))
export class ApiKeysImportInput {
  @Field(() => [ImportedApiKeyInput], doc(`Up to ${MAX_IMPORTED_KEYS} keys.`))
  keys!: ImportedApiKeyInput[];

  @Field(() => String, maybe('The bucket of their consumers. `default` by default.'))
  bucket?: string | null;

  @Field(() => Boolean, maybe('Whether only to check and count them.'))
  dryRun?: boolean | null;
}

@ObjectType(doc('The result of `apiKeyUpdate`.'))
export class ApiKeyUpdatePayload extends Payload {
  @Field(() => ApiKey, maybe('The key as it is now.'))
  apiKey?: ApiKey;
}

@ObjectType(doc('The result of `apiKeyRevoke`.'))
export class ApiKeyRevokePayload extends ApiKeyUpdatePayload {}

@ObjectType(doc('The result of `apiKeyCreate`.'))
export class ApiKeyCreatePayload extends Payload {
  @Field(() => ApiKey, maybe('The new key.'))
  apiKey?: ApiKey;

  @Field(() => String, maybe('The new key itself. It is shown only here.'))
  secret?: string;
}

@ObjectType(doc('The result of `apiKeyRoll` and `consumerKeysRoll`.'))
export class ApiKeyRollPayload extends ApiKeyCreatePayload {
  @Field(() => [ApiKey], maybe('The old keys, with their new expiry.'))
  replacedApiKeys?: ApiKey[];
}

@ObjectType(doc('The result of `apiKeysImport`.'))
export class ApiKeysImportPayload extends Payload {
  @Field(() => Int, maybe('How many keys were new.'))
  importedCount?: number;

  @Field(
    () => Int,
    maybe('How many their consumers had already. They are left as they are, even if revoked.'),
  )
  skippedCount?: number;
}
