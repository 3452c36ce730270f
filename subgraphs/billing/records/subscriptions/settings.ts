import { duration, setting } from '../../../../platform/config/settings.js';

export const subscriptionSettings = {
  pastDueGrace: setting('TOLLGRAPH_PAST_DUE_GRACE', duration.default('P3D')),
};
