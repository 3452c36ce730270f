import { once } from 'node:events';
import { createServer } from 'node:http';
import { SignJWT } from 'jose';
import { onTestFinished } from 'vitest';
import { generateSigningKey } from '../../cli/dev/issuer.js';
import { freePort } from '../support/deployment.js';

/** A token issuer whose key endpoint can go away, and whose key can be replaced. */
export async function startFallibleIssuer() {
  let key = await generateSigningKey();
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const server = createServer((_, response) => {
    const { kty, n, e, kid } = key;
    response.writeHead(200, { connection: 'close' }).end(JSON.stringify({ keys: [{ kty, n, e, kid }] }));
  });
  const issuer = {
    url,
    comeBack: () => once(server.listen(port, '127.0.0.1'), 'listening'),
    goAway: () => new Promise((resolve) => server.close(resolve)),
    rotate: async () => void (key = await generateSigningKey()),
    token: (sub, seconds = 20) =>
      new SignJWT({ sub, iss: url })
        .setProtectedHeader({ alg: 'RS256', kid: key.kid })
        .setExpirationTime(`${seconds}s`)
        .sign(key),
  };
  await issuer.comeBack();
  onTestFinished(issuer.goAway);
  return issuer;
}
