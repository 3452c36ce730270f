import { Arg, Ctx, FieldResolver, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Computes } from '../../../../platform/subgraph/cost/fields.js';
import { chargingReads } from '../../../../platform/subgraph/cost/reads.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { Customer } from '../../customers/types.js';
import { findProfile, listProfiles, loadBillingSettings, type Profile } from './queries.js';
import { deleteProfile, updateCustomerBilling, upsertProfile } from './save.js';
import {
  BillingProfile,
  BillingProfilePayload,
  BillingProfileUpsertInput,
  CustomerBillingSettings,
  CustomerBillingUpdateInput,
  CustomerBillingUpdatePayload,
} from './types.js';
import { DEFAULT_PROFILE_KEY } from './workflow.js';

@Resolver(() => Customer)
export class BillingProfileResolver {
  @Allow(backend('billing:read'))
  @Computes({ units: 20 })
  @Query(() => BillingProfile, maybe('A billing profile by its key.'))
  billingProfile(
    @Ctx() context: Context,
    @Arg('key', () => String, maybe('`default` if it is left out.')) key?: string | null,
  ): Promise<Profile | null> {
    return findProfile(chargingReads(context).database.read, key ?? DEFAULT_PROFILE_KEY);
  }

  @Allow(backend('billing:read'))
  @Computes({ units: 20 })
  @Query(() => [BillingProfile], doc('All billing profiles, the default one first. There are at most 100.'))
  billingProfiles(@Ctx() context: Context): Promise<Profile[]> {
    return listProfiles(chargingReads(context).database.read);
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => BillingProfilePayload,
    doc('Makes or changes a billing profile. Existing invoices keep their workflow.'),
  )
  async billingProfileUpsert(
    @Ctx() { runtime }: Context,
    @Arg('input', () => BillingProfileUpsertInput) input: BillingProfileUpsertInput,
  ): Promise<BillingProfilePayload> {
    return { billingProfile: await upsertProfile(runtime, input) };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => BillingProfilePayload, doc('Deletes a billing profile that no customer uses.'))
  async billingProfileDelete(
    @Ctx() { runtime }: Context,
    @Arg('key', () => String) key: string,
  ): Promise<BillingProfilePayload> {
    return { billingProfile: await deleteProfile(runtime, key) };
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => CustomerBillingUpdatePayload,
    doc("Gives a customer another profile, or overrides of its profile's workflow."),
  )
  async customerBillingUpdate(
    @Ctx() context: Context,
    @Arg('input', () => CustomerBillingUpdateInput) input: CustomerBillingUpdateInput,
  ): Promise<CustomerBillingUpdatePayload> {
    await updateCustomerBilling(context.runtime, input);
    return { billingSettings: await loadBillingSettings(context, input.customerKey) };
  }

  @FieldResolver(() => CustomerBillingSettings, maybe('How Tollgraph invoices it. For backends only.'))
  billingSettings(
    @Ctx() context: Context,
    @Root() { key }: Customer,
  ): Promise<CustomerBillingSettings | null> {
    return loadBillingSettings(context, key);
  }
}
