import { DATABASE_URL_FORMS, parseDatabaseUrl } from '../database/location.js';
import { instant, oneOf, parsedAs, setting, toggle, wholeNumber } from './settings.js';

/** What every process needs. */
export const coreSettings = {
  database: setting(
    'DATABASE_URL',
    parsedAs(DATABASE_URL_FORMS, parseDatabaseUrl).prefault('sqlite:tollgraph.db'),
  ),
  poolSize: setting('TOLLGRAPH_DATABASE_POOL_SIZE', wholeNumber(2).default(10)),
  redisUrl: setting(
    'REDIS_URL',
    parsedAs('a redis:// or rediss:// URL', (text) =>
      /^rediss?:$/.test(URL.parse(text)?.protocol ?? '') ? text : null,
    ).optional(),
  ),
  testClock: setting('TOLLGRAPH_TEST_CLOCK', instant.optional()),
  checksWrites: setting('TOLLGRAPH_CHECK_WRITES', toggle.default(false)),
  logLevel: setting(
    'TOLLGRAPH_LOG_LEVEL',
    oneOf(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  ),
};
