import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import type { JsonObject } from '../../../platform/json.js';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, JsonScalar } from '../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../platform/time/instant.js';
import { ObjectWithMetadata, SearchArgs } from '../base-types.js';

@ObjectType(doc("One of a user's email addresses."))
export class EmailAddress {
  @Field(() => ID, doc("The identity provider's own id."))
  id!: string;

  @Field(() => String, doc('The address.'))
  address!: string;

  @Field(() => Boolean, doc('Whether the user has proved that it is theirs.'))
  isVerified!: boolean;

  @Field(() => Boolean, doc("Whether it is the user's main address."))
  isPrimary!: boolean;
}

@ObjectType(doc("One of a user's phone numbers."))
export class PhoneNumber {
  @Field(() => ID, doc("The identity provider's own id."))
  id!: string;

  @Field(() => String, doc('The number, in E.164 form.'))
  number!: string;

  @Field(() => Boolean, doc('Whether the user has proved that it is theirs.'))
  isVerified!: boolean;

  @Field(() => Boolean, doc("Whether it is the user's main number."))
  isPrimary!: boolean;

  @Field(() => Boolean, doc('Whether it receives second-factor codes.'))
  isSecondFactor!: boolean;
}

@ObjectType(doc('An account at another service that a user signs in with.'))
export class ExternalAccount {
  @Field(() => ID, doc("The identity provider's own id."))
  id!: string;

  @Field(() => String, doc('The service, such as `google` or `github`.'))
  service!: string;

  @Field(() => String, maybe("The user's id at that service."))
  serviceUserId!: string | null;

  @Field(() => String, maybe("The user's address at that service."))
  email!: string | null;

  @Field(() => String, maybe("The user's name at that service."))
  username!: string | null;
}

@ObjectType(doc("A user's second factors."))
export class MultiFactor {
  @Field(() => Boolean, doc('Whether signing in needs a second factor.'))
  isEnabled!: boolean;

  @Field(() => Boolean, doc('Whether an authenticator app is set up.'))
  hasTotp!: boolean;

  @Field(() => Boolean, doc('Whether the user has backup codes.'))
  hasBackupCodes!: boolean;

  @Field(() => DateTimeScalar, maybe('When it was last switched on.'))
  enabledAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it was last switched off.'))
  disabledAt?: Instant | null;
}

@Entity(
  'User',
  'id',
  'A person who signs in. Fellow members of an organization see only the names, image and primary email.',
)
export class User extends ObjectWithMetadata {
  @Field(() => String, maybe('The given name.'))
  firstName?: string | null;

  @Field(() => String, maybe('The family name.'))
  lastName?: string | null;

  @Field(() => String, maybe('The name that the user signs in with.'))
  username?: string | null;

  @Field(() => String, maybe("The address of the user's picture."))
  imageUrl?: string | null;

  @Field(() => String, maybe('The main email address.'))
  primaryEmail?: string | null;

  @Field(() => String, maybe("The user's id in a system of your own."))
  externalId?: string | null;

  @Field(() => [EmailAddress], maybe('All email addresses.'))
  emailAddresses?: EmailAddress[];

  @Field(() => [PhoneNumber], maybe('All phone numbers.'))
  phoneNumbers?: PhoneNumber[];

  @Field(() => [ExternalAccount], maybe('The accounts at other services that the user signs in with.'))
  externalAccounts?: ExternalAccount[];

  @Field(() => Boolean, maybe('Whether the user can sign in with a password.'))
  hasPassword?: boolean | null;

  @Field(() => MultiFactor, maybe("The user's second factors."))
  mfa?: MultiFactor;

  @Field(() => Boolean, maybe("Whether the user is banned. A banned user's tokens are refused."))
  isBanned?: boolean | null;

  @Field(() => Boolean, maybe('Whether signing in is locked after failed attempts. Open sessions go on.'))
  isLocked?: boolean | null;

  @Field(() => DateTimeScalar, maybe('When the lock ends by itself.'))
  lockedUntil?: Instant | null;

  @Field(() => JsonScalar, maybe('Metadata that the user can write. Never trust it.'))
  unsafeMetadata?: JsonObject | null;

  @Field(() => DateTimeScalar, maybe('When the user last signed in.'))
  lastSignInAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When the user was last active.'))
  lastActiveAt?: Instant | null;
}

export const UserConnection = connectionOf('User', () => User);

@ArgsType()
export class UsersArgs extends SearchArgs {
  @Field(() => String, maybe('Only users with this primary email, in any case.'))
  email?: string | null;

  @Field(() => String, maybe('Only the user with this external id.'))
  externalId?: string | null;

  @Field(() => Boolean, maybe('Only users who are, or are not, banned.'))
  isBanned?: boolean | null;
}
