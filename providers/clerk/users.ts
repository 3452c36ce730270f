import { z } from 'zod';
import { SECOND } from '../../platform/time/duration.js';
import type { SessionStatus, UserData } from '../facts/identity.js';
import type { AnyFact } from '../facts/index.js';
import {
  count,
  flag,
  id,
  metadata,
  optionalId,
  statusTable,
  statusWord,
  text,
  withoutBlanks,
} from '../reading.js';
import { dated, datesOf, type Envelope, fullCopy, time, translator } from './reading.js';

const verification = z.object({ status: text }).nullish();

const userSchema = z.object({
  id,
  external_id: text,
  username: text,
  first_name: text,
  last_name: text,
  image_url: text,
  primary_email_address_id: text,
  primary_phone_number_id: text,
  email_addresses: z.array(z.object({ id, email_address: z.string(), verification })).nullish(),
  phone_numbers: z
    .array(z.object({ id, phone_number: z.string(), verification, reserved_for_second_factor: flag }))
    .nullish(),
  external_accounts: z
    .array(
      z.object({
        id,
        provider: text,
        object: text,
        provider_user_id: text,
        email_address: text,
        username: text,
      }),
    )
    .nullish(),
  password_enabled: flag,
  two_factor_enabled: flag,
  totp_enabled: flag,
  backup_code_enabled: flag,
  mfa_enabled_at: time,
  mfa_disabled_at: time,
  banned: flag,
  locked: flag,
  lockout_expires_in_seconds: count,
  public_metadata: metadata,
  private_metadata: metadata,
  unsafe_metadata: metadata,
  last_sign_in_at: time,
  last_active_at: time,
  ...dated,
});

function userData(user: z.infer<typeof userSchema>, { sentAt }: Envelope): Partial<UserData> {
  const emailAddresses = user.email_addresses?.map((email) => ({
    id: email.id,
    address: email.email_address,
    isVerified: email.verification?.status === 'verified',
    isPrimary: email.id === user.primary_email_address_id,
  }));
  const lockout = user.lockout_expires_in_seconds;
  return {
    externalId: user.external_id,
    username: user.username,
    firstName: user.first_name,
    lastName: user.last_name,
    imageUrl: user.image_url,
    primaryEmail: emailAddresses && (emailAddresses.find(({ isPrimary }) => isPrimary)?.address ?? null),
    emailAddresses,
    phoneNumbers: user.phone_numbers?.map((phone) => ({
      id: phone.id,
      number: phone.phone_number,
      isVerified: phone.verification?.status === 'verified',
      isPrimary: phone.id === user.primary_phone_number_id,
      isSecondFactor: phone.reserved_for_second_factor ?? false,
    })),
    externalAccounts: user.external_accounts?.map((account) => ({
      id: account.id,
      service: (account.provider ?? account.object ?? 'unknown').replace(/^oauth_|_account$/g, ''),
      serviceUserId: account.provider_user_id ?? null,
      email: account.email_address ?? null,
      username: account.username ?? null,
    })),
    passwordEnabled: user.password_enabled,
    twoFactorEnabled: user.two_factor_enabled,
    totpEnabled: user.totp_enabled,
    backupCodesEnabled: user.backup_code_enabled,
    mfaEnabledAt: user.mfa_enabled_at,
    mfaDisabledAt: user.mfa_disabled_at,
    isBanned: user.banned,
    isLocked: user.locked,
    lockedUntil: user.locked && lockout != null && sentAt > 0 ? sentAt + lockout * SECOND : null,
    publicMetadata: user.public_metadata,
    privateMetadata: user.private_metadata,
    unsafeMetadata: user.unsafe_metadata,
    lastSignInAt: user.last_sign_in_at,
    lastActiveAt: user.last_active_at,
    ...datesOf(user),
  };
}

export const translateUser = translator(userSchema, (user, envelope) => [
  { kind: 'user', id: user.id, ...fullCopy(user, envelope), data: userData(user, envelope) },
]);

const sessionStatus = statusTable<SessionStatus>({
  pending: 'PENDING',
  active: 'ACTIVE',
  expired: 'EXPIRED',
  abandoned: 'ABANDONED',
  replaced: 'REPLACED',
  ended: 'ENDED',
  removed: 'REMOVED',
  revoked: 'REVOKED',
});

const orNull = z.string().nullable().default(null);

const sessionSchema = z.object({
  id,
  user_id: id,
  user: userSchema.nullish(),
  status: statusWord,
  client_id: text,
  actor: z.object({ sub: text }).nullish(),
  last_active_organization_id: optionalId,
  latest_activity: z
    .object({
      device_type: orNull,
      is_mobile: flag,
      browser_name: orNull,
      browser_version: orNull,
      ip_address: orNull,
      city: orNull,
      country: orNull,
    })
    .nullish(),
  last_active_at: time,
  expire_at: time,
  abandon_at: time,
  ...dated,
});

export const translateSession = translator(sessionSchema, (session, envelope) => {
  const { status, rank } = sessionStatus(session.status);
  const { user, latest_activity: activity } = session;
  const facts: AnyFact[] = [
    {
      kind: 'session',
      id: session.id,
      ...fullCopy(session, envelope, rank),
      data: {
        userId: session.user_id,
        status,
        providerStatus: session.status,
        clientId: session.client_id,
        impersonatorId: session.actor?.sub ?? null,
        activeOrganizationId: session.last_active_organization_id,
        lastActiveAt: session.last_active_at,
        expiresAt: session.expire_at,
        abandonsAt: session.abandon_at,
        ...datesOf(session),
      },
    },
  ];
  // A source of its own, because the event that ends a session comes without its activity.
  // Erasure leaves an empty object here, whose copy then replaces the one that it had.
  if (activity) {
    const latestActivity = {
      deviceType: activity.device_type,
      isMobile: activity.is_mobile ?? null,
      browserName: activity.browser_name,
      browserVersion: activity.browser_version,
      ipAddress: activity.ip_address,
      city: activity.city,
      country: activity.country,
    };
    facts.push({
      kind: 'session',
      id: session.id,
      ...fullCopy(session, envelope, rank),
      source: 'activity',
      data: { latestActivity },
    });
  }
  if (user) {
    const data = withoutBlanks(userData(user, envelope));
    facts.unshift({ kind: 'user', id: user.id, source: 'session', objectTime: user.updated_at ?? 0, data });
  }
  return facts;
});
