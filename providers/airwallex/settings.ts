import { z } from 'zod';
import { parsedAs, setting } from '../../platform/config/settings.js';
import { providerSettings } from '../settings.js';

export const airwallexSettings = {
  ...providerSettings('AIRWALLEX', 'https://api.airwallex.com/api/v1'),
  clientId: setting('AIRWALLEX_CLIENT_ID', z.string().optional()),
  /** For a key that reaches several accounts. */
  accountId: setting('AIRWALLEX_ACCOUNT_ID', z.string().optional()),
  /** A checkout needs these two in an organization that has several. */
  legalEntityId: setting('AIRWALLEX_LEGAL_ENTITY_ID', z.string().optional()),
  paymentAccountId: setting('AIRWALLEX_PAYMENT_ACCOUNT_ID', z.string().optional()),
  apiVersion: setting(
    'AIRWALLEX_API_VERSION',
    parsedAs('a date, such as 2025-06-16', (text) =>
      /^\d{4}-\d\d-\d\d$/.test(text) ? text : null,
    ).optional(),
  ),
};
