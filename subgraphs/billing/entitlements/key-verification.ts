import { Ctx, Directive, Field, FieldResolver, Resolver, Root } from 'type-graphql';
import { hasScope } from '../../../platform/access/caller.js';
import { questionIn } from '../../../platform/access/verification-key.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { loadEntitlement } from './queries.js';
import { Entitlement } from './types.js';

/** Identity checks the key. Billing adds what its customer may use. */
@Entity('ApiKeyVerification', 'question', 'Whether an API key is valid, whose it is, and what they may use.')
class ApiKeyVerification {
  @Directive('@inaccessible')
  @Field(() => String)
  question!: string;
}

@Resolver(() => ApiKeyVerification)
class VerificationResolver {
  @FieldResolver(
    () => Entitlement,
    maybe("The customer's entitlement to `featureKey`. Null without a valid key, a customer and a feature."),
  )
  entitlement(
    @Ctx() context: Context,
    @Root() { question }: ApiKeyVerification,
  ): Promise<Entitlement | null> {
    const asked = questionIn(question);
    return loadEntitlement(context, asked?.customerKey, asked?.featureKey);
  }
}

export const keyVerificationModule: Module = {
  resolvers: [VerificationResolver],
  references: [
    reference(ApiKeyVerification, ({ caller }, question) =>
      hasScope(caller, 'entitlements:check') || hasScope(caller, 'billing:read') ? { question } : null,
    ),
  ],
};
