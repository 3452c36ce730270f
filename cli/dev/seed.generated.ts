/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** A postal address. */
export type AddressInput = {
  /** The city. */
  city?: string | null | undefined;
  /** The two-letter ISO 3166 code of the country. */
  country?: string | null | undefined;
  /** The street and number. */
  line1?: string | null | undefined;
  /** The flat, floor or building. */
  line2?: string | null | undefined;
  /** The postal code. */
  postalCode?: string | null | undefined;
  /** The state, province or region. */
  state?: string | null | undefined;
};

/** A customer to make or change. A field that is left out stays as it is, and null clears it. */
export type CustomerUpsertInput = {
  /** The billing address, which replaces the whole of the old one. */
  address?: AddressInput | null | undefined;
  /** An ISO 4217 code. It can't change while a native subscription runs. */
  currency?: string | null | undefined;
  /** Your own note. */
  description?: string | null | undefined;
  /** Where bills go. */
  email?: string | null | undefined;
  /** The customer's key. */
  key: string;
  /** An object of your own strings, which replaces the old one. */
  metadata?: unknown;
  /** The name to bill. */
  name?: string | null | undefined;
  /** All the subjects that count for it besides its key. Their past usage comes and goes with them. */
  subjectKeys?: Array<string> | null | undefined;
  /** The tax registration. */
  taxId?: TaxIdInput | null | undefined;
};

/** A top-up of a metered entitlement, whatever that comes from. */
export type GrantCreateInput = {
  /** More than 0. */
  amount: string;
  /** The customer's key. */
  customerKey: string;
  /** Now by default. Not before the current usage period. */
  effectiveAt?: string | null | undefined;
  /** By default it never expires. */
  expiresAt?: string | null | undefined;
  /** The feature's key. */
  featureKey: string;
  /** A repeat for this customer and feature gives the first grant, and makes no other. */
  idempotencyKey?: string | null | undefined;
  /** The most that is left of it after a reset. By default, its amount. */
  maxRollover?: string | null | undefined;
  /** Your own notes, such as an order number. */
  metadata?: unknown;
  /** The least that is left of it after a reset. 0 by default. */
  minRollover?: string | null | undefined;
  /** From 1 (the default, burnt first) to 255. */
  priority?: number | null | undefined;
  /** When it goes back to its full amount, whatever the resets. */
  recurrence?: RecurrenceInput | null | undefined;
};

/** Instants that are a whole number of intervals from an anchor. */
export type RecurrenceInput = {
  /** One of the instants. By default, the start of what recurs. */
  anchor?: string | null | undefined;
  /** The time from one to the next: at least an hour. */
  interval: string;
};

/** A subscription to a published plan. Customers give only the keys, `quantity` and `couponCode`. */
export type SubscriptionCreateInput = {
  /** Periods are counted from here. By default it is the start, or the anchor of the subscription that is replaced. */
  billingAnchor?: string | null | undefined;
  /** The code of a coupon to redeem, in any letter case. It replaces any other. */
  couponCode?: string | null | undefined;
  /** Who subscribes. The customer is made if it does not exist. */
  customerKey: string;
  /** More about it, for people. */
  description?: string | null | undefined;
  /** Makes a retry safe. For 30 days, the same key and input for the same customer give the first result and do nothing. */
  idempotencyKey?: string | null | undefined;
  /** An object of strings for your own use. Whoever sees the object sees this. */
  metadata?: unknown;
  /** The plan's name by default. */
  name?: string | null | undefined;
  /** The key of a published plan. */
  planKey: string;
  /** Refuses the request unless this is the version on sale. */
  planVersion?: number | null | undefined;
  /** How many seats. By default 1, or those of the subscription that is replaced. */
  quantity?: number | null | undefined;
  /** The key of the phase to start in. Earlier phases are skipped. */
  startingPhase?: string | null | undefined;
  /** Now by default. It can be up to 2 minutes in the past. */
  startsAt?: string | null | undefined;
};

/** A tax registration. */
export type TaxIdInput = {
  /** The kind of number, such as `eu_vat`. */
  type?: string | null | undefined;
  /** The number. */
  value: string;
};

export type SeedCatalogMutationVariables = Exact<{
  document: unknown;
}>;


export type SeedCatalogMutation = { result: { userErrors: Array<{ message: string }> } };

export type SeedUsageMutationVariables = Exact<{
  events: Array<unknown> | unknown;
}>;


export type SeedUsageMutation = { result: { userErrors: Array<{ message: string }> } };

export type SeedGrantMutationVariables = Exact<{
  input: GrantCreateInput;
}>;


export type SeedGrantMutation = { result: { userErrors: Array<{ message: string }> } };

export type SeedCustomerMutationVariables = Exact<{
  input: CustomerUpsertInput;
}>;


export type SeedCustomerMutation = { result: { userErrors: Array<{ message: string }> } };

export type SeedSubscriptionMutationVariables = Exact<{
  input: SubscriptionCreateInput;
}>;


export type SeedSubscriptionMutation = { result: { userErrors: Array<{ message: string }> } };

export type SeededKeysQueryVariables = Exact<{ [key: string]: never; }>;


export type SeededKeysQuery = { serviceKeys: { nodes: Array<{ id: string }> }, apiKeys: { nodes: Array<{ id: string }> } };

export type SeedServiceKeyMutationVariables = Exact<{ [key: string]: never; }>;


export type SeedServiceKeyMutation = { result: { userErrors: Array<{ message: string }> } };

export type SeedApiKeyMutationVariables = Exact<{ [key: string]: never; }>;


export type SeedApiKeyMutation = { result: { userErrors: Array<{ message: string }> } };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}

export const SeedCatalogDocument = new TypedDocumentString(`
    mutation SeedCatalog($document: JSON!) {
  result: catalogApply(document: $document) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SeedCatalogMutation, SeedCatalogMutationVariables>;
export const SeedUsageDocument = new TypedDocumentString(`
    mutation SeedUsage($events: [JSON!]!) {
  result: usageIngest(events: $events) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SeedUsageMutation, SeedUsageMutationVariables>;
export const SeedGrantDocument = new TypedDocumentString(`
    mutation SeedGrant($input: GrantCreateInput!) {
  result: grantCreate(input: $input) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SeedGrantMutation, SeedGrantMutationVariables>;
export const SeedCustomerDocument = new TypedDocumentString(`
    mutation SeedCustomer($input: CustomerUpsertInput!) {
  result: customerUpsert(input: $input) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SeedCustomerMutation, SeedCustomerMutationVariables>;
export const SeedSubscriptionDocument = new TypedDocumentString(`
    mutation SeedSubscription($input: SubscriptionCreateInput!) {
  result: subscriptionCreate(input: $input) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SeedSubscriptionMutation, SeedSubscriptionMutationVariables>;
export const SeededKeysDocument = new TypedDocumentString(`
    query SeededKeys {
  serviceKeys(first: 1) {
    nodes {
      id
    }
  }
  apiKeys(first: 1) {
    nodes {
      id
    }
  }
}
    `) as unknown as TypedDocumentString<SeededKeysQuery, SeededKeysQueryVariables>;
export const SeedServiceKeyDocument = new TypedDocumentString(`
    mutation SeedServiceKey {
  result: serviceKeyCreate(
    input: {name: "Revenue dashboard", scopes: [BILLING_READ]}
  ) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SeedServiceKeyMutation, SeedServiceKeyMutationVariables>;
export const SeedApiKeyDocument = new TypedDocumentString(`
    mutation SeedApiKey {
  result: apiKeyCreate(
    input: {customerKey: "org_lighthouse", description: "Scanner in the print room"}
  ) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SeedApiKeyMutation, SeedApiKeyMutationVariables>;