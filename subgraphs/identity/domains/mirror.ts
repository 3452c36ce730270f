import { searchText } from '../../../platform/text.js';
import { recordProjector } from '../records.js';
import { domains } from './tables.js';

export const domainProjector = recordProjector({
  kind: 'domain',
  table: domains,
  columnsOf: ({ organizationId, name }) => ({
    organizationId: organizationId ?? null,
    search: searchText(name),
  }),
  eventTypes: { created: 'domain.created', updated: 'domain.updated', deleted: 'domain.deleted' },
  eventOf: (domainId, { organizationId }) => ({
    audience: 'admins',
    ownerKey: organizationId,
    refs: { domainId, organizationId },
  }),
});
