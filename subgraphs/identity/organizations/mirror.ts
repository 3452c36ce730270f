import { searchText } from '../../../platform/text.js';
import { indexable, recordProjector } from '../records.js';
import { organizations } from './tables.js';

export const organizationProjector = recordProjector({
  kind: 'organization',
  table: organizations,
  columnsOf: ({ name, slug }) => ({ slug: indexable(slug), search: searchText(name, slug) }),
  eventOf: (organizationId, action) => ({
    type: `organization.${action}`,
    audience: 'members',
    ownerKey: organizationId,
    refs: { organizationId },
  }),
});
