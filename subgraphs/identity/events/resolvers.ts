import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../platform/subgraph/context.js';
import { Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { EventEntity } from '../../../platform/subgraph/events.js';
import { loadApiKey } from '../api-keys/queries.js';
import { ApiKey } from '../api-keys/types.js';
import { loadConsumer } from '../consumers/queries.js';
import { Consumer } from '../consumers/types.js';
import { loadDomain } from '../domains/queries.js';
import { Domain } from '../domains/types.js';
import { loadInvitation } from '../invitations/queries.js';
import { Invitation } from '../invitations/types.js';
import { loadMembership } from '../memberships/queries.js';
import { Membership } from '../memberships/types.js';
import { loadOrganization } from '../organizations/queries.js';
import { Organization } from '../organizations/types.js';
import { messageRecords, waitlistRecords } from '../outreach/queries.js';
import { Message, WaitlistEntry } from '../outreach/types.js';
import { permissionRecords, roleRecords } from '../roles/queries.js';
import { Permission, Role } from '../roles/types.js';
import { loadSession } from '../sessions/queries.js';
import { Session } from '../sessions/types.js';
import { loadUser } from '../users/queries.js';
import { User } from '../users/types.js';

@Entity(
  'IdentityEvent',
  'cursor',
  'A change to a user, an organization or their API keys. Its objects are read as they are now.',
)
export class IdentityEvent extends EventEntity {}

@Resolver(() => IdentityEvent)
export class IdentityEventResolver {
  @FieldResolver(() => User, maybe('The user that it concerns.'))
  user(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<User | null> {
    return loadUser(context, refs.userId);
  }

  @FieldResolver(() => Organization, maybe('The organization that it concerns.'))
  organization(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<Organization | null> {
    return loadOrganization(context, refs.organizationId);
  }

  @FieldResolver(() => Session, maybe('The subject of a `session.*` event.'))
  session(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<Session | null> {
    return loadSession(context, refs.sessionId);
  }

  @FieldResolver(() => Membership, maybe('The subject of a `membership.*` event.'))
  membership(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<Membership | null> {
    return loadMembership(context, refs.membershipId);
  }

  @FieldResolver(() => Invitation, maybe('The subject of an `invitation.*` event.'))
  invitation(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<Invitation | null> {
    return loadInvitation(context, refs.invitationId);
  }

  @FieldResolver(() => Domain, maybe('The subject of a `domain.*` event.'))
  domain(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<Domain | null> {
    return loadDomain(context, refs.domainId);
  }

  @FieldResolver(() => Role, maybe('The subject of a `role.*` event.'))
  role(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<Role | null> {
    return roleRecords.load(context, refs.roleId);
  }

  @FieldResolver(() => Permission, maybe('The subject of a `permission.*` event.'))
  permission(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<Permission | null> {
    return permissionRecords.load(context, refs.permissionId);
  }

  @FieldResolver(() => WaitlistEntry, maybe('The subject of a `waitlist_entry.*` event.'))
  waitlistEntry(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<WaitlistEntry | null> {
    return waitlistRecords.load(context, refs.waitlistEntryId);
  }

  @FieldResolver(() => Consumer, maybe('The consumer of a `consumer.*` or `api_key.*` event.'))
  consumer(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<Consumer | null> {
    return loadConsumer(context, refs.consumerId);
  }

  @FieldResolver(() => ApiKey, maybe('The subject of an `api_key.*` event.'))
  apiKey(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<ApiKey | null> {
    return loadApiKey(context, refs.apiKeyId);
  }

  @FieldResolver(() => Message, maybe('The subject of a `message.*` event.'))
  message(@Ctx() context: Context, @Root() { refs }: IdentityEvent): Promise<Message | null> {
    return messageRecords.load(context, refs.messageId);
  }
}
