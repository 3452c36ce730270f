import { Arg, Args, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Computes } from '../../../platform/subgraph/cost/fields.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { catalogWriter } from '../access.js';
import { ArchivableArgs } from '../base-types.js';
import { changeCatalog } from '../changes/change.js';
import { archiveMeter, createMeter, restoreMeter, updateMeter } from './edit.js';
import { listMeters, loadMeter, meterReader } from './queries.js';
import { Meter, MeterConnection, MeterCreateInput, MeterPayload, MeterUpdateInput } from './types.js';

@Resolver()
export class MeterResolver {
  @Allow(meterReader)
  @Query(() => Meter, maybe('A meter by its slug.'))
  meter(@Ctx() context: Context, @Arg('slug', () => String) slug: string): Promise<Meter | null> {
    return loadMeter(context, slug);
  }

  @Allow(meterReader)
  @Computes({ units: 50 })
  @Query(() => MeterConnection, doc('The meters, by slug.'))
  meters(
    @Ctx() context: Context,
    @Args(() => ArchivableArgs) args: ArchivableArgs,
  ): Promise<Connection<Meter>> {
    return listMeters(context, args);
  }

  @Allow(catalogWriter)
  @Mutation(() => MeterPayload, doc('Adds a meter. It also counts the events that came before it.'))
  meterCreate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => MeterCreateInput) input: MeterCreateInput,
  ): Promise<MeterPayload> {
    return changeCatalog(runtime, (editor) => ({ meter: createMeter(editor, input) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => MeterPayload, doc('Renames a meter, or adds dimensions to it.'))
  meterUpdate(
    @Ctx() { runtime }: Context,
    @Arg('slug', () => String) slug: string,
    @Arg('input', () => MeterUpdateInput) input: MeterUpdateInput,
  ): Promise<MeterPayload> {
    return changeCatalog(runtime, (editor) => ({ meter: updateMeter(editor, slug, input) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => MeterPayload, doc('Retires a meter whose features are all archived. Its usage is kept.'))
  meterArchive(@Ctx() { runtime }: Context, @Arg('slug', () => String) slug: string): Promise<MeterPayload> {
    return changeCatalog(runtime, (editor) => ({ meter: archiveMeter(editor, slug) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => MeterPayload, doc('Brings back an archived meter.'))
  meterRestore(@Ctx() { runtime }: Context, @Arg('slug', () => String) slug: string): Promise<MeterPayload> {
    return changeCatalog(runtime, (editor) => ({ meter: restoreMeter(editor, slug) }));
  }
}
