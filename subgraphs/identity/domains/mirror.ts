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
  eventOf: (domainId, action, { organizationId }) => ({
    type: `domain.${action}`,
    audience: 'admins',
    ownerKey: organizationId,
    refs: { domainId, organizationId },
  }),
});
