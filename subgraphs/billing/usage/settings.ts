import { parsedAs, setting, wholeNumber } from '../../../platform/config/settings.js';
import { averageLength, DAY, parseDuration } from '../../../platform/time/duration.js';

const atLeastADay = parsedAs('an ISO 8601 duration of at least a day, such as P90D', (text) => {
  const duration = parseDuration(text);
  return duration !== null && averageLength(duration) >= DAY ? duration : null;
});

export const usageSettings = {
  retention: setting('TOLLGRAPH_USAGE_RETENTION', atLeastADay.optional()),
  queryRows: setting('TOLLGRAPH_MAX_USAGE_QUERY_ROWS', wholeNumber(1).default(10_000)),
};
