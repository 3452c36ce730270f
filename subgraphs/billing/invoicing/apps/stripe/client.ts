import type Stripe from 'stripe';
import type { Runtime } from '../../../../../platform/runtime/runtime.js';
import { AppRefusal, SpentKey } from '../app.js';
import { stripeAppSettings } from './settings.js';

export const NOT_CONFIGURED = 'STRIPE_API_KEY is not set.';

export function isStripeConfigured(runtime: Runtime): boolean {
  return runtime.settings.read(stripeAppSettings).apiKey !== undefined;
}

async function connect(runtime: Runtime): Promise<Stripe> {
  const { apiKey, apiUrl, timeoutMs } = runtime.settings.read(stripeAppSettings);
  if (apiKey === undefined) throw new Error(NOT_CONFIGURED);
  const { default: Client } = await import('stripe');
  const { hostname, port, protocol } = new URL(apiUrl);
  const isSecure = protocol === 'https:';
  return new Client(apiKey, {
    host: hostname.replace(/^\[|\]$/g, ''),
    port: port || (isSecure ? 443 : 80),
    protocol: isSecure ? 'https' : 'http',
    timeout: timeoutMs,
    maxNetworkRetries: 1,
    telemetry: false,
  });
}

/** Runs calls to Stripe. A wrong key is no refusal: the work goes on once the key is mended. */
export async function withStripe<Result>(
  runtime: Runtime,
  work: (stripe: Stripe) => Promise<Result>,
): Promise<Result> {
  const stripe = await runtime.use(connect);
  try {
    return await work(stripe);
  } catch (error) {
    if (!(error instanceof stripe.errors.StripeError)) throw error;
    const { statusCode, message, code } = error;
    const isFinal = [400, 402, 404].includes(statusCode ?? 0) && code !== 'rate_limit';
    const reason = statusCode === 401 ? 'STRIPE_API_KEY is not accepted.' : message;
    // The SDK's error holds the whole response, which does not belong in a log.
    throw isFinal
      ? new AppRefusal(`Stripe refused: ${reason}`)
      : new (statusCode === 500 ? SpentKey : Error)(`Stripe could not be used: ${reason}`);
  }
}

export function hasStatus(stripe: Stripe, error: unknown, status: number): boolean {
  return error instanceof stripe.errors.StripeError && error.statusCode === status;
}

export function idOf(object: string | { id: string } | null | undefined): string | undefined {
  return typeof object === 'string' ? object : object?.id;
}
