import { searchText } from '../../../platform/text.js';
import { indexable, recordProjector } from '../records.js';
import { users } from './tables.js';

export const userProjector = recordProjector({
  kind: 'user',
  table: users,
  columnsOf: (user) => ({
    email: indexable(user.primaryEmail?.toLowerCase()),
    externalId: indexable(user.externalId),
    isBanned: user.isBanned ?? false,
    search: searchText(
      user.firstName,
      user.lastName,
      user.username,
      ...(user.emailAddresses ?? []).map(({ address }) => address),
      ...(user.phoneNumbers ?? []).map(({ number }) => number),
    ),
  }),
  eventTypes: { created: 'user.created', updated: 'user.updated', deleted: 'user.deleted' },
  eventOf: (userId) => ({
    audience: 'admins',
    ownerKey: userId,
    refs: { userId },
  }),
});
