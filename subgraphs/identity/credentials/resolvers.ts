import { Arg, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../platform/subgraph/context.js';
import { Internal } from '../../../platform/subgraph/decorators.js';
import { portalTokens } from '../portal-tokens/tables.js';
import { serviceKeys } from '../service-keys/tables.js';
import { CredentialsUsedPayload, IssuedCredential } from './types.js';

/** What the gateway asks when it meets a service key or a portal token. */
@Resolver()
export class CredentialResolver {
  @Internal()
  @Query(() => IssuedCredential, { nullable: true })
  async issuedCredential(
    @Ctx() { runtime: { database } }: Context,
    @Arg('secretHash', () => String) secretHash: string,
  ): Promise<IssuedCredential | null> {
    const row =
      (await database.read.findOne(portalTokens, { secretHash })) ??
      (await database.read.findOne(serviceKeys, { secretHash }));
    return row && { scopes: [], ...row, isRevoked: row.revokedAt !== null };
  }

  @Internal()
  @Mutation(() => CredentialsUsedPayload)
  credentialsUsed(
    @Ctx() { runtime: { database } }: Context,
    @Arg('ids', () => [ID]) id: string[],
  ): Promise<CredentialsUsedPayload> {
    const use = { lastUsedAt: Date.now() };
    return database.write(async (tx) => ({
      count: (await tx.update(serviceKeys, { id }, use)) + (await tx.update(portalTokens, { id }, use)),
    }));
  }
}
