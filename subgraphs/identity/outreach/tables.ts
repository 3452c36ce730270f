import { key, nullable, text, word } from '../../../platform/database/columns.js';
import { defineTable } from '../../../platform/database/table.js';
import type {
  MessageChannel,
  MessageData,
  WaitlistEntryData,
  WaitlistStatus,
} from '../../../providers/facts/identity.js';
import { recordColumns } from '../records.js';

export const waitlistEntries = defineTable(
  'waitlist_entries',
  { ...recordColumns<WaitlistEntryData>(), status: word<WaitlistStatus>(), search: text() },
  { primary: ['id'], indexes: [['createdAt', 'id']] },
);

export const messages = defineTable(
  'messages',
  {
    ...recordColumns<MessageData>(),
    channel: word<MessageChannel>(),
    userId: nullable(key()),
    search: text(),
  },
  {
    primary: ['id'],
    indexes: [
      ['userId', 'createdAt', 'id'],
      ['createdAt', 'id'],
    ],
  },
);
