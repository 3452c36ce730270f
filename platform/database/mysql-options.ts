import { connect, isIP, type Socket } from 'node:net';
import mysql from 'mysql2';
import { readTlsFiles, readTlsUrl, type Tls } from './tls-url.js';

const DEFAULT_PORT = 3306;

/** What `mysql2` needs in order to connect as the URL says. The rest of the URL's query holds its own options. */
export function driverOptions(text: string): object {
  const { url, tls } = readTlsUrl(text);
  const options = url.searchParams;
  if (!tls) {
    // Without TLS, MySQL 8's first login after a start encrypts the password with a key that it must be asked for.
    if (!options.has('allowPublicKeyRetrieval')) options.set('allowPublicKeyRetrieval', 'true');
    return { uri: url.href };
  }
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const isByAddress = isIP(host) !== 0 && !options.has('socketPath');
  return {
    uri: url.href,
    ssl: sslOption(tls),
    ...(isByAddress && { stream: () => connectByAddress(host, Number(url.port || DEFAULT_PORT)) }),
  };
}

function sslOption({ verifies, files, given }: Tls): object {
  return {
    ...(typeof given === 'string' ? profileNamed(given) : given),
    ...readTlsFiles(files),
    rejectUnauthorized: verifies !== 'unverified',
    verifyIdentity: verifies === 'host',
  };
}

/** The driver has this function, but no type for it. */
function profileNamed(name: string): object {
  const driver = mysql as unknown as { ConnectionConfig: { getSSLProfile(name: string): object } };
  return driver.ConnectionConfig.getSSLProfile(name);
}

/** The driver tells Node only of host names, so the certificate at an address would be checked against `localhost`. */
function connectByAddress(host: string, port: number): Socket {
  return Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host });
}

/** What to do about a failure to connect, where TLS is the cause. */
export function mysqlTlsAdvice(error: unknown): string {
  const code = error instanceof Error && 'code' in error ? error.code : null;
  if (code === 'HANDSHAKE_NO_SSL_SUPPORT')
    return '. Its URL asks for TLS. Turn that on at the server, or say ssl-mode=DISABLED.';
  return code === 'HANDSHAKE_SSL_ERROR'
    ? ". Name its CA's file in the URL with ssl-ca, and add ssl-mode=VERIFY_CA if the certificate is for another name."
    : '';
}
