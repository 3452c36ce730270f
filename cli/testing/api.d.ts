// The types of `tollgraph/testing`. They name nothing of the server, so that a team's compiler reads only this file.

export type Provider = 'clerk' | 'stripe' | 'polar' | 'spaire' | 'airwallex';

/** The path of a YAML or JSON file, or the document itself. */
export type Catalog = string | URL | object;

export interface StartOptions {
  catalog?: Catalog;
  /** Where billing time stands still until `advanceClock`. By default, the present. With `'real'`, it runs. */
  now?: Date | string;
  /** By default, a free one. */
  port?: number;
  /** Any of Tollgraph's settings, by its variable's name. The process's own environment is never read. */
  settings?: Record<string, string>;
}

export interface TokenOptions {
  userId: string;
  /** The active organization. Neither it nor the user has to exist. */
  organizationId?: string | null;
  /** In that organization, such as `admin`. By default, `member`. */
  role?: string | null;
  /** In real time. By default, a week. */
  lifetimeSeconds?: number;
  /** Added to the token, in place of any of the same name. */
  claims?: Record<string, unknown>;
}

export interface PlanChoice {
  planKey?: string;
  /** Which of the entries in `soldAs`. By default, the provider's first. */
  externalId?: string;
  quantity?: number;
}

export interface PurchaseOptions extends PlanChoice {
  provider: Provider;
  /** A user's or an organization's id. At Clerk, an organization's begins with `org_`. */
  customerKey: string;
  /** In place of `planKey`. */
  packKey?: string;
  name?: string;
  email?: string;
}

/** Each method sends the provider's webhooks, and resolves once they have had all their effects. */
export interface Purchase {
  /** As the API names it. Null for what is paid once, whose methods all throw. */
  readonly subscriptionId: string | null;
  /** Changes the plan or the quantity at once. */
  change(to: PlanChoice): Promise<void>;
  /** Has a payment declined, so that the subscription is past due from now. */
  failPayment(): Promise<void>;
  /** Pays what is overdue. */
  recover(): Promise<void>;
  /** Ends it now, or with its period. */
  cancel(options?: { atPeriodEnd?: boolean }): Promise<void>;
}

export interface Tollgraph {
  /** Such as `http://127.0.0.1:53124`. The API is at `/graphql`. */
  readonly url: string;
  readonly adminKey: string;
  /** Throws with each problem, and then nothing was changed. */
  applyCatalog(catalog: Catalog): Promise<void>;
  token(options: TokenOptions): Promise<string>;
  /** Gives an operation's data, and throws its `errors`. By default it runs as the admin. */
  graphql<Data = Record<string, unknown>>(
    operation: string,
    variables?: Record<string, unknown>,
    token?: string,
  ): Promise<Data>;
  /** Buys a plan or pack whose `soldAs` names the provider. */
  purchase(options: PurchaseOptions): Promise<Purchase>;
  /** Pays at the address that `checkoutCreate` gave. `returnUrl` is where the browser would go next. */
  payCheckout(url: string): Promise<Purchase & { returnUrl: string }>;
  /** Signs and posts a payload of your own. Throws if it is refused, or can't be applied. */
  sendWebhook(provider: Provider, payload: object | string): Promise<void>;
  /** Billing time. */
  now(): Date;
  /** Moves to a time, or by a duration such as `P1M`, and does all that falls due on the way, renewals too. */
  advanceClock(to: Date | string): Promise<void>;
  /** Waits until all that was sent, such as usage, has had its effects. */
  settle(): Promise<void>;
  /** Stops it, and deletes its data. */
  stop(): Promise<void>;
}

/** Starts an empty Tollgraph in this process, on loopback and with a database of its own. */
export function startTollgraph(options?: StartOptions): Promise<Tollgraph>;
