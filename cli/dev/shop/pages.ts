import type { Money } from '../../../platform/money/money.js';
import { formatInstant } from '../../../platform/time/instant.js';
import type { Checkout, Portal } from './books.js';
import { type Article, isLate, isRunning, type Item, periodOf, type Sale, totalOf } from './sale.js';
import { WEBHOOKS } from './webhooks/index.js';
import { intervalOf } from './webhooks/webhooks.js';

class Html {
  constructor(readonly source: string) {}
}

type Part = string | number | Html | null | false | readonly Part[];

function sourceOf(part: Part): string {
  if (part instanceof Html) return part.source;
  if (part === null || part === false) return '';
  if (typeof part === 'object') return part.map(sourceOf).join('');
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Whatever is put in stays text, unless this made it. */
function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(String.raw({ raw: strings }, ...parts.map(sourceOf)));
}

const STYLE = new Html(`<style>
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
  body { margin: 0; }
  header { padding: 0.6rem 1rem; background: #ffd54a; color: #241c00; text-align: center; }
  main { max-width: 26rem; margin: 2.5rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
  section { margin: 1rem 0; padding: 1.25rem; border: 1px solid #8885; border-radius: 0.75rem; }
  h1 { font-size: 1.4rem; }
  h2, p { margin: 0 0 0.5rem; }
  h2 { font-size: 1.15rem; }
  form { display: grid; gap: 0.5rem; margin-top: 1rem; }
  button { padding: 0.6rem; border: 1px solid #8888; border-radius: 0.5rem; background: none; font: inherit; cursor: pointer; }
  button.main { border-color: transparent; background: #2450d8; color: #fff; font-weight: 600; }
</style>`);

function page(title: string, body: Html): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        ${STYLE}
      </head>
      <body>
        <header><strong>This is a test.</strong> No card is asked for, and no money moves.</header>
        <main>
          <h1>${title}</h1>
          ${body}
        </main>
      </body>
    </html>`.source;
}

const amountOf = ({ amount, currency }: Money): string => `${amount} ${currency}`;

function costOf(item: Item): string {
  const { cadence } = item.article;
  if (cadence === null) return `${amountOf(totalOf(item))}, once`;
  const { unit, count } = intervalOf(cadence);
  return `${amountOf(totalOf(item))} ${count === 1 ? `a ${unit}` : `every ${count} ${unit}s`}`;
}

function summaryOf(item: Item): Html {
  return html`<h2>${item.article.name}${item.quantity > 1 && ` × ${item.quantity}`}</h2>
    <p>${costOf(item)}</p>`;
}

export function noticePage(title: string, message: string): string {
  return page(title, html`<p role="alert">${message}</p>`);
}

export function checkoutPage(checkout: Checkout): string {
  const { article, buyer, status, successUrl, cancelUrl } = checkout;
  const back = status === 'COMPLETED' ? successUrl : cancelUrl;
  return page(
    'Test checkout',
    html`<p>It stands in for ${WEBHOOKS[article.provider].title}, and sends the webhooks of a purchase.</p>
      <section>
        ${summaryOf(checkout)}
        <p>For ${buyer.name ?? buyer.customerKey}</p>
        ${
          status === 'OPEN'
            ? html`<form method="post">
                <button class="main">Pay ${amountOf(totalOf(checkout))}</button>
              </form>`
            : html`<p role="status">
                ${status === 'COMPLETED' ? 'This is paid.' : 'This checkout is over.'}
              </p>`
        }
      </section>
      ${back !== null && html`<a href="${back}">Back to the app</a>`}`,
  );
}

function standingOf(sale: Sale): string {
  const day = formatInstant(sale.endedAt ?? periodOf(sale).to).slice(0, 10);
  if (sale.endedAt !== null) return `Ended on ${day}.`;
  if (sale.article.cadence === null) return 'Paid.';
  if (isLate(sale)) return 'A payment is overdue.';
  return `${sale.canceledAt === null ? 'Renews' : 'Ends'} on ${day}.`;
}

function buttonsFor(sale: Sale, alternatives: readonly Article[]): Html {
  const button = (action: string, label: string): Html =>
    html`<button name="action" value="${action}">${label}</button>`;
  const switching = (article: Article): Html =>
    html`<button name="priceId" value="${article.priceId}">
      Switch to ${article.name}, ${costOf({ article, quantity: 1 })}
    </button>`;
  return html`<form method="post">
    <input type="hidden" name="saleId" value="${sale.id}" />
    ${isLate(sale) ? button('recover', 'Pay what is overdue') : [alternatives.map(switching), button('fail', 'Fail a payment')]}
    ${sale.canceledAt === null ? button('cancel', 'Cancel at the end of the period') : button('keep', 'Keep the subscription')}
    ${button('end', 'Cancel now')}
  </form>`;
}

export function portalPage(
  { provider, returnUrl }: Portal,
  held: readonly { sale: Sale; alternatives: readonly Article[] }[],
): string {
  const sections = held.map(
    ({ sale, alternatives }) =>
      html`<section>
        ${summaryOf(sale)}
        <p>${standingOf(sale)}</p>
        ${isRunning(sale) && buttonsFor(sale, alternatives)}
      </section>`,
  );
  return page(
    'Test billing portal',
    html`<p>It stands in for ${WEBHOOKS[provider].title}, and sends the webhooks of each change.</p>
      ${held.length > 0 ? sections : html`<p>This account has bought nothing at the test checkout.</p>`}
      <a href="${returnUrl}">Back to the app</a>`,
  );
}
