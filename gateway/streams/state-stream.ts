import { type Caller, defaultCustomerKey, mayActOn } from '../../platform/access/caller.js';
import { route } from './hub.js';
import { type SocketContext, Stream } from './stream.js';

export interface CustomerState {
  /** Null while the caller may not see the customer. */
  key: string | null;
}

/** Names the customer at once, and again after each change. Changes that come during a push are merged. */
export class StateStream extends Stream<CustomerState> {
  private isStale = true;

  constructor(
    context: SocketContext,
    private readonly customerKey: string | null | undefined,
  ) {
    super(context, 'billing');
  }

  protected async step(caller: Caller): Promise<CustomerState | undefined> {
    if (!this.isStale) {
      await this.changed.wait();
      return undefined;
    }
    this.isStale = false;
    const wanted = this.customerKey ?? defaultCustomerKey(caller);
    const key = wanted !== null && mayActOn(caller, wanted, 'member', 'billing:read') ? wanted : null;
    // A selection can join the customer's plans, so any change to the catalog may change it.
    this.listen(key === null ? [] : [route.owner(key), route.topic('catalog')], this.markStale);
    return { key };
  }

  protected rightsChanged(): void {
    this.isStale = true;
  }

  readonly markStale = (): void => {
    this.isStale = true;
    this.changed.raise();
  };
}
