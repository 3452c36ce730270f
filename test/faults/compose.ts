import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { freePort } from '../support/deployment.js';
import { tollgraph } from './processes.js';

export const composeFile = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true });

export const composeServices = Object.entries(composeFile.services).filter(([, service]) => service.build);

/**
 * The compose file's Tollgraph services as plain processes, with its commands and environment. `dotenv` stands
 * for `.env`. Only the addresses change: each service name becomes the loopback addresses of its replicas.
 */
export async function processesFromCompose({ replicas, dotenv, databaseUrl, redisUrl }) {
  const ports = {};
  for (const [name] of composeServices)
    ports[name] = await Promise.all(Array.from({ length: replicas }, freePort));

  function localized(value) {
    const filled = value.replace(
      /\$\{(\w+):\?[^}]*\}/g,
      (_, variable) => dotenv[variable] ?? `${variable} is not in .env`,
    );
    const { hostname, port } = URL.parse(filled) ?? {};
    if (hostname === 'mysql') return databaseUrl;
    if (hostname === 'redis') return redisUrl ?? '';
    const isService = port === composeFile.services[hostname]?.environment.PORT && hostname in ports;
    return isService ? ports[hostname].map((own) => `http://127.0.0.1:${own}`).join() : filled;
  }

  return composeServices.flatMap(([name, { command, environment, healthcheck }]) =>
    ports[name].map((port, index) => {
      const own = Object.fromEntries(
        Object.entries(environment).map(([variable, value]) => [variable, localized(value)]),
      );
      const env = { ...dotenv, ...own, HOST: '127.0.0.1', PORT: String(port) };
      return Object.assign(tollgraph(`${name} ${index + 1}`, command, env), {
        role: name,
        env,
        healthcheck: healthcheck.test,
      });
    }),
  );
}
