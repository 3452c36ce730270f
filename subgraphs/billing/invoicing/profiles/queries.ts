import { hasScope } from '../../../../platform/access/caller.js';
import type { Reader } from '../../../../platform/database/reader.js';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { billingOverrides, billingProfiles, type OverrideRow, type ProfileRow } from './tables.js';
import type { CustomerBillingSettings } from './types.js';
import { completedProfile, DEFAULT_PROFILE, DEFAULT_PROFILE_KEY, type ProfileSettings } from './workflow.js';

export type Profile = ProfileSettings & { key: string };

function profileOf(key: string, row: ProfileRow | null): Profile | null {
  const settings = row?.settings ?? (key === DEFAULT_PROFILE_KEY ? DEFAULT_PROFILE : null);
  return settings && { ...completedProfile(settings), key };
}

export async function findProfile(reader: Reader, key: string): Promise<Profile | null> {
  return profileOf(key, await reader.findOne(billingProfiles, { key }));
}

/** The default profile comes first. */
export async function listProfiles(reader: Reader): Promise<Profile[]> {
  const rows = await reader.find(billingProfiles, {}, { orderBy: { key: 'ASC' } });
  const byKey = new Map<string, ProfileRow | null>([[DEFAULT_PROFILE_KEY, null]]);
  for (const row of rows) byKey.set(row.key, row);
  return [...byKey].flatMap(([key, row]) => profileOf(key, row) ?? []);
}

export function withOverride(profile: Profile | null, override: OverrideRow | null): Profile {
  const base = profile ?? { ...DEFAULT_PROFILE, key: DEFAULT_PROFILE_KEY };
  return { ...base, workflow: { ...base.workflow, ...override?.workflow } };
}

/** The customer's profile, with the customer's overrides merged into its workflow. */
export async function termsFor(reader: Reader, customerKey: string): Promise<Profile> {
  const override = await reader.findOne(billingOverrides, { customerKey });
  return withOverride(await findProfile(reader, override?.profileKey ?? DEFAULT_PROFILE_KEY), override);
}

const loadProfileRow = rowLoader(billingProfiles, 'key');

const loadOverride = rowLoader(billingOverrides, 'customerKey');

export async function loadBillingSettings(
  context: Context,
  customerKey: string,
): Promise<CustomerBillingSettings | null> {
  if (!hasScope(context.caller, 'billing:read')) return null;
  const override = await loadOverride(context, customerKey);
  const key = override?.profileKey ?? DEFAULT_PROFILE_KEY;
  const profile = profileOf(key, await loadProfileRow(context, key));
  return (
    profile && {
      profile,
      workflow: withOverride(profile, override).workflow,
      overridden: Object.keys(override?.workflow ?? {}).sort(),
    }
  );
}
