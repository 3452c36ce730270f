import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe, ReviewsOwnKeys } from '../../../platform/subgraph/decorators.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { havingStatus, withStatus } from '../credentials/lifecycle.js';
import { Customer } from '../viewer/types.js';
import { createPortalToken, revokePortalToken, revokePortalTokensOf } from './manage.js';
import { portalTokens } from './tables.js';
import {
  PortalToken,
  PortalTokenConnection,
  PortalTokenCreateArgs,
  PortalTokenCreatePayload,
  PortalTokenRevokePayload,
  PortalTokensArgs,
  PortalTokensRevokePayload,
} from './types.js';

// A portal token can change its customer's billing, so minting one takes billing's scope and not identity's.

@Resolver(() => PortalToken)
export class PortalTokenResolver {
  @Allow(backend('billing:read'))
  @Query(() => PortalTokenConnection, doc('Portal tokens, newest first, until a day after they expire.'))
  portalTokens(
    @Ctx() context: Context,
    @Args(() => PortalTokensArgs) args: PortalTokensArgs,
  ): Promise<Connection<PortalToken>> {
    return loadPage(context, args, {
      table: portalTokens,
      where: { ...havingStatus(args.status), customerKey: args.customerKey ?? undefined },
      orderBy: { id: 'DESC' },
      toNode: (row) => withStatus(row),
    });
  }

  @Allow(backend('billing:write'))
  @ReviewsOwnKeys()
  @Mutation(() => PortalTokenCreatePayload, doc("Mints a short-lived token for one customer's frontend."))
  async portalTokenCreate(
    @Ctx() context: Context,
    @Args(() => PortalTokenCreateArgs) args: PortalTokenCreateArgs,
  ): Promise<PortalTokenCreatePayload> {
    const { row, token } = await createPortalToken(context, args);
    return { token, expiresAt: row.expiresAt, portalToken: withStatus(row) };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => PortalTokenRevokePayload, doc('Ends a portal token within a second, on open sockets too.'))
  async portalTokenRevoke(
    @Ctx() { runtime }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<PortalTokenRevokePayload> {
    return { portalToken: withStatus(await revokePortalToken(runtime, id)) };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => PortalTokensRevokePayload, doc("Ends all of a customer's portal tokens."))
  async portalTokensRevoke(
    @Ctx() { runtime }: Context,
    @Arg('customerKey', () => String) customerKey: string,
  ): Promise<PortalTokensRevokePayload> {
    return { revokedCount: await revokePortalTokensOf(runtime, customerKey) };
  }

  @FieldResolver(() => Customer, maybe('The customer that it stands for.'))
  customer(@Root() { customerKey }: PortalToken): Customer {
    return { key: customerKey };
  }
}
