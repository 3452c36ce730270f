import { duration, parsedAs, setting } from '../../../../platform/config/settings.js';

const address = parsedAs('an http or https URL, such as https://billing.example.com', (text) => {
  const url = URL.parse(text);
  return url && /^https?:$/.test(url.protocol) ? (url.origin + url.pathname).replace(/\/+$/, '') : null;
});

export const pdfSettings = {
  publicUrl: setting('TOLLGRAPH_PUBLIC_URL', address.optional()),
  linkLifetime: setting('TOLLGRAPH_PDF_LINK_LIFETIME', duration.default('PT15M')),
};
