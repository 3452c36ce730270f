import { SellerRefusal } from '../../platform/runtime/sellers.js';
import type { Selling } from '../api/selling.js';

function onlyInBrowser(what: string): Promise<never> {
  return Promise.reject(new SellerRefusal('NOT_SUPPORTED', `Clerk ${what}`));
}

/** A backend can make neither a checkout nor a portal at Clerk, so this says what to do instead. */
export const clerkSelling: Selling = () => ({
  sellsInBrowser: true,
  openCheckout: ({ priceId }) =>
    onlyInBrowser(`sells only in the browser. Open the plan ${priceId} in Clerk's own checkout.`),
  openPortal: () => onlyInBrowser("has no portal to link to. Manage billing in Clerk's own profile page."),
});
