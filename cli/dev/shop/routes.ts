import type { FastifyReply } from 'fastify';
import type { Routes } from '../../../gateway/http/app.js';
import { SellerRefusal } from '../../../platform/runtime/sellers.js';
import type { Instant } from '../../../platform/time/instant.js';
import { settle } from '../../../platform/work/settle.js';
import type { Portal } from './books.js';
import { checkoutPage, noticePage, portalPage } from './pages.js';
import { change, endNow, endWithPeriod, failPayment, keep, recover, type Sale, type Step } from './sale.js';
import { CHECKOUT_PATH, PORTAL_PATH } from './seller.js';
import type { Shop } from './shop.js';
import { accountIdOf } from './webhooks/webhooks.js';

type Action = (sale: Sale, now: Instant) => Step;

const ACTIONS = new Map<string | null, Action>([
  ['cancel', endWithPeriod],
  ['keep', keep],
  ['end', endNow],
  ['fail', failPayment],
  ['recover', recover],
]);

interface PageRequest {
  Params: { id: string };
  Body: URLSearchParams | undefined;
}

function show(reply: FastifyReply, status: number, page: string): FastifyReply {
  return reply
    .code(status)
    .type('text/html; charset=utf-8')
    .headers({
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-store',
    })
    .send(page);
}

function showMissing(reply: FastifyReply): FastifyReply {
  return show(reply, 404, noticePage('No such page', 'Go back to the app, and start again.'));
}

function salesOf(shop: Shop, { provider, accountId }: Portal): Sale[] {
  return shop
    .sales()
    .filter(
      ({ article, buyer }) => article.provider === provider && accountIdOf(buyer.customerKey) === accountId,
    )
    .reverse();
}

async function actionFor(shop: Shop, sale: Sale, form: URLSearchParams): Promise<Action | undefined> {
  const article = (await shop.alternativesTo(sale)).find(({ priceId }) => priceId === form.get('priceId'));
  if (!article) return ACTIONS.get(form.get('action'));
  return (held, now) => change(held, { article, quantity: article.takesQuantity ? held.quantity : 1 }, now);
}

/** The test checkout and portal. */
export function shopRoutes(opened: Promise<Shop>): Routes {
  return (app, runtime) => {
    app.addContentTypeParser(
      'application/x-www-form-urlencoded',
      { parseAs: 'string' },
      (_request, body, done) => done(null, new URLSearchParams(String(body))),
    );
    app.setErrorHandler((error, _request, reply) => {
      if (!(error instanceof SellerRefusal)) throw error;
      return show(reply, 409, noticePage('Nothing was changed', error.message));
    });

    app.get<PageRequest>(`${CHECKOUT_PATH}:id`, async ({ params }, reply) => {
      const checkout = (await opened).checkout(params.id);
      return checkout ? show(reply, 200, checkoutPage(checkout)) : showMissing(reply);
    });

    app.post<PageRequest>(`${CHECKOUT_PATH}:id`, async ({ params }, reply) => {
      const shop = await opened;
      const checkout = shop.checkout(params.id);
      if (!checkout) return showMissing(reply);
      await shop.pay(checkout);
      await settle(runtime);
      return reply.redirect(checkout.successUrl, 303);
    });

    app.get<PageRequest>(`${PORTAL_PATH}:id`, async ({ params }, reply) => {
      const shop = await opened;
      const portal = shop.portal(params.id);
      if (!portal) return showMissing(reply);
      const held = salesOf(shop, portal).map(async (sale) => ({
        sale,
        alternatives: await shop.alternativesTo(sale),
      }));
      return show(reply, 200, portalPage(portal, await Promise.all(held)));
    });

    app.post<PageRequest>(`${PORTAL_PATH}:id`, async ({ params, body = new URLSearchParams() }, reply) => {
      const shop = await opened;
      const portal = shop.portal(params.id);
      const sale = portal && salesOf(shop, portal).find(({ id }) => id === body.get('saleId'));
      const action = sale && (await actionFor(shop, sale, body));
      if (!portal || !sale || !action) return showMissing(reply);
      await shop.update(sale.id, action);
      await settle(runtime);
      return reply.redirect(PORTAL_PATH + portal.id, 303);
    });
  };
}
