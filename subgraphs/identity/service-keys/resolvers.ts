import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { CredentialsArgs } from '../credentials/types.js';
import { createServiceKey, revokeServiceKey } from './manage.js';
import { listServiceKeys, loadServiceKey } from './queries.js';
import {
  ServiceKey,
  ServiceKeyConnection,
  ServiceKeyCreateInput,
  ServiceKeyCreatePayload,
  ServiceKeyRevokePayload,
} from './types.js';

@Resolver()
export class ServiceKeyResolver {
  @Allow(backend('operations'))
  @Query(() => ServiceKey, maybe('A service key by its id.'))
  serviceKey(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<ServiceKey | null> {
    return loadServiceKey(context, id);
  }

  @Allow(backend('operations'))
  @Query(() => ServiceKeyConnection, doc('All service keys, newest first.'))
  serviceKeys(
    @Ctx() context: Context,
    @Args(() => CredentialsArgs) args: CredentialsArgs,
  ): Promise<Connection<ServiceKey>> {
    return listServiceKeys(context, args);
  }

  @Allow(backend('operations'))
  @Mutation(() => ServiceKeyCreatePayload, doc("Makes a key for a backend, no stronger than the caller's."))
  async serviceKeyCreate(
    @Ctx() context: Context,
    @Arg('input', () => ServiceKeyCreateInput) input: ServiceKeyCreateInput,
  ): Promise<ServiceKeyCreatePayload> {
    const { id, secret } = await createServiceKey(context, input);
    return { secret, serviceKey: await loadServiceKey(context, id) };
  }

  @Allow(backend('operations'))
  @Mutation(() => ServiceKeyRevokePayload, doc('Ends a service key within a second, on open sockets too.'))
  async serviceKeyRevoke(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<ServiceKeyRevokePayload> {
    await revokeServiceKey(context, id);
    return { serviceKey: await loadServiceKey(context, id) };
  }
}
