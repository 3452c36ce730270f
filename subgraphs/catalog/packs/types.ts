import { Field, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { Money } from '../../../platform/money/money.js';
import { KEY_RULE } from '../../../platform/pricing/graphql/plan-inputs.js';
import type { CatalogPack } from '../../../platform/pricing/packs.js';
import { doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar, DurationScalar } from '../../../platform/subgraph/scalars.js';
import { MoneyType, Payload } from '../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { DescribedType, OptionallyNamedInput } from '../base-types.js';
import { SoldAsInput } from '../plans/inputs.js';
import { SoldAs } from '../plans/types.js';

@Entity('Pack', 'key', 'A top-up of a metered feature that is bought once, as it is sold now.')
export class Pack extends DescribedType {
  @Field(() => String, doc('Its unique name.'))
  key!: string;

  @Field(() => String, doc('The key of the feature or credit pool that it tops up.'))
  featureKey!: string;

  @Field(() => DecimalScalar, doc('What one pack grants.'))
  amount!: DecimalText;

  @Field(() => DurationScalar, maybe('How long after the payment it expires. Null is never.'))
  expiresAfter!: Duration | null;

  @Field(() => MoneyType, maybe("What Tollgraph itself invoices for one. `offers` has every seller's price."))
  price!: Money | null;

  @Field(() => [SoldAs], doc("The providers' prices and products whose buyers get it."))
  soldAs!: SoldAs[];

  @Field(() => DateTimeScalar, maybe('When it went off sale. What was bought is kept.'))
  archivedAt!: Instant | null;

  version!: CatalogPack;
}

@InputType()
abstract class PackOptionsInput extends OptionallyNamedInput {
  @Field(() => DurationScalar, maybe('How long after the payment it expires. Never by default.'))
  expiresAfter?: Duration | null;

  @Field(
    () => DecimalScalar,
    maybe('What Tollgraph itself invoices for one. Without it, only providers sell it.'),
  )
  price?: DecimalText | null;

  @Field(() => String, maybe('The ISO 4217 code of the `price`.'))
  currency?: string | null;

  @Field(() => [SoldAsInput], maybe("The providers' one-time prices and products whose buyers get it."))
  soldAs?: SoldAsInput[] | null;
}

@InputType(doc('A new pack. It goes on sale at once.'))
export class PackCreateInput extends PackOptionsInput {
  @Field(() => String, doc(`Its unique name. ${KEY_RULE}`))
  key!: string;

  @Field(() => String, doc('The metered feature or credit pool that it tops up.'))
  featureKey!: string;

  @Field(() => DecimalScalar, doc('What one pack grants.'))
  amount!: DecimalText;
}

@InputType(doc('Changes to a pack. A field that is left out is kept.'))
export class PackUpdateInput extends PackOptionsInput {
  @Field(() => String, maybe('The metered feature or credit pool that it tops up.'))
  featureKey?: string | null;

  @Field(() => DecimalScalar, maybe('What one pack grants.'))
  amount?: DecimalText | null;
}

@ObjectType(doc('The result of a change to a pack.'))
export class PackPayload extends Payload {
  @Field(() => Pack, maybe('The pack as it is now.'))
  pack?: Pack;
}
