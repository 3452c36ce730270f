import { z } from 'zod';
import type { InvitationStatus, OrganizationData, PermissionData } from '../facts/identity.js';
import type { AnyFact } from '../facts/index.js';
import { count, id, metadata, optionalId, statusTable, statusWord, text, withoutBlanks } from '../reading.js';
import { dated, datesOf, fullCopy, time, translator } from './reading.js';

const withMetadata = { public_metadata: metadata, private_metadata: metadata };

const organizationSchema = z.object({
  id,
  name: text,
  slug: text,
  image_url: text,
  max_allowed_memberships: count,
  created_by: optionalId,
  ...withMetadata,
  ...dated,
});

function organizationData(organization: z.infer<typeof organizationSchema>): Partial<OrganizationData> {
  return {
    name: organization.name,
    slug: organization.slug,
    imageUrl: organization.image_url,
    maxMemberships: organization.max_allowed_memberships,
    creatorId: organization.created_by,
    publicMetadata: organization.public_metadata,
    privateMetadata: organization.private_metadata,
    ...datesOf(organization),
  };
}

export const translateOrganization = translator(organizationSchema, (organization, envelope) => [
  {
    kind: 'organization',
    id: organization.id,
    ...fullCopy(organization, envelope),
    data: organizationData(organization),
  },
]);

const membershipSchema = z.object({
  id,
  role: id,
  role_name: text,
  permissions: z.array(z.string()).nullish(),
  organization: organizationSchema,
  public_user_data: z.object({ user_id: id, first_name: text, last_name: text, image_url: text }),
  ...withMetadata,
  ...dated,
});

export const translateMembership = translator(membershipSchema, (membership, envelope) => {
  const { organization, public_user_data: user } = membership;
  return [
    {
      kind: 'organization',
      id: organization.id,
      source: 'membership',
      objectTime: organization.updated_at ?? 0,
      data: withoutBlanks(organizationData(organization)),
    },
    {
      kind: 'user',
      id: user.user_id,
      source: 'membership',
      objectTime: 0,
      data: withoutBlanks({ firstName: user.first_name, lastName: user.last_name, imageUrl: user.image_url }),
    },
    {
      kind: 'membership',
      id: membership.id,
      ...fullCopy(membership, envelope),
      data: {
        organizationId: organization.id,
        userId: user.user_id,
        role: membership.role,
        roleName: membership.role_name,
        permissions: membership.permissions,
        publicMetadata: membership.public_metadata,
        privateMetadata: membership.private_metadata,
        ...datesOf(membership),
      },
    },
  ];
});

const removalSchema = z.object({
  id,
  organization: z.object({ id }).nullish(),
  public_user_data: z.object({ user_id: id }).nullish(),
});

/** The tombstone keeps both parties, so that a token which still claims the membership can be refused. */
export const translateMembershipRemoval = translator(removalSchema, (membership, envelope) => {
  const data = { organizationId: membership.organization?.id, userId: membership.public_user_data?.user_id };
  return [{ kind: 'membership', id: membership.id, ...fullCopy({}, envelope), deletion: 'final', data }];
});

const invitationStatus = statusTable<InvitationStatus>({
  pending: 'PENDING',
  expired: 'EXPIRED',
  revoked: 'REVOKED',
  accepted: 'ACCEPTED',
});

const invitationSchema = z.object({
  id,
  organization_id: id,
  email_address: text,
  role: text,
  role_name: text,
  status: statusWord,
  user_id: optionalId,
  expires_at: time,
  ...withMetadata,
  ...dated,
});

export const translateInvitation = translator(invitationSchema, (invitation, envelope) => {
  const { status, rank } = invitationStatus(invitation.status);
  const data = {
    organizationId: invitation.organization_id,
    email: invitation.email_address,
    role: invitation.role,
    roleName: invitation.role_name,
    status,
    providerStatus: invitation.status,
    acceptedByUserId: invitation.user_id,
    expiresAt: invitation.expires_at,
    publicMetadata: invitation.public_metadata,
    privateMetadata: invitation.private_metadata,
    ...datesOf(invitation),
  };
  return [{ kind: 'invitation', id: invitation.id, ...fullCopy(invitation, envelope, rank), data }];
});

const domainSchema = z.object({
  id,
  organization_id: id,
  name: z.string(),
  enrollment_mode: text,
  affiliation_email_address: text,
  verification: z.object({ status: text }).nullish(),
  total_pending_invitations: count,
  total_pending_suggestions: count,
  ...dated,
});

export const translateDomain = translator(domainSchema, (domain, envelope) => {
  const data = {
    organizationId: domain.organization_id,
    name: domain.name,
    enrollmentMode: domain.enrollment_mode,
    affiliationEmail: domain.affiliation_email_address,
    isVerified: domain.verification?.status === 'verified',
    pendingInvitations: domain.total_pending_invitations,
    pendingSuggestions: domain.total_pending_suggestions,
    ...datesOf(domain),
  };
  return [{ kind: 'domain', id: domain.id, ...fullCopy(domain, envelope), data }];
});

const permissionSchema = z.object({
  id,
  key: z.string(),
  name: text,
  description: text,
  type: text,
  ...dated,
});

function permissionData(permission: z.infer<typeof permissionSchema>): Partial<PermissionData> {
  const { key, name, description, type } = permission;
  return { key, name, description, type, ...datesOf(permission) };
}

export const translatePermission = translator(permissionSchema, (permission, envelope) => [
  {
    kind: 'permission',
    id: permission.id,
    ...fullCopy(permission, envelope),
    data: permissionData(permission),
  },
]);

const roleSchema = z.object({
  id,
  key: z.string(),
  name: text,
  description: text,
  permissions: z.array(permissionSchema).nullish(),
  ...dated,
});

export const translateRole = translator(roleSchema, (role, envelope) => {
  const { key, name, description, permissions } = role;
  const embedded = (permissions ?? []).map((permission): AnyFact => ({
    kind: 'permission',
    id: permission.id,
    source: 'role',
    objectTime: permission.updated_at ?? 0,
    data: withoutBlanks(permissionData(permission)),
  }));
  const data = {
    key,
    name,
    description,
    permissionIds: permissions?.map((permission) => permission.id),
    ...datesOf(role),
  };
  return [...embedded, { kind: 'role', id: role.id, ...fullCopy(role, envelope), data }];
});
