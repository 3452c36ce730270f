import { Directive, Field, InputType } from 'type-graphql';
import { isPresent } from '../../../platform/collections.js';
import { mirroredId, type ProviderName } from '../../../platform/ids.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { ProviderEnum } from '../../../platform/subgraph/shared-types.js';
import { loadCatalog } from '../snapshot/queries.js';
import { loadPlanRow } from './queries.js';

/** What a provider says that it sold, by its own ids and slugs, most specific first. */
@Directive('@inaccessible')
@InputType()
export class SoldPlanInput {
  @Field(() => ProviderEnum)
  provider!: ProviderName;

  @Field(() => [String])
  refs!: string[];
}

/** The plan that subscribers of a provider's plan are on: the one that is sold as it, else its mirror. */
export async function soldPlanId(
  context: Context,
  { provider, refs }: SoldPlanInput,
): Promise<string | null> {
  const sold = (await loadCatalog(context)).soldPlan(provider, refs, context.runtime.clock.now());
  if (sold) return sold.id;
  const mirrored = await Promise.all(refs.map((ref) => loadPlanRow(context, mirroredId(provider, ref))));
  return mirrored.find(isPresent)?.id ?? null;
}
