import { createHmac, randomBytes } from 'node:crypto';
import { duration, parsedAs, setting } from '../../../../platform/config/settings.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { type Context, defineLoader } from '../../../../platform/subgraph/context.js';
import { secretsMatch } from '../../../../platform/text.js';
import { addDuration, SECOND } from '../../../../platform/time/duration.js';
import { pdfSecretLock } from '../../customers/locks.js';
import { pdfLinkSecret } from './tables.js';

const address = parsedAs('an http or https URL, such as https://billing.example.com', (text) => {
  const url = URL.parse(text);
  return url && /^https?:$/.test(url.protocol) ? (url.origin + url.pathname).replace(/\/+$/, '') : null;
});

export const pdfSettings = {
  publicUrl: setting('TOLLGRAPH_PUBLIC_URL', address.optional()),
  linkLifetime: setting('TOLLGRAPH_PDF_LINK_LIFETIME', duration.default('PT15M')),
};

async function secretOf({ database }: Runtime): Promise<string> {
  const stored = await database.read.findOne(pdfLinkSecret, { id: 1 });
  if (stored) return stored.secret;
  return database.write(async (tx) => {
    await tx.lock(pdfSecretLock);
    const row = (await tx.findOne(pdfLinkSecret, { id: 1 })) ?? {
      id: 1,
      secret: randomBytes(32).toString('hex'),
    };
    tx.save(pdfLinkSecret, row);
    return row.secret;
  });
}

const loadSecret = defineLoader<1, string>(async ({ runtime }) => [await secretOf(runtime)]);

async function signatureOf(context: Context, id: string, expires: string): Promise<string> {
  return createHmac('sha256', await loadSecret(context, 1))
    .update(JSON.stringify([id, expires]))
    .digest('base64url');
}

/** Whoever holds the link may read the document until it expires, by real time. */
export async function pdfLinkOf(context: Context, id: string): Promise<string> {
  const { publicUrl = '', linkLifetime } = context.runtime.settings.read(pdfSettings);
  const expires = String(Math.floor(addDuration(Date.now(), linkLifetime) / SECOND));
  return `${publicUrl}/invoices/${id}.pdf?expires=${expires}&signature=${await signatureOf(context, id, expires)}`;
}

export async function isGoodLink(
  context: Context,
  id: string,
  expires: string,
  signature: string,
): Promise<boolean> {
  return (
    Number(expires) * SECOND > Date.now() && secretsMatch(signature, await signatureOf(context, id, expires))
  );
}
