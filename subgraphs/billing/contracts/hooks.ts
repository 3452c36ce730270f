import { Hook } from '../../../platform/runtime/hooks.js';
import type { Context } from '../../../platform/subgraph/context.js';

/** Something that a mutation asks of a subscription. */
export interface SubscriptionRequest {
  /** The name of the mutation. */
  operation: string;
  input: { id: string; offerId?: string | null; idempotencyKey?: string | null };
  /** The path of the id among the arguments. */
  field: string[];
}

/** Carries a request out at the provider that bills the subscription. Gives false for one that it leaves to the caller. */
export const askProvider = new Hook<(context: Context, request: SubscriptionRequest) => Promise<boolean>>(
  'askProvider',
);
