import { Field, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { MirroredObject } from '../base-types.js';

@ObjectType()
abstract class NamedByKey extends MirroredObject {
  @Field(() => String, doc('The name by which code and memberships refer to it.'))
  key!: string;

  @Field(() => String, maybe('The display name.'))
  name?: string | null;

  @Field(() => String, maybe('What it is for.'))
  description?: string | null;
}

@ObjectType(doc('A set of permissions that a member can be given. For backends.'))
export class Role extends NamedByKey {
  permissionIds?: string[];
}

@ObjectType(doc('Something that a role may allow. For backends.'))
export class Permission extends NamedByKey {
  @Field(() => String, maybe("Whether it is built in or your own, in the provider's words."))
  type?: string | null;
}

export const RoleConnection = connectionOf('Role', () => Role);
export const PermissionConnection = connectionOf('Permission', () => Permission);
