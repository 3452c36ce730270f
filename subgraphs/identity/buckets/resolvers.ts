import { Arg, Args, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import { type Connection, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { createBucket, deleteBucket, updateBucket } from './manage.js';
import { buckets } from './tables.js';
import { ApiKeyBucket, ApiKeyBucketConnection, ApiKeyBucketInput, ApiKeyBucketPayload } from './types.js';

const loadByName = rowLoader(buckets, 'name');

@Resolver()
export class BucketResolver {
  @Allow(backend('identity:read'))
  @Query(() => ApiKeyBucket, maybe('A bucket by its name.'))
  apiKeyBucket(
    @Ctx() context: Context,
    @Arg('name', () => String) name: string,
  ): Promise<ApiKeyBucket | null> {
    return loadByName(context, name);
  }

  @Allow(backend('identity:read'))
  @Query(() => ApiKeyBucketConnection, doc('All buckets, by name.'))
  apiKeyBuckets(
    @Ctx() context: Context,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Connection<ApiKeyBucket>> {
    return loadPage(context, args, {
      table: buckets,
      where: {},
      orderBy: { name: 'ASC' },
      toNode: (row) => row,
    });
  }

  @Allow(backend('identity:write'))
  @Mutation(() => ApiKeyBucketPayload, doc('Makes a bucket. The one named `default` makes itself.'))
  async apiKeyBucketCreate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => ApiKeyBucketInput) input: ApiKeyBucketInput,
  ): Promise<ApiKeyBucketPayload> {
    return { apiKeyBucket: await createBucket(runtime, input) };
  }

  @Allow(backend('identity:write'))
  @Mutation(() => ApiKeyBucketPayload, doc('Changes the bucket with this name.'))
  async apiKeyBucketUpdate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => ApiKeyBucketInput) input: ApiKeyBucketInput,
  ): Promise<ApiKeyBucketPayload> {
    return { apiKeyBucket: await updateBucket(runtime, input) };
  }

  @Allow(backend('identity:write'))
  @Mutation(() => ApiKeyBucketPayload, doc('Deletes a bucket that has no consumers.'))
  async apiKeyBucketDelete(
    @Ctx() { runtime }: Context,
    @Arg('name', () => String) name: string,
  ): Promise<ApiKeyBucketPayload> {
    return { apiKeyBucket: await deleteBucket(runtime, name) };
  }
}
