import { backendRecords } from '../backend-records.js';
import { messages, waitlistEntries } from './tables.js';
import type { Message, WaitlistEntry } from './types.js';

export const waitlistRecords = backendRecords(waitlistEntries, ({ id, data, status }): WaitlistEntry => ({
  ...data,
  id,
  status,
}));

export const messageRecords = backendRecords(messages, ({ id, data, channel }): Message => ({
  ...data,
  id,
  channel,
}));
