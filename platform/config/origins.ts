import { parsedAs, setting, splitCommas } from './settings.js';

const origins = parsedAs('origins separated by commas, such as https://app.example.com', (text) => {
  const listed = splitCommas(text).map((entry) => (entry === '*' ? entry : URL.parse(entry)?.origin));
  return listed.every((origin): origin is string => origin !== undefined && origin !== 'null')
    ? listed
    : null;
});

/** Where the merchant's frontends are served from. `*` stands for anywhere. */
export const allowedOrigins = setting('TOLLGRAPH_ALLOWED_ORIGINS', origins.default([]));
