/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** How far a notification has got on one channel. */
export type NotificationDeliveryStatus =
  /** Its attempts are used up, or its channel was deleted. */
  | 'FAILED'
  /** It is being sent, or waits for its next attempt. */
  | 'PENDING'
  /** The receiver answered with a 2xx status. */
  | 'SUCCEEDED';

export type NotificationsQueryVariables = Exact<{
  status?: NotificationDeliveryStatus | null | undefined;
  after?: string | null | undefined;
}>;


export type NotificationsQuery = { notifications: { pageInfo: { hasNextPage: boolean, endCursor: string | null }, nodes: Array<{ id: string, type: string, createdAt: string, payload: unknown, customer: { key: string, name: string | null } | null, deliveries: Array<{ status: NotificationDeliveryStatus, nextAttemptAt: string | null, channel: { name: string } | null, attempts: Array<{ startedAt: string, succeeded: boolean, statusCode: number | null, durationMs: number, error: string | null }> }> }> } };

export type ResendMutationVariables = Exact<{
  id: string;
}>;


export type ResendMutation = { result: { userErrors: Array<{ message: string }> } };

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

export const NotificationsDocument = new TypedDocumentString(`
    query Notifications($status: NotificationDeliveryStatus, $after: String) {
  notifications(first: 20, status: $status, after: $after) {
    pageInfo {
      hasNextPage
      endCursor
    }
    nodes {
      id
      type
      createdAt
      payload
      customer {
        key
        name
      }
      deliveries {
        status
        nextAttemptAt
        channel {
          name
        }
        attempts {
          startedAt
          succeeded
          statusCode
          durationMs
          error
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<NotificationsQuery, NotificationsQueryVariables>;
export const ResendDocument = new TypedDocumentString(`
    mutation Resend($id: ID!) {
  result: notificationResend(id: $id) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<ResendMutation, ResendMutationVariables>;