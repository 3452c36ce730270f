import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import { rejection } from '../../../platform/errors.js';
import { type Connection, PageArgs } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { findProvider } from '../../../providers/registry.js';
import { listChanges, listRuns, loadRun } from './queries.js';
import { syncRunner } from './runner.js';
import { cancelRun, startRun } from './runs.js';
import {
  SyncCancelPayload,
  type SyncChange,
  SyncChangeConnection,
  SyncRun,
  SyncRunConnection,
  SyncRunsArgs,
  SyncStartInput,
  SyncStartPayload,
} from './types.js';

@Resolver(() => SyncRun)
export class SyncResolver {
  @Allow(backend('operations'))
  @Query(() => SyncRun, maybe('A sync run by its id.'))
  syncRun(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<SyncRun | null> {
    return loadRun(context, id);
  }

  @Allow(backend('operations'))
  @Query(() => SyncRunConnection, doc('The last 50 sync runs of each provider, newest first.'))
  syncRuns(
    @Ctx() context: Context,
    @Args(() => SyncRunsArgs) args: SyncRunsArgs,
  ): Promise<Connection<SyncRun>> {
    return listRuns(context, args);
  }

  @FieldResolver(() => SyncChangeConnection, doc('The first 1,000 differences that it found, in order.'))
  changes(
    @Root() run: SyncRun,
    @Ctx() context: Context,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Connection<SyncChange>> {
    return listChanges(context, run.id, args);
  }

  @Allow(backend('operations'))
  @Mutation(
    () => SyncStartPayload,
    doc(
      "Imports a provider's account and repairs drift, in the background. It resumes a run that was cut short.",
    ),
  )
  async syncStart(
    @Ctx() context: Context,
    @Arg('input', () => SyncStartInput) input: SyncStartInput,
  ): Promise<SyncStartPayload> {
    const provider = findProvider(input.provider);
    if (!provider)
      throw rejection('INVALID', ['input', 'provider'], `${input.provider} has no account to sync.`);
    const { id, isResumed } = await startRun(context.runtime, provider, {
      trigger: 'MANUAL',
      dryRun: input.dryRun ?? false,
      restart: input.restart ?? false,
      allowMassDeletion: input.allowMassDeletion ?? false,
    });
    context.runtime.use(syncRunner).wake();
    return { run: await loadRun(context, id), isResumed };
  }

  @Allow(backend('operations'))
  @Mutation(() => SyncCancelPayload, doc('Stops a sync run. What it has stored stays.'))
  async syncCancel(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<SyncCancelPayload> {
    await cancelRun(context.runtime, id);
    context.runtime.use(syncRunner).wake();
    return { run: await loadRun(context, id) };
  }
}
