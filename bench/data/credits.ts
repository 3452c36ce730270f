import { randomUUID } from 'node:crypto';
import { chunksOf } from '../../platform/collections.js';
import type { JsonObject } from '../../platform/json.js';
import { formatInstant } from '../../platform/time/instant.js';
import { applyLoad, type Call, send } from '../harness/load.js';
import { seededRandom } from '../harness/random.js';
import { ALLOWANCE, asAdmin, CATALOG, HISTORY, usageCall, usageEvent } from './calls.js';

const OK = '"userErrors":[]';
const MEMBERS = Array.from({ length: 10 }, (_, index) => `model_${index}`);

/** The usual `tokens`, and beside it a credit pool of ten features, each with a meter of its own. */
const POOL_CATALOG = {
  meters: [
    ...CATALOG.meters,
    ...MEMBERS.map((slug) => ({ slug, eventType: slug, aggregation: 'SUM', valueProperty: '$.tokens' })),
  ],
  features: [
    ...CATALOG.features,
    ...MEMBERS.map((key) => ({ key, name: key, meterSlug: key })),
    {
      key: 'credits',
      name: 'Credits',
      pays: MEMBERS.map((featureKey, index) => ({ featureKey, cost: `0.${index}5` })),
    },
  ],
};

/** Customers with consecutive numbers, who either have `tokens` or pay through the pool. */
export class Group {
  private readonly random = seededRandom(9);

  constructor(
    private readonly first: number,
    readonly size: number,
    private readonly isPooled: boolean,
  ) {}

  usage(count: number): Call {
    return usageCall(Array.from({ length: count }, () => this.eventOf(this.anyCustomer())));
  }

  check(): Call {
    const query =
      'query Check($customerKey: String!, $featureKey: String!) { entitlement(customerKey: $customerKey, featureKey: $featureKey) { hasAccess balance usage } }';
    return asAdmin(query, this.anyKey(), '"hasAccess":true');
  }

  spend(): Call {
    const query =
      'mutation Consume($input: EntitlementConsumeInput!) { entitlementConsume(input: $input) { allowed entitlement { balance } } }';
    return asAdmin(query, { input: this.anySpend() }, '"allowed":true');
  }

  /** Gives calls that settle each reservation as soon as it has been made. */
  reservations(): () => Call {
    const reserve =
      'mutation Reserve($input: EntitlementReserveInput!) { entitlementReserve(input: $input) { allowed reservation { id } } }';
    const settle =
      'mutation Settle($input: ReservationSettleInput!) { reservationSettle(input: $input) { entitlement { balance } } }';
    const open: string[] = [];
    return () => {
      const id = open.shift();
      if (id) return asAdmin(settle, { input: { id, amount: 2 } }, '"balance":"');
      const call = asAdmin(reserve, { input: this.anySpend() }, '"allowed":true');
      return {
        ...call,
        isRight(status, body) {
          open.push(...(/"id":"(\w+)"/.exec(body)?.slice(1) ?? []));
          return call.isRight(status, body);
        },
      };
    };
  }

  /** Gives each customer a monthly allowance, with this much history behind it. */
  async seed(url: string, history: { events: number; reservations: number }): Promise<void> {
    const startedAt = Date.now() - HISTORY;
    const events = Array.from({ length: this.size * history.events }, (_, index) => ({
      ...this.eventOf(this.first + Math.floor(index / history.events)),
      time: formatInstant(startedAt + this.random(HISTORY / 1000) * 1000),
    }));
    for (const chunk of chunksOf(events, 5000)) await send(url, usageCall(chunk));

    const create =
      'mutation ($input: EntitlementCreateInput!) { entitlementCreate(input: $input) { userErrors { message } } }';
    const terms = {
      featureKey: this.isPooled ? 'credits' : 'tokens',
      type: 'METERED',
      issueAfterReset: ALLOWANCE,
      usagePeriod: { interval: 'P1M' },
      measureUsageFrom: formatInstant(startedAt),
    };
    let customer = this.first;
    const next = (): Call => asAdmin(create, { input: { ...terms, customerKey: `org_${customer++}` } }, OK);
    await applyLoad({ url, connections: 8, next }, { amount: this.size });

    const amount = 2 * this.size * history.reservations;
    if (amount > 0) await applyLoad({ url, connections: 32, next: this.reservations() }, { amount });
  }

  private anyCustomer(): number {
    return this.first + this.random(this.size);
  }

  private anyMember(): string {
    return MEMBERS[this.random(MEMBERS.length)] ?? '';
  }

  private anyKey(): JsonObject {
    return {
      customerKey: `org_${this.anyCustomer()}`,
      featureKey: this.isPooled ? this.anyMember() : 'tokens',
    };
  }

  private anySpend(): JsonObject {
    return { ...this.anyKey(), amount: 3, idempotencyKey: randomUUID() };
  }

  private eventOf(customer: number): JsonObject {
    const event = usageEvent(randomUUID(), customer, 1 + this.random(500));
    return this.isPooled ? { ...event, type: this.anyMember() } : event;
  }
}

export function applyPoolCatalog(url: string): Promise<string> {
  const query =
    'mutation ($document: JSON!) { catalogApply(document: $document) { userErrors { message } } }';
  return send(url, asAdmin(query, { document: POOL_CATALOG }, OK));
}
