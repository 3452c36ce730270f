import { Field, Int, ObjectType } from 'type-graphql';
import type { Problem } from '../../../platform/errors.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { JsonScalar } from '../../../platform/subgraph/scalars.js';
import { Payload, UserErrorType } from '../../../platform/subgraph/shared-types.js';
import type { AppliedChange, ChangeAction, ChangeKind } from './apply.js';
import type { Difference } from './differences.js';

const KindEnum = defineEnum<ChangeKind>('CatalogItemKind', 'A kind of thing in the catalog.', {
  METER: 'A meter.',
  FEATURE: 'A feature.',
  ADDON: 'An add-on.',
  PLAN: 'A plan.',
  PACK: 'A pack.',
  COUPON: 'A coupon.',
});

const ActionEnum = defineEnum<ChangeAction>(
  'CatalogChangeAction',
  'What applying a document does to one thing.',
  {
    CREATE: 'Adds it. A plan, add-on or pack goes on sale at once.',
    UPDATE: 'Changes a meter, feature or coupon in place.',
    RESTORE: 'Brings back an archived meter, feature or coupon.',
    PUBLISH: 'Puts a new version of a plan, add-on or pack on sale, and archives the one before.',
  },
);

@ObjectType(doc('One value that differs between the catalog and a document.'))
export class CatalogDifference implements Difference {
  @Field(() => String, doc('Where it is, such as `phases[default].rateCards[base].price.amount`.'))
  path!: string;

  @Field(() => JsonScalar, maybe("The catalog's value. Null if it had none, or the default."))
  before!: unknown;

  @Field(() => JsonScalar, maybe("The document's value. Null if it has none, or the default."))
  after!: unknown;
}

@ObjectType(doc('What applying a document does to one thing in the catalog.'))
export class CatalogChange implements AppliedChange {
  @Field(() => KindEnum, doc('What kind of thing it is.'))
  kind!: ChangeKind;

  @Field(() => String, doc('Its key, slug or code.'))
  key!: string;

  @Field(() => ActionEnum, doc('What is done to it.'))
  action!: ChangeAction;

  @Field(() => Int, maybe('The new version of a plan, add-on or pack.'))
  version!: number | null;

  @Field(() => [CatalogDifference], doc('How it differs from before. Empty for something new.'))
  differences!: Difference[];
}

@ObjectType(doc('The result of `catalogApply`.'))
export class CatalogApplyPayload extends Payload {
  @Field(
    () => [CatalogChange],
    maybe('What changed, or would in a dry run. Null if the document was refused.'),
  )
  changes?: AppliedChange[];

  @Field(() => [UserErrorType], maybe('What is valid but probably not meant. It does not stop the apply.'))
  warnings?: Problem[];
}
