import type { ProviderName } from '../../../platform/ids.js';
import {
  CallFailure,
  type HostedCheckout,
  type ItemChange,
  type Seller,
  SellerRefusal,
} from '../../../platform/runtime/sellers.js';
import { refusals } from '../../../providers/api/selling.js';
import type { Checkout } from './books.js';
import {
  type Article,
  change,
  changeAtRenewal,
  endNow,
  endWithPeriod,
  keep,
  requireQuantity,
  type Sale,
} from './sale.js';
import type { Shop } from './shop.js';
import { WEBHOOKS } from './webhooks/index.js';
import { checkoutIdOf, subscriptionIdOf } from './webhooks/webhooks.js';

export const CHECKOUT_PATH = '/dev/checkout/';
export const PORTAL_PATH = '/dev/portal/';

const STEPS = { END_NOW: endNow, END_WITH_PERIOD: endWithPeriod, RENEW: keep };

/** What billing sells through, in place of a provider's API. It refuses what that provider would. */
export function testSeller(shop: Shop, provider: ProviderName): Seller {
  const { title, changesAtRenewal } = WEBHOOKS[provider];
  const checkoutNamed = (id: string): Checkout | undefined =>
    shop.checkout(id.slice(checkoutIdOf('').length));

  function hosted({ id, status }: Checkout): HostedCheckout {
    return { id: checkoutIdOf(id), status, url: status === 'OPEN' ? shop.url + CHECKOUT_PATH + id : null };
  }

  async function articleNamed(id: string): Promise<Article> {
    const stock = await shop.stock(provider, ({ entry }) => entry.checkout === true);
    const found = stock.find(({ article }) => article.priceId === id || article.productId === id);
    if (found) return found.article;
    throw new SellerRefusal('INVALID', `The test checkout does not sell ${id}.`);
  }

  async function changeItem(sale: Sale, { priceId, quantity, waitsForPeriodEnd }: ItemChange): Promise<void> {
    if (waitsForPeriodEnd && !changesAtRenewal) throw refusals.laterChange(title);
    const article = priceId === null ? sale.article : await articleNamed(priceId);
    const item = { article, quantity: quantity ?? (article.takesQuantity ? sale.quantity : 1) };
    await shop.update(sale.id, (held, now) =>
      waitsForPeriodEnd ? changeAtRenewal(held, item) : change(held, item, now),
    );
  }

  return {
    async openCheckout({ buyer, priceId, quantity, couponCode, successUrl, cancelUrl }) {
      if (couponCode !== null)
        throw new SellerRefusal('INVALID', `The test checkout knows none of ${title}'s codes.`, 'couponCode');
      const item = { article: await articleNamed(priceId), quantity };
      requireQuantity(item);
      return hosted(shop.openCheckout({ ...item, buyer, successUrl, cancelUrl }));
    },
    fetchCheckout(id) {
      const checkout = checkoutNamed(id);
      return Promise.resolve(checkout ? hosted(checkout) : null);
    },
    async closeCheckout(id) {
      const checkout = checkoutNamed(id);
      if (checkout) await shop.closeCheckout(checkout);
      // Its payment was under way. Without this refusal, billing would take it for canceled.
      if (checkout?.status === 'COMPLETED') throw new CallFailure('The checkout has been paid.', 400);
    },
    openPortal: (accountId, returnUrl) =>
      Promise.resolve(shop.url + PORTAL_PATH + shop.openPortal({ provider, accountId, returnUrl }).id),
    async changeSubscription(id, wanted) {
      const sale = shop.sales().find((each) => subscriptionIdOf(each) === id);
      if (!sale)
        throw new SellerRefusal(
          'NOT_CONFIGURED',
          `This was not bought at the test checkout, so only ${title} can change it.`,
        );
      if (wanted.kind === 'ITEM') await changeItem(sale, wanted);
      else await shop.update(sale.id, STEPS[wanted.kind]);
    },
  };
}
