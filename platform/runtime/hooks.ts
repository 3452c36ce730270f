import { groupBy } from '../collections.js';

/**
 * A call from a lower room of a subgraph to a higher one, which it may not import. It runs in the caller's
 * transaction or request; where that is not needed, follow the event log instead. The lower room lists the
 * hook under `needs` in its module, and the higher one lists `hook.handledBy(handler)` under `hooks`.
 */
export class Hook<Handler> {
  constructor(readonly name: string) {}

  handledBy(handler: Handler): HookHandler<Handler> {
    return { hook: this, handler };
  }
}

export interface HookHandler<Handler = unknown> {
  hook: Hook<Handler>;
  handler: Handler;
}

export class Hooks {
  private readonly handlers: Map<Hook<unknown>, HookHandler[]>;

  /** Throws if a hook that is needed has no handler. */
  constructor(needed: readonly Hook<unknown>[], handlers: readonly HookHandler[]) {
    this.handlers = groupBy(handlers, ({ hook }) => hook);
    for (const hook of needed) this.all(hook);
  }

  /** Its handlers, in the order of their modules. */
  all<Handler>(hook: Hook<Handler>): Handler[] {
    const listed = this.handlers.get(hook);
    if (!listed) throw new Error(`The hook ${hook.name} has no handler.`);
    return listed.map(({ handler }) => handler as Handler);
  }

  /** For a hook that gives an answer, which two handlers could not agree on. */
  only<Handler>(hook: Hook<Handler>): Handler {
    const [handler, ...others] = this.all(hook);
    if (others.length > 0) throw new Error(`The hook ${hook.name} has more than one handler.`);
    return handler as Handler;
  }
}
