import { messageOf } from '../../platform/errors.js';
import type { JsonObject } from '../../platform/json.js';
import type { Delivery } from '../../platform/runtime/inbox/tables.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import type { Provider } from '../../providers/provider.js';
import { PayloadError } from '../../providers/reading.js';
import { translationSettings } from '../../providers/settings.js';

/** Tries the translation, so that the subgraphs take only deliveries that they can read. */
export function assess(
  { settings, logger }: Runtime,
  provider: Provider,
  payload: JsonObject,
): Pick<Delivery, 'outcome' | 'error'> {
  try {
    return {
      outcome: provider.translate(payload, settings.read(translationSettings)) ? 'ACCEPTED' : 'IGNORED',
      error: null,
    };
  } catch (error) {
    if (!(error instanceof PayloadError))
      logger.error({ err: error, provider: provider.name }, 'A translator failed.');
    return { outcome: 'FAILED', error: messageOf(error) };
  }
}
