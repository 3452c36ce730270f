import { type Connection, createConnection } from './connection.js';
import type { Operation } from './documents.js';
import { createHttp, FOR_BACKENDS, type Http, type Manner } from './http.js';
import type { FeatureKey } from './keys.js';
import {
  AllocateDocument,
  type BillingPortalCreateInput,
  BillingStateDocument,
  CancelDocument,
  type ChangedFragment,
  ChangePlanDocument,
  CheckDocument,
  CheckoutDocument,
  type CheckoutStatus,
  CheckOwnDocument,
  ConfirmCheckoutDocument,
  ConsumeDocument,
  type EntitlementConsumeInput,
  OwnCustomerDocument,
  PortalDocument,
  PreviewPlanChangeDocument,
  PreviewSeatsDocument,
  PricingDocument,
  ReleaseDocument,
  ReserveDocument,
  SetSeatsDocument,
  SettleDocument,
  UndoCancelDocument,
  UndoPlanChangeDocument,
  VerifyApiKeyDocument,
} from './operations.generated.js';
import type {
  ApiKeyVerification,
  BillingState,
  Cancellation,
  CountedItem,
  Decision,
  Entitlement,
  InitialState,
  PlanChange,
  Preview,
  Pricing,
  Purchase,
  Reservation,
  SeatChange,
  Spend,
  Subscription,
  UsageEvent,
} from './shapes.js';
import { authorizationOf, newId } from './shared.js';
import { type ClientOptions, errorsOf, type Stop, TollgraphError, type WatchOptions } from './types.js';
import { watch, watchEvents } from './watch.js';

type Variables = Record<string, unknown>;

interface Refusable {
  userErrors: { code: string; message: string }[];
}

/** With an idempotency key, a call counts once however often it is retried. */
function once<Input extends { idempotencyKey?: string | null }>(
  input: Input,
): Input & { idempotencyKey: string } {
  return { ...input, idempotencyKey: input.idempotencyKey ?? newId() };
}

function inputOf({ amount = 1, ...spend }: Spend): EntitlementConsumeInput {
  return { ...once(spend), amount: String(amount) };
}

export class Tollgraph {
  private readonly connection: Connection;
  private readonly http: Http;

  constructor(private readonly options: ClientOptions) {
    this.http = createHttp(options);
    this.connection = createConnection(options);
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
        reserved: null,
        config: null,
        currentUsagePeriod: null,
      }
    );
  }

  /** Checks and spends in one step. */
  consume(spend: Spend): Promise<Decision> {
    return this.act(ConsumeDocument, { input: inputOf(spend) }, FOR_BACKENDS);
  }

  /** Checks and holds an amount, for work whose cost is known only afterwards. `expiresIn` is a duration such as `PT5M`. */
  reserve(spend: Spend & { expiresIn?: string }): Promise<Decision & { reservation: Reservation | null }> {
    return this.act(ReserveDocument, { input: inputOf(spend) }, FOR_BACKENDS);
  }

  /** Records what the work really used, and frees the rest of its reservation. 0 frees all of it. */
  async settle(reservationId: string, amount: number | string): Promise<Entitlement | null> {
    const input = { id: reservationId, amount: String(amount) };
    return (await this.act(SettleDocument, { input }, FOR_BACKENDS)).entitlement;
  }

  /** Takes one place under a counted limit. An item that has a place takes no second one. */
  allocate(item: CountedItem): Promise<Decision> {
    return this.act(AllocateDocument, { input: item }, FOR_BACKENDS);
  }

  /** Frees an item's place. */
  async release(item: CountedItem): Promise<Entitlement | null> {
    return (await this.act(ReleaseDocument, { input: item }, FOR_BACKENDS)).entitlement;
  }

  /** Whether a key to your own API is valid, whose it is, and with `featureKey` what they may use. */
  async verifyApiKey(
    key: string,
    options?: { featureKey?: FeatureKey; bucket?: string },
  ): Promise<ApiKeyVerification> {
    return (await this.http.request(VerifyApiKeyDocument, { ...options, key }, FOR_BACKENDS))
      .apiKeyVerification;
  }

  /** Reports usage. It counts in balances once this resolves. */
  async track(events: UsageEvent | readonly UsageEvent[]): Promise<void> {
    const batch = [events].flat().map(({ id = newId(), source = 'tollgraph/client', ...event }) => ({
      specversion: '1.0',
      id,
      source,
      ...event,
    }));
    if (batch.length > 0)
      await this.http.post('/api/v1/events', 'application/cloudevents-batch+json', batch, FOR_BACKENDS);
  }

  /** The public plans and packs, with their offers. It asks with no token, so everyone gets the same. */
  async pricing(): Promise<Pricing> {
    const { plans, packs } = await createHttp({ ...this.options, token: undefined }).read(
      PricingDocument,
      {},
    );
    return { plans: plans.nodes, packs: packs ?? [] };
  }

  /** What a server needs to render the React components for the caller. */
  async initialState(): Promise<InitialState> {
    const [pricing, customer] = await Promise.all([
      this.pricing(),
      authorizationOf(this.options).then(async (isSignedIn) =>
        isSignedIn ? (await this.http.read(OwnCustomerDocument, {})).viewer?.customer : null,
      ),
    ]);
    return { pricing, customer: customer ?? null };
  }

  /** Starts the purchase of a plan or a pack, and gives the address to send the browser to. */
  async checkout(purchase: Purchase & { successUrl: string }): Promise<string> {
    return (await this.act(CheckoutDocument, { input: once(purchase) })).url as string;
  }

  /** Takes the `tollgraph_checkout` parameter that the buyer came back with. Once it gives `COMPLETED`, they have what they bought. */
  async confirmCheckout(id: string): Promise<CheckoutStatus> {
    return (await this.act(ConfirmCheckoutDocument, { id })).status ?? 'UNKNOWN';
  }

  /** Gives the address of the portal of whoever bills the customer. */
  async portal(input: BillingPortalCreateInput): Promise<string> {
    return (await this.act(PortalDocument, { input })).url as string;
  }

  changePlan(change: PlanChange): Promise<Subscription> {
    return this.change(ChangePlanDocument, { input: once(change) });
  }

  /** What `changePlan` would bill for a native subscription. */
  previewPlanChange(change: PlanChange): Promise<Preview> {
    return this.act(PreviewPlanChangeDocument, { input: change });
  }

  /** Takes back a native subscription's change of plan that has not started. */
  undoPlanChange(subscriptionId: string): Promise<Subscription> {
    return this.change(UndoPlanChangeDocument, { id: subscriptionId });
  }

  setSeats(change: SeatChange): Promise<Subscription> {
    return this.change(SetSeatsDocument, { input: once(change) });
  }

  /** What `setSeats` would bill for a native subscription. */
  previewSeats(change: SeatChange): Promise<Preview> {
    return this.act(PreviewSeatsDocument, { input: change });
  }

  /** Ends a subscription when what was paid for runs out, unless `timing` or `effectiveAt` says otherwise. */
  cancel(cancellation: Cancellation): Promise<Subscription> {
    const timing = cancellation.timing ?? (cancellation.effectiveAt ? undefined : 'NEXT_BILLING_CYCLE');
    return this.change(CancelDocument, { input: once({ ...cancellation, timing }) });
  }

  undoCancel(subscriptionId: string): Promise<Subscription> {
    return this.change(UndoCancelDocument, { id: subscriptionId });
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
    this.connection.close();
    return Promise.resolve();
  }

  /** Runs an operation that does no harm when it arrives twice, and throws its `userErrors`. */
  private async act<Payload extends Refusable, Given>(
    operation: Operation<{ result: Payload }, Given>,
    variables: NoInfer<Given>,
    manner: Manner = { retries: true },
  ): Promise<Omit<Payload, 'userErrors'>> {
    const { userErrors, ...payload } = (await this.http.request(operation, variables, manner)).result;
    if (userErrors.length > 0)
      throw new TollgraphError(userErrors.flatMap(({ code, message }) => errorsOf(code, message)));
    return payload;
  }

  private async change<Given>(
    operation: Operation<{ result: ChangedFragment }, Given>,
    variables: NoInfer<Given>,
  ): Promise<Subscription> {
    return (await this.act(operation, variables)).subscription as Subscription;
  }

  private async checkOwn(featureKey: string): Promise<Entitlement | null | undefined> {
    const { viewer } = await this.http.read(CheckOwnDocument, { featureKey });
    if (!viewer)
      throw TollgraphError.of('BAD_USER_INPUT', 'With no user or portal token, give the customer to check.');
    return viewer.customer?.entitlement;
  }
}
