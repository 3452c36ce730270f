import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { customerKeyNames } from '../../../platform/config/providers.js';
import type { Environment } from '../../../platform/config/settings.js';
import type { ProviderName } from '../../../platform/ids.js';
import type { JsonObject } from '../../../platform/json.js';
import { isPlan } from '../../../platform/pricing/offers.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { type Buyer, SellerRefusal } from '../../../platform/runtime/sellers.js';
import { SECOND } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { providerNamed } from '../../../providers/registry.js';
import { freshCatalogOf } from '../../../subgraphs/billing/catalog/client.js';
import { sendWebhook } from '../../webhooks.js';
import { type Listing, listingsOf, madeUpArticle, mirroredArticles } from './articles.js';
import { type Books, type Checkout, type Portal, readBooks, writeBooks } from './books.js';
import { type Article, buy, closePeriod, dueAt, type Item, type Sale, type Step } from './sale.js';
import { WEBHOOKS } from './webhooks/index.js';

/** An article, with the plan or pack that it is sold for. */
export interface Stocked extends Listing {
  article: Article;
}

/** Whoever knows a page's id may press its buttons. */
const newId = (): string => randomBytes(12).toString('hex');

/** Stands in for providers: it sells what the catalog says that they do, and tells of it through their webhooks. */
export class Shop {
  private readonly books: Books;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly runtime: Runtime,
    readonly url: string,
    private readonly environment: Environment,
    private readonly file: string,
  ) {
    this.books = readBooks(file);
  }

  /** A provider with an API key sells for itself, and Clerk has no checkout that a backend could open. */
  hostsCheckoutOf(provider: ProviderName): boolean {
    return (
      provider !== 'CLERK' &&
      this.runtime.settings.read(providerNamed(provider).settings).apiKey === undefined
    );
  }

  sales(): Sale[] {
    return Object.values(this.books.sales).map(({ sale }) => sale);
  }

  checkout(id: string): Checkout | undefined {
    return this.books.checkouts.find((checkout) => checkout.id === id);
  }

  portal(id: string): Portal | undefined {
    return this.books.portals.find((portal) => portal.id === id);
  }

  /** What a provider has on sale, of the entries that are `wanted`. Those that it has never told of, it now does. */
  stock(provider: ProviderName, wanted: (listing: Listing) => boolean): Promise<Stocked[]> {
    return this.inTurn(() => this.list((listing) => listing.entry.provider === provider && wanted(listing)));
  }

  /** The plans that a sale could be changed to. */
  async alternativesTo({ article: held }: Sale): Promise<Article[]> {
    const stock = await this.stock(
      held.provider,
      ({ item, entry }) => isPlan(item) && entry.checkout === true,
    );
    return stock
      .map(({ article }) => article)
      .filter(({ price }) => price.currency === held.price.currency)
      .filter(({ cadence, priceId }) => cadence !== null && priceId !== held.priceId);
  }

  openCheckout(terms: Omit<Checkout, 'id' | 'status'>): Checkout {
    const checkout: Checkout = { ...terms, id: newId(), status: 'OPEN' };
    this.books.checkouts.push(checkout);
    this.save();
    return checkout;
  }

  closeCheckout(checkout: Checkout): Promise<void> {
    return this.inTurn(() => {
      if (checkout.status === 'OPEN') checkout.status = 'EXPIRED';
      this.save();
    });
  }

  openPortal(terms: Omit<Portal, 'id'>): Portal {
    const portal = { ...terms, id: newId() };
    this.books.portals.push(portal);
    this.save();
    return portal;
  }

  /** Paying again buys nothing more. */
  pay(checkout: Checkout): Promise<Sale> {
    return this.inTurn(async () => {
      const paid = this.books.sales[checkout.id];
      if (paid) return paid.sale;
      if (checkout.status !== 'OPEN')
        throw new SellerRefusal('CONFLICT', 'This checkout is over. Start a new one.');
      const now = this.now();
      const sale = await this.tell(buy(checkout.id, checkout.buyer, checkout, now), now);
      checkout.status = 'COMPLETED';
      this.save();
      return sale;
    });
  }

  /** Sells with no checkout. */
  sell(buyer: Buyer, item: Item): Promise<Sale> {
    return this.inTurn(() => this.tell(buy(newId(), buyer, item, this.now()), this.now()));
  }

  update(saleId: string, step: (sale: Sale, now: Instant) => Step): Promise<Sale> {
    return this.inTurn(async () => {
      await this.closeDuePeriods();
      const sale = this.sales().find(({ id }) => id === saleId);
      if (!sale) throw new SellerRefusal('INVALID', 'There is no such subscription.');
      const updated = await this.tell(step(sale, this.now()), this.now());
      await this.closeDuePeriods();
      return updated;
    });
  }

  /** When the next period ends. */
  nextDue(): Instant {
    return this.sales().reduce((soonest, sale) => Math.min(soonest, dueAt(sale) ?? Infinity), Infinity);
  }

  /** Does what a provider does unasked: it tells of its prices, and renews or ends what is due. */
  catchUp(): Promise<void> {
    return this.inTurn(async () => {
      await this.closeDuePeriods();
      await this.list(({ entry }) => entry.checkout === true && this.hostsCheckoutOf(entry.provider));
    });
  }

  /** Resolves once nothing is being sent. */
  idle(): Promise<void> {
    return this.inTurn(() => undefined);
  }

  private inTurn<Result>(work: () => Promise<Result> | Result): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Some providers count in whole seconds. */
  private now(): Instant {
    return Math.floor(this.runtime.clock.now() / SECOND) * SECOND;
  }

  private save(): void {
    writeBooks(this.file, this.books);
  }

  private async list(wanted: (listing: Listing) => boolean): Promise<Stocked[]> {
    const catalog = await freshCatalogOf(this.runtime);
    const stock: Stocked[] = [];
    for (const listing of listingsOf(catalog, this.runtime.clock.now()).filter(wanted)) {
      const { provider, externalId } = listing.entry;
      const own = this.books.articles.find(
        (each) => each.article.provider === provider && each.externalId === externalId,
      );
      const mirrored = own ? [] : mirroredArticles(catalog, listing);
      const articles = mirrored.length > 0 ? mirrored : [await this.makeUp(listing, own)];
      stock.push(...articles.map((article) => ({ ...listing, article })));
    }
    return stock;
  }

  private async makeUp(listing: Listing, own: Books['articles'][number] | undefined): Promise<Article> {
    const made = madeUpArticle(listing);
    if (own && isDeepStrictEqual(own.article, { ...made, listedAt: own.article.listedAt }))
      return own.article;
    // Dated long ago, so that whatever the real provider says of it counts for more.
    const lastListed = Math.max(made.listedAt, ...this.books.articles.map(({ article }) => article.listedAt));
    const article = { ...made, listedAt: lastListed + SECOND };
    await this.send(article.provider, WEBHOOKS[article.provider].ofArticle(article));
    if (own) own.article = article;
    else this.books.articles.push({ externalId: listing.entry.externalId, article });
    this.save();
    return article;
  }

  private async closeDuePeriods(): Promise<void> {
    for (let due = this.nextDue(); due <= this.runtime.clock.now(); due = this.nextDue())
      for (const sale of this.sales().filter((each) => dueAt(each) === due))
        await this.tell(closePeriod(sale), due);
  }

  private async tell(step: Step, happenedAt: Instant): Promise<Sale> {
    const { sale } = step;
    const { provider } = sale.article;
    const at = Math.max(happenedAt, (this.books.sales[sale.id]?.toldAt ?? -Infinity) + SECOND);
    const [keyName = 'customer_key'] = this.runtime.settings.read({ customerKeyNames }).customerKeyNames;
    await this.send(
      provider,
      WEBHOOKS[provider].ofStep(step, { at, metadata: { [keyName]: sale.buyer.customerKey } }),
    );
    this.books.sales[sale.id] = { sale, toldAt: at };
    this.save();
    return sale;
  }

  private async send(provider: ProviderName, payloads: readonly JsonObject[]): Promise<void> {
    for (const payload of payloads)
      await sendWebhook(this.url, this.environment, providerNamed(provider), JSON.stringify(payload));
  }
}
