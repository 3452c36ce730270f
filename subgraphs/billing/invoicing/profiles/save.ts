import { isDeepStrictEqual } from 'node:util';
import { rejection } from '../../../../platform/errors.js';
import { InputReview } from '../../../../platform/input-review.js';
import { asStored } from '../../../../platform/json.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { profilesLock } from '../../customers/locks.js';
import { declareCustomer } from '../../customers/save.js';
import { announce } from '../events.js';
import { changedWorkflow, readSupplier, readTaxRates, reviewWorkflow } from './input.js';
import { findProfile, type Profile } from './queries.js';
import { billingOverrides, billingProfiles } from './tables.js';
import type { BillingProfileUpsertInput, CustomerBillingUpdateInput } from './types.js';
import {
  completed,
  completedProfile,
  DEFAULT_PROFILE,
  DEFAULT_PROFILE_KEY,
  type ProfileSettings,
} from './workflow.js';

const MAX_PROFILES = 100;

export function upsertProfile(runtime: Runtime, input: BillingProfileUpsertInput): Promise<Profile> {
  const key = input.key ?? DEFAULT_PROFILE_KEY;
  const review = new InputReview(['input']);
  review.check(
    /^(?=.{1,64}$)[a-z0-9]+(?:_[a-z0-9]+)*$/.test(key),
    'key',
    'A key is up to 64 lower-case letters and digits, in words joined by `_`.',
  );
  review.check(
    /^(?=.{1,16}$)[A-Z0-9]+(?:-[A-Z0-9]+)*$/.test(input.numberPrefix ?? 'INV'),
    'numberPrefix',
    'A prefix is up to 16 capital letters, digits and inner hyphens.',
  );
  review.name('name', input.name);
  review.text('footer', input.footer, 1000);
  reviewWorkflow(review.within('workflow'), input.workflow);
  const given = {
    name: input.name,
    numberPrefix: input.numberPrefix,
    footer: input.footer,
    reverseCharge: input.reverseCharge,
    supplier: input.supplier && readSupplier(review.within('supplier'), input.supplier),
    taxRates: input.taxRates && readTaxRates(review, input.taxRates),
  };
  review.conclude();

  return runtime.database.write(async (tx) => {
    await tx.lock(profilesLock);
    const stored = (await tx.findOne(billingProfiles, { key }))?.settings;
    const isNew = !stored && key !== DEFAULT_PROFILE_KEY;
    if (isNew && (await tx.count(billingProfiles, { key: { not: DEFAULT_PROFILE_KEY } })) + 1 >= MAX_PROFILES)
      throw rejection(
        'LIMIT_EXCEEDED',
        ['input', 'key'],
        `There can be at most ${MAX_PROFILES} billing profiles.`,
      );

    const defaults = key === DEFAULT_PROFILE_KEY ? DEFAULT_PROFILE : { ...DEFAULT_PROFILE, name: key };
    const before = completedProfile(stored ?? defaults);
    const pick = <Name extends keyof typeof given>(name: Name): ProfileSettings[Name] =>
      (given[name] === undefined ? before[name] : (given[name] ?? defaults[name])) as ProfileSettings[Name];
    const settings: ProfileSettings = {
      name: pick('name'),
      supplier: pick('supplier'),
      numberPrefix: pick('numberPrefix'),
      footer: pick('footer'),
      taxRates: pick('taxRates'),
      reverseCharge: pick('reverseCharge'),
      workflow: completed(changedWorkflow(before.workflow, input.workflow)),
    };
    if (isNew || !isDeepStrictEqual(before, asStored(settings))) {
      tx.save(billingProfiles, { key, settings });
      const type = isNew ? 'billing_profile.created' : 'billing_profile.updated';
      announce(runtime, tx, type, { customerKey: null, audience: 'backends', refs: { profileKey: key } });
    }
    return { ...settings, key };
  });
}

export function deleteProfile(runtime: Runtime, key: string): Promise<Profile> {
  return runtime.database.write(async (tx) => {
    await tx.lock(profilesLock);
    const profile = await findProfile(tx, key);
    if (!profile) throw rejection('NOT_FOUND', ['key'], 'There is no such billing profile.');
    if (key === DEFAULT_PROFILE_KEY)
      throw rejection('CONFLICT', ['key'], "The default profile can't be deleted.");
    const user = await tx.findOne(billingOverrides, { profileKey: key });
    if (user)
      throw rejection('CONFLICT', ['key'], `Customers still use this profile, such as ${user.customerKey}.`);
    await tx.delete(billingProfiles, { key });
    announce(runtime, tx, 'billing_profile.deleted', {
      customerKey: null,
      audience: 'backends',
      refs: { profileKey: key },
    });
    return profile;
  });
}

export async function updateCustomerBilling(
  runtime: Runtime,
  input: CustomerBillingUpdateInput,
): Promise<void> {
  const { customerKey } = input;
  const review = new InputReview(['input']);
  reviewWorkflow(review.within('workflow'), input.workflow);
  review.conclude();

  await runtime.database.write(async (tx) => {
    await tx.lock(profilesLock);
    await declareCustomer(runtime, tx, customerKey);
    const none = { customerKey, profileKey: DEFAULT_PROFILE_KEY, workflow: {} };
    const before = (await tx.findOne(billingOverrides, { customerKey })) ?? none;
    const profileKey =
      input.profileKey === undefined ? before.profileKey : (input.profileKey ?? DEFAULT_PROFILE_KEY);
    if (!(await findProfile(tx, profileKey)))
      throw rejection('NOT_FOUND', ['input', 'profileKey'], 'There is no such billing profile.');

    const after = { customerKey, profileKey, workflow: changedWorkflow(before.workflow, input.workflow) };
    if (isDeepStrictEqual(before, asStored(after))) return;
    tx.save(billingOverrides, after);
    announce(runtime, tx, 'billing_settings.updated', {
      customerKey,
      audience: 'backends',
      refs: { profileKey },
    });
  });
}
