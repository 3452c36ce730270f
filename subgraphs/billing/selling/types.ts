import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import type { CheckoutStatus } from '../../../providers/facts/billing.js';
import { Customer } from '../customers/types.js';
import { CheckoutStatusEnum } from '../mirror/checkouts/types.js';

const CUSTOMER_KEY_DOC = maybe(
  "The customer's key. By default the caller's active organization, else the caller.",
);

@InputType(doc('A plan or a pack to buy.'))
export class CheckoutCreateInput {
  @Field(() => String, CUSTOMER_KEY_DOC)
  customerKey?: string | null;

  @Field(() => String, maybe('The plan to buy. Give this or `packKey`.'))
  planKey?: string | null;

  @Field(() => String, maybe('The pack to buy.'))
  packKey?: string | null;

  @Field(() => ID, maybe('One of its offers. Needed only where there are several.'))
  offerId?: string | null;

  @Field(() => Int, maybe('How many seats or packs. 1 by default.'))
  quantity?: number | null;

  @Field(() => String, maybe("A code of the offer's provider, or a catalog coupon for a native plan."))
  couponCode?: string | null;

  @Field(
    () => String,
    doc(
      'Where the buyer goes afterwards. A hosted checkout adds `tollgraph_checkout` to its query, for `checkoutConfirm`.',
    ),
  )
  successUrl!: string;

  @Field(() => String, maybe('Where a buyer who gives up goes.'))
  cancelUrl?: string | null;

  @Field(
    () => String,
    maybe('Makes a retry safe. For 30 days, the same key and input lead to the same checkout or purchase.'),
  )
  idempotencyKey?: string | null;
}

@ObjectType(doc('The result of `checkoutCreate`.'))
export class CheckoutCreatePayload extends Payload {
  @Field(() => String, maybe('Where to send the browser.'))
  url?: string;
}

@ObjectType(doc('The result of `checkoutConfirm`.'))
export class CheckoutConfirmPayload extends Payload {
  @Field(() => CheckoutStatusEnum, maybe('Where the checkout stands. While it is not settled, ask again.'))
  status?: CheckoutStatus;

  @Field(() => Customer, maybe('The buyer, with what the checkout has bought.'))
  customer?: Customer | null;
}

@InputType(doc('A visit to the page on which a customer manages its billing.'))
export class BillingPortalCreateInput {
  @Field(() => String, CUSTOMER_KEY_DOC)
  customerKey?: string | null;

  @Field(() => String, doc('Where the customer goes afterwards.'))
  returnUrl!: string;
}

@ObjectType(doc('The result of `billingPortalCreate`.'))
export class BillingPortalCreatePayload extends Payload {
  @Field(() => String, maybe('Where to send the browser. Whoever has it can open the portal.'))
  url?: string;
}
