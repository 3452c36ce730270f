import { mirroredId, type ProviderName } from '../../platform/ids.js';
import { isPlan } from '../../platform/pricing/offers.js';
import { isCustomerKey } from '../../platform/text.js';
import type { Instant } from '../../platform/time/instant.js';
import { settle } from '../../platform/work/settle.js';
import type { Provider } from '../../providers/provider.js';
import { findProvider, providers } from '../../providers/registry.js';
import type { Sandbox } from '../dev/sandbox.js';
import {
  type Article,
  change,
  endNow,
  endWithPeriod,
  failPayment,
  recover,
  type Sale,
  type Step,
} from '../dev/shop/sale.js';
import { CHECKOUT_PATH } from '../dev/shop/seller.js';
import { subscriptionIdOf } from '../dev/shop/webhooks/webhooks.js';
import type { Purchase, PurchaseOptions } from './api.js';

export function providerCalled(name: string): Provider {
  const provider = findProvider(String(name).toLowerCase());
  if (provider) return provider;
  throw new Error(`"${name}" is not one of ${providers.map((each) => each.name.toLowerCase()).join(', ')}.`);
}

async function articleFor(
  { shop }: Sandbox,
  provider: ProviderName,
  { planKey, packKey, externalId }: Pick<PurchaseOptions, 'planKey' | 'packKey' | 'externalId'>,
): Promise<Article> {
  if ((planKey === undefined) === (packKey === undefined))
    throw new Error('Give either `planKey` or `packKey`.');
  const [first] = await shop.stock(
    provider,
    ({ item, entry }) =>
      item.key === (isPlan(item) ? planKey : packKey) &&
      entry.externalId === (externalId ?? entry.externalId),
  );
  if (first) return first.article;
  const what = planKey === undefined ? `pack "${packKey}"` : `plan "${planKey}"`;
  const entry = externalId === undefined ? 'an entry' : `"${externalId}"`;
  throw new Error(
    `The catalog has no ${what} on sale with ${entry} for ${provider.toLowerCase()} in its \`soldAs\`.`,
  );
}

function purchaseOf(sandbox: Sandbox, sale: Sale): Purchase {
  const { provider, cadence } = sale.article;
  async function take(step: (held: Sale, now: Instant) => Step): Promise<void> {
    await sandbox.shop.update(sale.id, step);
    await settle(sandbox.runtime);
  }
  return {
    subscriptionId: cadence === null ? null : mirroredId(provider, subscriptionIdOf(sale)),
    async change({ quantity, ...plan }) {
      const isSamePlan = plan.planKey === undefined && plan.externalId === undefined;
      const other = isSamePlan ? null : await articleFor(sandbox, provider, plan);
      await take((held, now) => {
        const article = other ?? held.article;
        return change(
          held,
          { article, quantity: quantity ?? (article.takesQuantity ? held.quantity : 1) },
          now,
        );
      });
    },
    failPayment: () => take(failPayment),
    recover: () => take(recover),
    cancel: (options) => take(options?.atPeriodEnd ? endWithPeriod : endNow),
  };
}

export async function purchase(sandbox: Sandbox, options: PurchaseOptions): Promise<Purchase> {
  const { customerKey, name = null, email = null, quantity = 1 } = options;
  if (typeof customerKey !== 'string' || !isCustomerKey(customerKey))
    throw new Error("`customerKey` must be a user's or an organization's id.");
  const article = await articleFor(sandbox, providerCalled(options.provider).name, options);
  const sale = await sandbox.shop.sell({ customerKey, name, email }, { article, quantity });
  await settle(sandbox.runtime);
  return purchaseOf(sandbox, sale);
}

export async function payCheckout(sandbox: Sandbox, url: string): Promise<Purchase & { returnUrl: string }> {
  const checkout = sandbox.shop.checkout(String(url).replace(sandbox.url + CHECKOUT_PATH, ''));
  if (!checkout) throw new Error(`${url} is not one of this instance's test checkouts.`);
  const sale = await sandbox.shop.pay(checkout);
  await settle(sandbox.runtime);
  return { ...purchaseOf(sandbox, sale), returnUrl: checkout.successUrl };
}
