import { Args, Ctx, Query, Resolver } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc } from '../../../platform/subgraph/decorators.js';
import { listAuditEntries } from './queries.js';
import { AuditEntriesArgs, type AuditEntry, AuditEntryConnection } from './types.js';

@Resolver()
export class AuditResolver {
  @Allow(backend('operations'))
  @Query(() => AuditEntryConnection, doc('The audit log, newest first.'))
  auditEntries(
    @Ctx() context: Context,
    @Args(() => AuditEntriesArgs) args: AuditEntriesArgs,
  ): Promise<Connection<AuditEntry>> {
    return listAuditEntries(context, args);
  }
}
