import { z } from 'zod';
import type { MessageChannel, WaitlistStatus } from '../facts/identity.js';
import { flag, id, optionalId, statusTable, statusWord, text } from '../reading.js';
import { dated, datesOf, fullCopy, time, type Translator, translator } from './reading.js';

const waitlistStatus = statusTable<WaitlistStatus>({
  pending: 'PENDING',
  invited: 'INVITED',
  rejected: 'REJECTED',
  completed: 'COMPLETED',
});

const waitlistEntrySchema = z.object({
  id,
  email_address: text,
  status: statusWord,
  is_locked: flag,
  invitation: z.object({ created_at: time }).nullish(),
  ...dated,
});

export const translateWaitlistEntry = translator(waitlistEntrySchema, (entry, envelope) => {
  const { status, rank } = waitlistStatus(entry.status);
  const data = {
    email: entry.email_address,
    status,
    providerStatus: entry.status,
    isLocked: entry.is_locked,
    invitedAt: entry.invitation?.created_at ?? null,
    ...datesOf(entry),
  };
  return [{ kind: 'waitlistEntry', id: entry.id, ...fullCopy(entry, envelope, rank), data }];
});

const messageSchema = z.object({
  id,
  user_id: optionalId,
  to_email_address: text,
  to_phone_number: text,
  slug: text,
  status: text,
  delivered_by_clerk: flag,
  ...dated,
});

export function messageTranslator(channel: MessageChannel): Translator {
  return translator(messageSchema, (message, envelope) => {
    const data = {
      channel,
      userId: message.user_id,
      recipient: message.to_email_address ?? message.to_phone_number,
      template: message.slug,
      status: message.status,
      deliveredByProvider: message.delivered_by_clerk,
      createdAt: message.created_at ?? (envelope.sentAt || null),
    };
    return [{ kind: 'message', id: message.id, ...fullCopy(message, envelope), data }];
  });
}
