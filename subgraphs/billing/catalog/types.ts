import { Field, ID } from 'type-graphql';
import { EntityStub } from '../../../platform/subgraph/decorators.js';

@EntityStub('Feature', 'key')
export class Feature {
  @Field(() => String)
  key!: string;
}

@EntityStub('Meter', 'slug')
export class Meter {
  @Field(() => String)
  slug!: string;
}

@EntityStub('Addon', 'id')
export class Addon {
  @Field(() => ID)
  id!: string;
}
