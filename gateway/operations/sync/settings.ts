import { parsedAs, setting } from '../../../platform/config/settings.js';
import { averageLength, MINUTE, parseDuration } from '../../../platform/time/duration.js';

export const syncSettings = {
  interval: setting(
    'TOLLGRAPH_SYNC_INTERVAL',
    parsedAs('an ISO 8601 duration of at least a minute, such as PT6H', (text) => {
      const interval = parseDuration(text);
      return interval !== null && averageLength(interval) >= MINUTE ? interval : null;
    }).optional(),
  ),
};
