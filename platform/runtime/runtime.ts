import { getOrCreate } from '../collections.js';
import { coreSettings } from '../config/core.js';
import type { Settings } from '../config/settings.js';
import type { Database } from '../database/database.js';
import type { Logger } from '../logger.js';
import { Clock } from './clock.js';
import { EventFeed } from './events/event-feed.js';
import { EventLog } from './events/event-log.js';
import type { Translation } from './fact.js';
import type { Hooks } from './hooks.js';
import { Inbox } from './inbox/inbox.js';
import type { Delivery } from './inbox/tables.js';
import { Peers } from './peers.js';
import { Wakeups } from './wakeups.js';
import { type Stoppable, Worker } from './worker.js';

export interface RuntimeOptions {
  settings: Settings;
  logger: Logger;
  database: Database;
  hooks: Hooks;
  /** Turns a stored delivery into facts. It comes from outside because the platform knows no provider. */
  translate: (delivery: Delivery) => Translation;
}

/** What one running Tollgraph process shares among its parts. */
export class Runtime {
  readonly settings: Settings;
  readonly logger: Logger;
  readonly database: Database;
  readonly hooks: Hooks;
  readonly translate: RuntimeOptions['translate'];
  readonly wakeups = new Wakeups();
  readonly peers = new Peers();
  readonly clock: Clock;
  readonly inbox: Inbox;
  readonly events: EventLog;
  readonly feed: EventFeed;
  /** Long work should look at this between its steps. */
  isStopping = false;
  private readonly services = new Map<unknown, unknown>();
  private readonly running: Stoppable[] = [];

  private constructor({ settings, logger, database, hooks, translate }: RuntimeOptions) {
    this.settings = settings;
    this.logger = logger;
    this.database = database;
    this.hooks = hooks;
    this.translate = translate;
    this.clock = new Clock(database, settings.read(coreSettings).testClock);
    this.inbox = new Inbox(database, this.wakeups);
    this.events = new EventLog(database, this.clock, this.wakeups);
    this.feed = new EventFeed(this.events, 0);
  }

  static async start(options: RuntimeOptions): Promise<Runtime> {
    const runtime = new Runtime(options);
    await runtime.clock.refresh();
    runtime.feed.position = await runtime.events.head();
    const tail = new Worker('event feed', runtime.logger, () => runtime.feed.catchUp().then(() => false));
    runtime.wakeups.on('events', runtime.own(tail).wake);
    const { redisUrl } = options.settings.read(coreSettings);
    const { wakeups, database, logger } = runtime;
    if (redisUrl === undefined) runtime.own(wakeups.relayThrough((hear) => database.broadcast(hear, logger)));
    else {
      const { broadcastThroughRedis } = await import('./redis-broadcast.js');
      runtime.own(wakeups.relayThrough((hear) => broadcastThroughRedis(redisUrl, hear, logger)));
    }
    return runtime;
  }

  /** The process's one instance of a service, such as a cache, made on first use. */
  use<Service>(create: (runtime: Runtime) => Service): Service {
    return getOrCreate(this.services, create, () => create(this)) as Service;
  }

  /** Stops `part` when the runtime stops, before anything that was started earlier. */
  own<Part extends Stoppable>(part: Part): Part {
    this.running.push(part);
    return part;
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    for (const part of this.running.splice(0).reverse()) await part.stop();
    await this.database.close();
  }
}
