import {
  commaList,
  duration,
  parsedAs,
  setting,
  splitCommas,
  strongSecret,
} from '../../../platform/config/settings.js';
import { averageLength, MINUTE, parseDuration } from '../../../platform/time/duration.js';
import { parseNetwork } from './channels/addresses.js';

function listOf<Value>(parse: (text: string) => Value | null): (text: string) => Value[] | null {
  return (text) => {
    const values = splitCommas(text).map(parse);
    return values.every((value): value is Value => value !== null) ? values : null;
  };
}

function parseMilliseconds(text: string, longest = Infinity): number | null {
  const length = parseDuration(text) === null ? 0 : averageLength(text);
  return length > 0 && length <= longest ? Math.round(length) : null;
}

export const notificationSettings = {
  allowedNetworks: setting(
    'TOLLGRAPH_NOTIFICATION_ALLOWED_NETWORKS',
    parsedAs('IP addresses or ranges separated by commas, such as 10.0.0.0/8', listOf(parseNetwork)).default(
      [],
    ),
  ),
  timeoutMs: setting(
    'TOLLGRAPH_NOTIFICATION_TIMEOUT',
    parsedAs('an ISO 8601 duration of up to a minute, such as PT15S', (text) =>
      parseMilliseconds(text, MINUTE),
    ).prefault('PT15S'),
  ),
  retryDelaysMs: setting(
    'TOLLGRAPH_NOTIFICATION_RETRY_DELAYS',
    parsedAs(
      'ISO 8601 durations separated by commas, such as PT5S,PT5M',
      listOf((text) => parseMilliseconds(text)),
    ).prefault('PT5S,PT1M,PT5M,PT30M,PT2H,PT5H,PT10H,PT14H,PT20H,PT20H'),
  ),
};

export const notificationRetention = setting('TOLLGRAPH_NOTIFICATION_RETENTION', duration.prefault('P30D'));

export const sealingSettings = {
  /** The first seals, and all of them open. */
  keys: setting('TOLLGRAPH_ENCRYPTION_KEY', commaList.pipe(strongSecret.array()).default([])),
};
