import { type ConstDirectiveNode, type DocumentNode, Kind } from 'graphql';
import { defaultCustomerKey } from '../../platform/access/caller.js';
import { getOrCreate, isPresent } from '../../platform/collections.js';
import { RequestError } from '../../platform/errors.js';
import type { Context } from '../../platform/subgraph/context.js';
import { FeatureAccessDocument } from './operations.generated.js';

export const ENTITLED = 'entitled';

const UNITS_PER_CHECK = 300;

/** The features that each `@entitled` field needs, by its coordinate, such as `Project.auditTrail`. */
export type Gates = ReadonlyMap<string, readonly string[]>;

export function gatesIn({ definitions }: DocumentNode): Gates {
  const gates = new Map<string, string[]>();
  for (const type of definitions) {
    if (type.kind !== Kind.OBJECT_TYPE_DEFINITION && type.kind !== Kind.INTERFACE_TYPE_DEFINITION) continue;
    for (const { name, directives = [] } of type.fields ?? []) {
      const features = directives
        .filter(({ name }) => name.value === ENTITLED)
        .map(featureOf)
        .filter(isPresent);
      if (features.length > 0) gates.set(`${type.name.value}.${name.value}`, features);
    }
  }
  return gates;
}

export function featureOf({ arguments: given = [] }: ConstDirectiveNode): string | null {
  const [only] = given;
  return given.length === 1 && only?.name.value === 'feature' && only.value.kind === Kind.STRING
    ? only.value.value
    : null;
}

/** Null if the caller's customer has access to all the features. A check that fails refuses too, with its own error. */
export async function refusalFor(context: Context, features: readonly string[]): Promise<Error | null> {
  const known = getOrCreate(context.loaders, refusalFor, () => new Map()) as Map<
    string,
    Promise<Error | null>
  >;
  const refusals = await Promise.all(
    features.map((feature) => getOrCreate(known, feature, () => check(context, feature))),
  );
  return refusals.find(isPresent) ?? null;
}

async function check({ runtime, caller, budget }: Context, featureKey: string): Promise<Error | null> {
  const refusal = (reason: string): Error =>
    new RequestError('FORBIDDEN', `This needs the feature \`${featureKey}\`, ${reason}.`, {
      feature: featureKey,
    });
  const customerKey = defaultCustomerKey(caller);
  if (customerKey === null) return refusal("and so a user's token or a portal token");
  try {
    await budget.spend(UNITS_PER_CHECK);
    const { entitlement } = await runtime.peers.request('billing', FeatureAccessDocument, {
      customerKey,
      featureKey,
    });
    return entitlement?.hasAccess ? null : refusal("to which the caller's customer has no access");
  } catch (error) {
    return error as Error;
  }
}
