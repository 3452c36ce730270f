import { searchText } from '../../../platform/text.js';
import { indexable, recordProjector } from '../records.js';
import { organizations } from './tables.js';

export const organizationProjector = recordProjector({
  kind: 'organization',
  table: organizations,
  columnsOf: ({ name, slug }) => ({ slug: indexable(slug), search: searchText(name, slug) }),
  eventTypes: {
    created: 'organization.created',
    updated: 'organization.updated',
    deleted: 'organization.deleted',
  },
  eventOf: (organizationId) => ({
    audience: 'members',
    ownerKey: organizationId,
    refs: { organizationId },
  }),
});
