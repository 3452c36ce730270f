import type { JsonObject } from '../../platform/json.js';
import type { Instant } from '../../platform/time/instant.js';

interface Dated {
  createdAt: Instant | null;
  updatedAt: Instant | null;
}

interface WithMetadata {
  publicMetadata: JsonObject | null;
  privateMetadata: JsonObject | null;
}

export interface EmailAddressData {
  id: string;
  address: string;
  isVerified: boolean;
  isPrimary: boolean;
}

export interface PhoneNumberData {
  id: string;
  number: string;
  isVerified: boolean;
  isPrimary: boolean;
  isSecondFactor: boolean;
}

export interface ExternalAccountData {
  id: string;
  service: string;
  serviceUserId: string | null;
  email: string | null;
  username: string | null;
}

export interface UserData extends Dated, WithMetadata {
  externalId: string | null;
  username: string | null;
  firstName: string | null;
  lastName: string | null;
  imageUrl: string | null;
  primaryEmail: string | null;
  emailAddresses: EmailAddressData[];
  phoneNumbers: PhoneNumberData[];
  externalAccounts: ExternalAccountData[];
  passwordEnabled: boolean | null;
  twoFactorEnabled: boolean | null;
  totpEnabled: boolean | null;
  backupCodesEnabled: boolean | null;
  mfaEnabledAt: Instant | null;
  mfaDisabledAt: Instant | null;
  isBanned: boolean | null;
  isLocked: boolean | null;
  lockedUntil: Instant | null;
  unsafeMetadata: JsonObject | null;
  lastSignInAt: Instant | null;
  lastActiveAt: Instant | null;
}

export type SessionStatus =
  'PENDING' | 'ACTIVE' | 'ENDED' | 'EXPIRED' | 'REMOVED' | 'REVOKED' | 'ABANDONED' | 'REPLACED' | 'UNKNOWN';

export interface SessionActivityData {
  deviceType: string | null;
  isMobile: boolean | null;
  browserName: string | null;
  browserVersion: string | null;
  ipAddress: string | null;
  city: string | null;
  country: string | null;
}

export interface SessionData extends Dated {
  userId: string;
  status: SessionStatus;
  providerStatus: string;
  clientId: string | null;
  impersonatorId: string | null;
  activeOrganizationId: string | null;
  latestActivity: SessionActivityData | null;
  lastActiveAt: Instant | null;
  expiresAt: Instant | null;
  abandonsAt: Instant | null;
}

export interface OrganizationData extends Dated, WithMetadata {
  name: string | null;
  slug: string | null;
  imageUrl: string | null;
  maxMemberships: number | null;
  creatorId: string | null;
}

export interface MembershipData extends Dated, WithMetadata {
  organizationId: string;
  userId: string;
  role: string;
  roleName: string | null;
  permissions: string[] | null;
}

export type InvitationStatus = 'PENDING' | 'ACCEPTED' | 'REVOKED' | 'EXPIRED' | 'UNKNOWN';

export interface InvitationData extends Dated, WithMetadata {
  organizationId: string;
  email: string | null;
  role: string | null;
  roleName: string | null;
  status: InvitationStatus;
  providerStatus: string;
  acceptedByUserId: string | null;
  expiresAt: Instant | null;
}

export interface DomainData extends Dated {
  organizationId: string;
  name: string;
  enrollmentMode: string | null;
  affiliationEmail: string | null;
  isVerified: boolean;
  pendingInvitations: number | null;
  pendingSuggestions: number | null;
}

export interface PermissionData extends Dated {
  key: string;
  name: string | null;
  description: string | null;
  type: string | null;
}

export interface RoleData extends Dated {
  key: string;
  name: string | null;
  description: string | null;
  permissionIds: string[];
}

export type WaitlistStatus = 'PENDING' | 'INVITED' | 'COMPLETED' | 'REJECTED' | 'UNKNOWN';

export interface WaitlistEntryData extends Dated {
  email: string | null;
  status: WaitlistStatus;
  providerStatus: string;
  isLocked: boolean | null;
  invitedAt: Instant | null;
}

export type MessageChannel = 'EMAIL' | 'SMS';

/** That an email or SMS was sent. What it said is never kept. */
export interface MessageData {
  channel: MessageChannel;
  userId: string | null;
  recipient: string | null;
  template: string | null;
  status: string | null;
  deliveredByProvider: boolean | null;
  createdAt: Instant | null;
}

export interface IdentityData {
  user: UserData;
  session: SessionData;
  organization: OrganizationData;
  membership: MembershipData;
  invitation: InvitationData;
  domain: DomainData;
  role: RoleData;
  permission: PermissionData;
  waitlistEntry: WaitlistEntryData;
  message: MessageData;
}
