import { Field, ID, ObjectType } from 'type-graphql';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';

@ObjectType(doc('The result of deleting a version of a plan or add-on.'))
export class CatalogDeletePayload extends Payload {
  @Field(() => ID, maybe('The id of the version that is gone.'))
  deletedId?: string;
}
