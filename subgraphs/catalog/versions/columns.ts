import { instant, integer, key, nullable, word } from '../../../platform/database/columns.js';
import type { VersionStatus } from '../../../platform/pricing/versions.js';

/** What the tables of plans, add-ons and packs have in common. */
export const versionColumns = {
  id: key(),
  key: key(),
  version: integer(),
  effectiveFrom: nullable(instant()),
  effectiveTo: nullable(instant()),
  /** The status that the event log last told of. The true one follows from the dates. */
  announcedStatus: word<VersionStatus>(),
};
