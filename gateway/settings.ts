import ipaddr from 'ipaddr.js';
import { z } from 'zod';
import { allowedOrigins } from '../platform/config/origins.js';
import {
  commaList,
  parsedAs,
  secureUrl,
  setting,
  splitCommas,
  strongSecret,
  toggle,
  wholeNumber,
} from '../platform/config/settings.js';

const addressRanges = parsedAs('addresses or CIDR ranges separated by commas, such as 10.0.0.0/8', (text) => {
  const listed = splitCommas(text);
  return listed.every((entry) => ipaddr.isValid(entry) || ipaddr.isValidCIDR(entry)) ? listed : null;
});

export const listenSettings = {
  port: setting('PORT', wholeNumber(0, 65_535).default(4000)),
  host: setting('HOST', z.string().default('127.0.0.1')),
};

export const httpSettings = {
  /** The addresses or CIDR ranges whose `X-Forwarded-For` is believed. */
  trustedProxies: setting('TOLLGRAPH_TRUSTED_PROXIES', addressRanges.default([])),
  metricsPort: setting('TOLLGRAPH_METRICS_PORT', wholeNumber(0, 65_535).optional()),
  drainSeconds: setting('TOLLGRAPH_DRAIN_SECONDS', wholeNumber(0).default(8)),
};

export const gatewaySettings = {
  adminKey: setting('TOLLGRAPH_ADMIN_KEY', strongSecret),
  jwtIssuer: setting('TOLLGRAPH_JWT_ISSUER', secureUrl.optional()),
  jwksUrl: setting('TOLLGRAPH_JWKS_URL', secureUrl.optional()),
  jwtAudience: setting('TOLLGRAPH_JWT_AUDIENCE', commaList.optional()),
  jwtClients: setting('TOLLGRAPH_JWT_CLIENTS', commaList.default([])),
  allowedOrigins,
  adminRoles: setting('TOLLGRAPH_ADMIN_ROLES', commaList.prefault('org:admin,admin')),
  introspection: setting('TOLLGRAPH_INTROSPECTION', toggle.default(true)),
  servesSubgraph: setting('TOLLGRAPH_SERVE_SUBGRAPH', toggle.default(false)),
};
