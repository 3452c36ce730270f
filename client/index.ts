import { Connection } from './connection.js';
import type { Operation } from './documents.js';
import { FOR_BACKENDS, Http } from './http.js';
import type { FeatureKey } from './keys.js';
import {
  BillingStateDocument,
  type BillingStateSubscription,
  CheckDocument,
  CheckOwnDocument,
  ConsumeDocument,
  type EntitlementStateFragment,
} from './operations.generated.js';
import { type ClientOptions, type Stop, TollgraphError, type WatchOptions } from './types.js';
import { watch, watchEvents } from './watch.js';

export { type ClientOptions, type Operation, type Stop, TollgraphError, type WatchOptions };

export type { FeatureKey, PackKey, PlanKey, Register } from './keys.js';

export type Entitlement = EntitlementStateFragment;
export type BillingState = NonNullable<BillingStateSubscription['billingState']>;

export interface Spend {
  customerKey: string;
  featureKey: FeatureKey;
  /** 1 by default. Give a string where a number would round. */
  amount?: number | string;
  /** By default a new one, which covers this call's own retries. Give your own to cover yours. */
  idempotencyKey?: string;
}

export interface UsageEvent {
  /** The event type that a meter reads. */
  type: string;
  /** The customer's key, or one of its subject keys. */
  subject: string;
  data?: Record<string, unknown>;
  /** By default a new one, which covers this call's own retries. Give your own to cover yours. */
  id?: string;
  source?: string;
  /** By default, when it arrives. */
  time?: Date | string;
  consumer?: string;
}

type Variables = Record<string, unknown>;

export class Tollgraph {
  private readonly connection: Connection;
  private readonly http: Http;

  constructor(options: ClientOptions) {
    this.http = new Http(options);
    this.connection = new Connection(options);
  }

  /** Runs a query or mutation once, and throws a `TollgraphError` if the result has errors. */
  request<Result = Variables, Given = Variables>(
    operation: Operation<Result, Given>,
    variables?: NoInfer<Given>,
  ): Promise<Result> {
    return this.http.request(operation, variables);
  }

  /** Whether a customer may use a feature: by default the caller's own. `hasAccess` is false where they have none. */
  async check(featureKey: FeatureKey, customerKey?: string): Promise<Entitlement> {
    const entitlement =
      customerKey === undefined
        ? await this.checkOwn(featureKey)
        : (await this.http.read(CheckDocument, { customerKey, featureKey })).entitlement;
    return (
      entitlement ?? {
        featureKey,
        hasAccess: false,
        type: null,
        balance: null,
        usage: null,
        overage: null,
        config: null,
        currentUsagePeriod: null,
      }
    );
  }

  /** Checks and spends in one step. Do the work only if `allowed` is true. */
  async consume({
    amount = 1,
    idempotencyKey = crypto.randomUUID(),
    ...spend
  }: Spend): Promise<{ allowed: boolean; entitlement: Entitlement | null }> {
    const input = { ...spend, amount: String(amount), idempotencyKey };
    const { allowed, entitlement, userErrors } = (
      await this.http.request(ConsumeDocument, { input }, FOR_BACKENDS)
    ).entitlementConsume;
    if (userErrors.length > 0)
      throw new TollgraphError(userErrors.map(({ code, message }) => ({ message, extensions: { code } })));
    return { allowed, entitlement };
  }

  /** Reports usage. It counts in balances once this resolves. */
  async track(events: UsageEvent | readonly UsageEvent[]): Promise<void> {
    const batch = [events]
      .flat()
      .map(({ id = crypto.randomUUID(), source = 'tollgraph/client', ...event }) => ({
        specversion: '1.0',
        id,
        source,
        ...event,
      }));
    if (batch.length > 0)
      await this.http.post('/api/v1/events', 'application/cloudevents-batch+json', batch, FOR_BACKENDS);
  }

  /** Gives the customer's subscriptions and entitlements at once, and again after each change or reconnection. It gives null when the caller changes. */
  watchBillingState(
    onState: (state: BillingState | null) => void,
    options: WatchOptions & { customerKey?: string } = {},
  ): Stop {
    return this.watch(
      BillingStateDocument,
      { customerKey: options.customerKey },
      ({ billingState }) => onState(billingState),
      {
        ...options,
        onReset() {
          onState(null);
          options.onReset?.();
        },
      },
    );
  }

  /** Runs any subscription, and starts it again after each reconnection. */
  watch<Result = Variables, Given = Variables>(
    operation: Operation<Result, Given>,
    variables: NoInfer<Given>,
    onData: (data: Result) => void,
    options: WatchOptions = {},
  ): Stop {
    return watch(this.connection, operation, variables, onData, options);
  }

  /** Follows an event stream with none missed or repeated. The operation must pass `after: $after` and select `cursor`. */
  watchEvents<Result extends object = Variables, Given extends { after?: string | null } = Variables>(
    operation: Operation<Result, Given>,
    variables: NoInfer<Given>,
    onEvent: (data: Result) => void,
    options: WatchOptions = {},
  ): Stop {
    return watchEvents(this.connection, operation, variables, onEvent, options);
  }

  /** Call it when the user signs in or out, or switches organization, so that watches follow at once. */
  tokenChanged(): void {
    this.http.tokenChanged();
    this.connection.tokenChanged();
  }

  /** Ends every subscription. */
  close(): Promise<void> {
    return this.connection.close();
  }

  private async checkOwn(featureKey: string): Promise<Entitlement | null | undefined> {
    const { viewer } = await this.http.read(CheckOwnDocument, { featureKey });
    if (!viewer)
      throw TollgraphError.of('BAD_USER_INPUT', 'With no user or portal token, give the customer to check.');
    return viewer.customer?.entitlement;
  }
}

export function createClient(options: ClientOptions): Tollgraph {
  return new Tollgraph(options);
}
