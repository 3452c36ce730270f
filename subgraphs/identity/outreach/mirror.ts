import { searchText } from '../../../platform/text.js';
import { recordProjector } from '../records.js';
import { messages, waitlistEntries } from './tables.js';

export const waitlistProjector = recordProjector({
  kind: 'waitlistEntry',
  table: waitlistEntries,
  columnsOf: ({ status, email }) => ({ status: status ?? 'UNKNOWN', search: searchText(email) }),
  eventTypes: {
    created: 'waitlist_entry.created',
    updated: 'waitlist_entry.updated',
    deleted: 'waitlist_entry.deleted',
  },
  eventOf: (waitlistEntryId) => ({
    audience: 'backends',
    refs: { waitlistEntryId },
  }),
});

export const messageProjector = recordProjector({
  kind: 'message',
  table: messages,
  columnsOf: ({ channel, userId, recipient, template }) => ({
    channel: channel ?? 'EMAIL',
    userId: userId ?? null,
    search: searchText(recipient, template),
  }),
  eventTypes: { created: 'message.created', updated: 'message.updated', deleted: 'message.deleted' },
  eventOf: (messageId, { userId }) => ({
    audience: 'backends',
    refs: { messageId, userId: userId ?? undefined },
  }),
});
