import { json, key } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import { profilesLock } from '../../customers/locks.js';
import type { ProfileSettings, Workflow } from './workflow.js';

/** The default profile has no row until it is first changed. */
export const billingProfiles = defineTable(
  'billing_profiles',
  { key: key(), settings: json<ProfileSettings>() },
  { primary: ['key'] },
  () => profilesLock,
);

export const billingOverrides = defineTable(
  'billing_overrides',
  { customerKey: key(), profileKey: key(), workflow: json<Partial<Workflow>>() },
  { primary: ['customerKey'], indexes: [['profileKey']] },
  () => profilesLock,
);

export type ProfileRow = RowOf<typeof billingProfiles>;
export type OverrideRow = RowOf<typeof billingOverrides>;
