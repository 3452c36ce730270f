import { searchText } from '../../../platform/text.js';
import { recordProjector } from '../records.js';
import { messages, waitlistEntries } from './tables.js';

export const waitlistProjector = recordProjector({
  kind: 'waitlistEntry',
  table: waitlistEntries,
  columnsOf: ({ status, email }) => ({ status: status ?? 'UNKNOWN', search: searchText(email) }),
  eventOf: (waitlistEntryId, action) => ({
    type: `waitlist_entry.${action}`,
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
  eventOf: (messageId, action, { userId }) => ({
    type: `message.${action}`,
    audience: 'backends',
    refs: { messageId, userId: userId ?? undefined },
  }),
});
