import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { connectDatabase } from '../../platform/database/open.js';
import { composeServices } from '../faults/compose.js';
import { startMariadb } from '../faults/processes.js';
import { makeCertificates } from '../support/certificates.js';
import { databaseKind, runOn, scratchFolder } from '../support/databases.js';

/** `TLS`, `plain`, or why there was no connection. */
async function outcomeOf(url) {
  try {
    const location = { kind: 'mysql', url };
    const database = await connectDatabase({ location, poolSize: 2, tables: [], migrations: [] });
    const [cipher] = await database.read.query({ text: "SHOW SESSION STATUS LIKE 'Ssl_cipher'" });
    await database.close();
    return cipher.Value ? 'TLS' : 'plain';
  } catch (error) {
    return error.message;
  }
}

/** A MySQL 8 with no TLS, just started, as far as its demand for the whole password. It notes what clients send. */
async function startOfLogin() {
  const frame = (number, body) => Buffer.concat([Buffer.from([body.length, 0, 0, number]), body]);
  const [protocol41, secureLogin, plugins] = [1 << 9, 1 << 15, 1 << 19];
  const abilities = Buffer.alloc(4);
  abilities.writeUInt32LE(protocol41 | secureLogin | plugins);
  const greeting = Buffer.concat([
    Buffer.from('\n8.4.0\0\x07\0\0\x0012345678\0'),
    abilities.subarray(0, 2),
    Buffer.from([45, 2, 0]),
    abilities.subarray(2),
    Buffer.from(`\x15${'\0'.repeat(10)}123456789012\0caching_sha2_password\0`),
  ]);
  const received = [];
  const server = createServer((socket) => {
    socket.on('error', () => {}).write(frame(0, greeting));
    socket.on('data', (packet) => {
      received.push(packet.subarray(4));
      if (packet[3] === 1) socket.write(frame(2, Buffer.from([1, 4])));
      else socket.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { received, address: `127.0.0.1:${server.address().port}` };
}

test("the compose file's URL asks MySQL 8 for the key that its first login needs", async () => {
  const { received, address } = await startOfLogin();
  const [[, { environment }]] = composeServices;
  const url = environment.DATABASE_URL.replace(/\$\{.*\}@mysql:3306/, `secret@${address}`);

  expect(await outcomeOf(`${url}?allowPublicKeyRetrieval=false`)).toContain('allowPublicKeyRetrieval');
  await outcomeOf(url);

  expect(received.at(-1)).toEqual(Buffer.from([2]));
  expect(composeServices.filter(([, { image }]) => image)).toEqual([]);
});

test('no spelling of TLS logs in without it', async () => {
  const { received, address } = await startOfLogin();
  const outcome = (query) => outcomeOf(`mysql://user:secret@${address}/tollgraph?${query}`);

  for (const query of `ssl ssl=1 ssl=true ssl={} ssl=Amazon%20RDS ssl-mode=REQUIRED ssl_mode=VERIFY_CA sslMode=PREFERRED
    sslmode=verify-full tls=true tls=skip-verify useSSL=true requireSSL=true sslaccept=strict`.split(/\s+/))
    expect(await outcome(query), query).toContain('Its URL asks for TLS');
  for (const query of ['ssl-mode=REQUIERD', 'ssl={oops', 'sslidentity=client.p12', 'ssl-ca='])
    expect(await outcome(query), query).toContain('is not understood');
  expect(await outcome('ssl=true&ssl-mode=DISABLED')).toContain('both asks for TLS and turns it off');
  expect(await outcome('ssl-ca=missing.pem')).toContain("missing.pem can't be read");
  expect(await outcome('ssl-ca=package.json')).toContain('not in the PEM format');
  expect(received).toEqual([]);
});

test.runIf(databaseKind === 'mysql')(
  'the certificate and its name are checked unless the URL says otherwise',
  async () => {
    const { ca, otherCa, own, client } = makeCertificates(scratchFolder());
    const { url } = await startMariadb([
      `--ssl-ca=${ca.cert}`,
      `--ssl-cert=${own.cert}`,
      `--ssl-key=${own.key}`,
    ]);
    await runOn(url, "GRANT ALL ON tollgraph.* TO certified@localhost IDENTIFIED BY 'secret' REQUIRE X509");
    const byName = url.replace('127.0.0.1', 'localhost');
    const certified = url.replace('root', 'certified:secret');
    const untrusted = /certificate.*ssl-ca/;

    for (const [target, expected] of [
      [url, /^plain$/],
      [`${url}?ssl-mode=DISABLED`, /^plain$/],
      [`${url}?ssl-mode=REQUIRED`, untrusted],
      [`${url}?ssl={}`, untrusted],
      [`${url}?ssl-ca=${otherCa.cert}`, untrusted],
      [`${url}?ssl-ca=${ca.cert}`, /^TLS$/],
      [`${url}?sslaccept=strict&sslcert=${ca.cert}`, /^TLS$/],
      [`${byName}?ssl-mode=REQUIRED&ssl-ca=${ca.cert}`, /does not match/],
      [`${byName}?ssl-mode=VERIFY_CA&ssl-ca=${ca.cert}`, /^TLS$/],
      [`${byName}?ssl-mode=VERIFY_CA&ssl-ca=${otherCa.cert}`, untrusted],
      [`${byName}?ssl-mode=NO_VERIFY`, /^TLS$/],
      [`${byName}?ssl={"rejectUnauthorized":false}`, /^TLS$/],
      [`${certified}?ssl-ca=${ca.cert}`, /Access denied/],
      [`${certified}?ssl-ca=${ca.cert}&ssl-cert=${client.cert}&ssl-key=${client.key}`, /^TLS$/],
    ])
      expect(await outcomeOf(target), target).toMatch(expected);
  },
);
