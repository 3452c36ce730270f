import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend, userOr } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { loadConsumer } from '../consumers/queries.js';
import { Consumer } from '../consumers/types.js';
import { CredentialsArgs } from '../credentials/types.js';
import { Customer } from '../viewer/types.js';
import { importApiKeys } from './import.js';
import { createApiKey } from './issue.js';
import { revokeApiKey, rollApiKey, rollConsumerKeys, updateApiKey } from './manage.js';
import { keysOfConsumer, keysOfCustomer, listApiKeys, loadApiKey } from './queries.js';
import {
  ApiKey,
  ApiKeyConnection,
  ApiKeyCreateInput,
  ApiKeyCreatePayload,
  ApiKeyRevokePayload,
  ApiKeyRollPayload,
  ApiKeysArgs,
  ApiKeysImportInput,
  ApiKeysImportPayload,
  ApiKeyUpdateInput,
  ApiKeyUpdatePayload,
  RollArgs,
} from './types.js';
import { ApiKeyVerification, VerificationArgs } from './verification-types.js';
import { verifyApiKey } from './verify.js';

type Page = Connection<ApiKey>;

@Resolver(() => ApiKey)
export class ApiKeyResolver {
  @Allow(backend('entitlements:check', 'identity:read'))
  @Query(() => ApiKeyVerification, doc('Whether an API key is valid, whose it is, and what they may use.'))
  apiKeyVerification(
    @Ctx() context: Context,
    @Args(() => VerificationArgs) args: VerificationArgs,
  ): Promise<ApiKeyVerification> {
    return verifyApiKey(context, args);
  }

  @Allow(userOr('identity:read'))
  @Query(() => ApiKey, maybe('An API key that the caller manages, or any for a backend.'))
  apiKey(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<ApiKey | null> {
    return loadApiKey(context, id);
  }

  @Allow(userOr('identity:read'))
  @Query(
    () => ApiKeyConnection,
    doc('The API keys that the caller manages, or all for a backend. Newest first.'),
  )
  apiKeys(@Ctx() context: Context, @Args(() => ApiKeysArgs) args: ApiKeysArgs): Promise<Page> {
    return listApiKeys(context, args);
  }

  @FieldResolver(() => Consumer, maybe('Who holds it.'))
  consumer(@Ctx() context: Context, @Root() { consumerId }: ApiKey): Promise<Consumer | null> {
    return loadConsumer(context, consumerId);
  }

  @Allow(userOr('identity:write'))
  @Mutation(() => ApiKeyCreatePayload, doc('Makes a key to your own API.'))
  apiKeyCreate(
    @Ctx() context: Context,
    @Arg('input', () => ApiKeyCreateInput) input: ApiKeyCreateInput,
  ): Promise<ApiKeyCreatePayload> {
    return createApiKey(context, input);
  }

  @Allow(userOr('identity:write'))
  @Mutation(() => ApiKeyUpdatePayload, doc("Changes an active key's description or expiry."))
  async apiKeyUpdate(
    @Ctx() context: Context,
    @Arg('input', () => ApiKeyUpdateInput) input: ApiKeyUpdateInput,
  ): Promise<ApiKeyUpdatePayload> {
    return { apiKey: await updateApiKey(context, input) };
  }

  @Allow(userOr('identity:write'))
  @Mutation(() => ApiKeyRevokePayload, doc('Ends a key at once and for good.'))
  async apiKeyRevoke(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<ApiKeyRevokePayload> {
    return { apiKey: await revokeApiKey(context, id) };
  }

  @Allow(userOr('identity:write'))
  @Mutation(() => ApiKeyRollPayload, doc('Makes a key to replace this one, which expires after the overlap.'))
  apiKeyRoll(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Args(() => RollArgs) args: RollArgs,
  ): Promise<ApiKeyRollPayload> {
    return rollApiKey(context, id, args);
  }

  @Allow(userOr('identity:write'))
  @Mutation(
    () => ApiKeyRollPayload,
    doc("Makes one key to replace all of a consumer's, which expire after the overlap."),
  )
  consumerKeysRoll(
    @Ctx() context: Context,
    @Arg('consumerId', () => ID) consumerId: string,
    @Args(() => RollArgs) args: RollArgs,
  ): Promise<ApiKeyRollPayload> {
    return rollConsumerKeys(context, consumerId, args);
  }

  @Allow(backend('identity:write'))
  @Mutation(
    () => ApiKeysImportPayload,
    doc('Takes over keys that another system issued. Only their hashes are kept.'),
  )
  apiKeysImport(
    @Ctx() { runtime }: Context,
    @Arg('input', () => ApiKeysImportInput) input: ApiKeysImportInput,
  ): Promise<ApiKeysImportPayload> {
    return importApiKeys(runtime, input);
  }
}

@Resolver(() => Consumer)
export class ConsumerKeysResolver {
  @FieldResolver(() => ApiKeyConnection, maybe("Its keys, newest first. Null for those who don't manage it."))
  apiKeys(
    @Ctx() context: Context,
    @Root() consumer: Consumer,
    @Args(() => CredentialsArgs) args: CredentialsArgs,
  ): Promise<Page | null> {
    return keysOfConsumer(context, consumer, args);
  }
}

@Resolver(() => Customer)
export class CustomerKeysResolver {
  @FieldResolver(
    () => ApiKeyConnection,
    maybe("Its consumers' keys, newest first. Null for portal tokens and for members who are not admins."),
  )
  apiKeys(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => CredentialsArgs) args: CredentialsArgs,
  ): Promise<Page> | null {
    return keysOfCustomer(context, key, args);
  }
}
