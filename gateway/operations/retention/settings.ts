import { duration, setting } from '../../../platform/config/settings.js';

export const retentionSettings = {
  events: setting('TOLLGRAPH_EVENT_RETENTION', duration.default('P30D')),
  /** Unset keeps them all. */
  deliveries: setting('TOLLGRAPH_DELIVERY_RETENTION', duration.optional()),
};
