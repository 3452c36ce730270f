import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Two CAs, and from the first a certificate for a server at 127.0.0.1 and one for a client. */
export function makeCertificates(folder) {
  const certify = (name, ...more) => {
    const [cert, key] = [join(folder, `${name}.pem`), join(folder, `${name}.key`)];
    const request = `req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=${name}`;
    execFileSync('openssl', [...request.split(' '), '-out', cert, '-keyout', key, ...more], {
      stdio: 'pipe',
    });
    return { cert, key };
  };
  const [ca, otherCa] = [certify('ca'), certify('other-ca')];
  const byCa = ['-CA', ca.cert, '-CAkey', ca.key];
  const own = certify('database', ...byCa, '-addext', 'subjectAltName=IP:127.0.0.1');
  return { ca, otherCa, own, client: certify('client', ...byCa) };
}
