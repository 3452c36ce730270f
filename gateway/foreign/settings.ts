import { createHmac } from 'node:crypto';
import { z } from 'zod';
import {
  parsedAs,
  type Setting,
  setting,
  type Settings,
  strongSecret,
  wholeNumber,
} from '../../platform/config/settings.js';
import { messageOf } from '../../platform/errors.js';
import { gatewaySettings } from '../settings.js';
import { readSupergraph } from './supergraph-file.js';

/** Read with the other settings, so that a file which does not fit stops the start before the database is migrated. */
const supergraphFile = z.string().transform((path, context) => {
  try {
    return readSupergraph(path);
  } catch (error) {
    context.addIssue({ code: 'custom', message: `names a file that ${messageOf(error)}` });
    return z.NEVER;
  }
});

/** A foreign subgraph is one that a team has written, and has composed with Tollgraph. */
export const foreignSettings = {
  supergraphSdl: setting('TOLLGRAPH_SUPERGRAPH', supergraphFile.optional()),
  timeout: setting('TOLLGRAPH_SUPERGRAPH_TIMEOUT_MS', wholeNumber(1, 600_000).default(5000)),
  replyBytes: setting('TOLLGRAPH_SUPERGRAPH_MAX_REPLY_BYTES', wholeNumber(1).default(8 * 1024 * 1024)),
};

export const FOREIGN_URL_RULE = 'an http or https URL with no user or password in it';

export function parseForeignUrl(text: string): URL | null {
  const url = URL.parse(text);
  return url && /^https?:$/.test(url.protocol) && url.username === '' && url.password === '' ? url : null;
}

/** The settings of one foreign subgraph, whose name is a part of their names. */
export function settingsOfSubgraph(name: string): {
  url: Setting<URL | undefined>;
  secret: Setting<string | undefined>;
} {
  const prefix = `TOLLGRAPH_SUBGRAPH_${name.toUpperCase().replaceAll('-', '_')}`;
  return {
    url: setting(`${prefix}_URL`, parsedAs(FOREIGN_URL_RULE, parseForeignUrl).optional()),
    secret: setting(`${prefix}_SECRET`, strongSecret.optional()),
  };
}

/** The one that is set for it, or else one derived from the admin key, which it does not give away. */
export function secretOf(name: string, settings: Settings): string {
  return (
    settings.read(settingsOfSubgraph(name)).secret ??
    createHmac('sha256', settings.read({ key: gatewaySettings.adminKey }).key)
      .update(`subgraph secret of ${name}`)
      .digest('hex')
  );
}
