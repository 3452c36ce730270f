/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** Where an invoice is in its life. */
export type InvoiceStatus =
  /** It can still change. */
  | 'DRAFT'
  /** It holds the lines that are not due yet. */
  | 'GATHERING'
  /** Final and unpaid. A provider's open invoice or pending order has this status. */
  | 'ISSUED'
  /** It is being issued. */
  | 'ISSUING'
  /** Unpaid after its due date. */
  | 'OVERDUE'
  /** Paid. It stays so after a refund. */
  | 'PAID'
  /** Its payment is being collected. */
  | 'PAYMENT_PROCESSING'
  /** Written off. */
  | 'UNCOLLECTIBLE'
  /** A status that this version does not know. See `providerStatus`. */
  | 'UNKNOWN'
  /** Withdrawn. */
  | 'VOIDED';

/** The system that an object comes from. */
export type Provider =
  /** Airwallex Billing. */
  | 'AIRWALLEX'
  /** Clerk, with Clerk Billing. */
  | 'CLERK'
  /** Tollgraph itself. */
  | 'NATIVE'
  /** Polar. */
  | 'POLAR'
  /** Spaire. */
  | 'SPAIRE'
  /** Stripe. */
  | 'STRIPE';

export type InvoiceExportQueryVariables = Exact<{
  before?: string | null | undefined;
  customerKey?: string | null | undefined;
  provider?: Provider | null | undefined;
  status?: InvoiceStatus | null | undefined;
  issuedFrom?: string | null | undefined;
  issuedTo?: string | null | undefined;
  withLines: boolean;
}>;


export type InvoiceExportQuery = { invoices: { nodes: Array<{ id: string, number: string | null, provider: Provider, status: InvoiceStatus, createdAt: string | null, issuedAt: string | null, dueAt: string | null, paidAt: string | null, lines?: { nodes: Array<{ id: string, name: string | null, quantity: string | null, period: { from: string, to: string | null } | null, tax: { amount: string } | null, total: { amount: string } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } | null, customer: { key: string, name: string | null } | null, billedTo: { name: string | null, email: string | null, address: { country: string | null } | null, taxId: { value: string } | null } | null, subtotal: { amount: string } | null, discount: { amount: string } | null, tax: { amount: string } | null, creditApplied: { amount: string } | null, total: { amount: string, currency: string }, amountDue: { amount: string } | null, refunded: { amount: string } | null }>, pageInfo: { hasPreviousPage: boolean, startCursor: string | null } } };

export type InvoiceLinesExportQueryVariables = Exact<{
  id: string;
  after?: string | null | undefined;
}>;


export type InvoiceLinesExportQuery = { invoice: { lines: { nodes: Array<{ id: string, name: string | null, quantity: string | null, period: { from: string, to: string | null } | null, tax: { amount: string } | null, total: { amount: string } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } | null } | null };

export type ExportedInvoiceFragment = { id: string, number: string | null, provider: Provider, status: InvoiceStatus, createdAt: string | null, issuedAt: string | null, dueAt: string | null, paidAt: string | null, customer: { key: string, name: string | null } | null, billedTo: { name: string | null, email: string | null, address: { country: string | null } | null, taxId: { value: string } | null } | null, subtotal: { amount: string } | null, discount: { amount: string } | null, tax: { amount: string } | null, creditApplied: { amount: string } | null, total: { amount: string, currency: string }, amountDue: { amount: string } | null, refunded: { amount: string } | null };

export type ExportedLinesFragment = { nodes: Array<{ id: string, name: string | null, quantity: string | null, period: { from: string, to: string | null } | null, tax: { amount: string } | null, total: { amount: string } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } };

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
export const ExportedInvoiceFragmentDoc = new TypedDocumentString(`
    fragment ExportedInvoice on Invoice {
  id
  number
  provider
  status
  createdAt
  issuedAt
  dueAt
  paidAt
  customer {
    key
    name
  }
  billedTo {
    name
    email
    address {
      country
    }
    taxId {
      value
    }
  }
  subtotal {
    amount
  }
  discount {
    amount
  }
  tax {
    amount
  }
  creditApplied {
    amount
  }
  total {
    amount
    currency
  }
  amountDue {
    amount
  }
  refunded {
    amount
  }
}
    `, {"fragmentName":"ExportedInvoice"}) as unknown as TypedDocumentString<ExportedInvoiceFragment, unknown>;
export const ExportedLinesFragmentDoc = new TypedDocumentString(`
    fragment ExportedLines on InvoiceLineConnection {
  nodes {
    id
    name
    quantity
    period {
      from
      to
    }
    tax {
      amount
    }
    total {
      amount
    }
  }
  pageInfo {
    hasNextPage
    endCursor
  }
}
    `, {"fragmentName":"ExportedLines"}) as unknown as TypedDocumentString<ExportedLinesFragment, unknown>;
export const InvoiceExportDocument = new TypedDocumentString(`
    query InvoiceExport($before: String, $customerKey: String, $provider: Provider, $status: InvoiceStatus, $issuedFrom: DateTime, $issuedTo: DateTime, $withLines: Boolean!) {
  invoices(
    last: 100
    before: $before
    customerKey: $customerKey
    provider: $provider
    status: $status
    issuedFrom: $issuedFrom
    issuedTo: $issuedTo
  ) {
    nodes {
      ...ExportedInvoice
      lines(first: 100) @include(if: $withLines) {
        ...ExportedLines
      }
    }
    pageInfo {
      hasPreviousPage
      startCursor
    }
  }
}
    fragment ExportedInvoice on Invoice {
  id
  number
  provider
  status
  createdAt
  issuedAt
  dueAt
  paidAt
  customer {
    key
    name
  }
  billedTo {
    name
    email
    address {
      country
    }
    taxId {
      value
    }
  }
  subtotal {
    amount
  }
  discount {
    amount
  }
  tax {
    amount
  }
  creditApplied {
    amount
  }
  total {
    amount
    currency
  }
  amountDue {
    amount
  }
  refunded {
    amount
  }
}
fragment ExportedLines on InvoiceLineConnection {
  nodes {
    id
    name
    quantity
    period {
      from
      to
    }
    tax {
      amount
    }
    total {
      amount
    }
  }
  pageInfo {
    hasNextPage
    endCursor
  }
}`) as unknown as TypedDocumentString<InvoiceExportQuery, InvoiceExportQueryVariables>;
export const InvoiceLinesExportDocument = new TypedDocumentString(`
    query InvoiceLinesExport($id: ID!, $after: String) {
  invoice(id: $id) {
    lines(first: 100, after: $after) {
      ...ExportedLines
    }
  }
}
    fragment ExportedLines on InvoiceLineConnection {
  nodes {
    id
    name
    quantity
    period {
      from
      to
    }
    tax {
      amount
    }
    total {
      amount
    }
  }
  pageInfo {
    hasNextPage
    endCursor
  }
}`) as unknown as TypedDocumentString<InvoiceLinesExportQuery, InvoiceLinesExportQueryVariables>;