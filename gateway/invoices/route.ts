import { z } from 'zod';
import type { Routes } from '../http/app.js';
import { sendProblem } from '../http/problems.js';
import { countRefusal } from '../http/rate-limit.js';
import { SignedPdfDocument } from './operations.generated.js';

const link = z.object({
  id: z.string().regex(/^\w{26}$/),
  expires: z.string().regex(/^\d{1,12}$/),
  signature: z.string().regex(/^[\w-]{43}$/),
});

/** The link is the credential. Billing, which signed it, checks it. */
export const serveInvoices: Routes = (app, runtime) => {
  app.get('/invoices/:id.pdf', async ({ params, query, ip }, reply) => {
    const { data } = link.safeParse(Object.assign({}, query, params));
    const file = data && (await runtime.peers.request('billing', SignedPdfDocument, data)).signedPdf;
    if (!file) {
      countRefusal(runtime, ip);
      return sendProblem(reply, 404, 'This link has expired or is not valid. Ask for a new one.');
    }
    return reply
      .headers({
        'content-type': 'application/pdf',
        'content-disposition': `inline; filename="${file.fileName}"`,
        'cache-control': 'private, no-store',
        'referrer-policy': 'no-referrer',
        'x-content-type-options': 'nosniff',
      })
      .send(Buffer.from(file.content, 'base64'));
  });
};
