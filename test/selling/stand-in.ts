import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

export const refusal = (status, body) => Object.assign(new Error('Refused.'), { status, body });

/**
 * Serves JSON `routes` such as `GET subscriptions/:`, where `:` is an id that ends in a number. It takes the same
 * faults as Stripe's stand-in. `violations` lists each request or reply that broke the provider's schema.
 */
export async function startStandIn(routes, admit) {
  const [requests, faults, violations] = [[], [], []];
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://provider');
    const [id] = /[a-z]+_\d+/.exec(url.pathname) ?? [];
    const route = `${request.method} ${url.pathname.slice('/v1/'.length).replace(id, ':')}`;
    const sent = await text(request);
    requests.push({ route, sent });
    const due = faults.findIndex((entry) => entry.route === route);
    const fault = due < 0 ? undefined : faults.splice(due, 1)[0].fault;
    try {
      if (typeof fault === 'number') throw refusal(fault, {});
      admit(route, request.headers);
      if (sent && request.headers['content-type'] !== 'application/json')
        throw new Error('The body is not JSON.');
      if (!routes[route]) throw refusal(404, {});
      const body = JSON.stringify(
        routes[route](sent ? JSON.parse(sent) : Object.fromEntries(url.searchParams), id),
      );
      if (typeof fault === 'function') await fault();
      if (fault === 'lose reply') request.socket.destroy();
      else if (fault !== 'hang') response.end(body);
    } catch (error) {
      if (!error.status) violations.push(`${route}: ${error.message}`);
      response.writeHead(error.status ?? 500, { 'retry-after': '0' }).end(JSON.stringify(error.body ?? {}));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/v1`,
    requests,
    violations,
    spoil: (route, ...kinds) => faults.push(...kinds.map((fault) => ({ route, fault }))),
    unusedFaults: () => faults,
    stop: () => server.close().closeAllConnections(),
  };
}

/** What every shop sells, by the number in its id there. Amounts are in cents. */
export const GOODS = {
  pro: { number: 9001, cents: 2000, interval: 'month' },
  proYearly: { number: 9002, cents: 20_000, interval: 'year' },
  team: { number: 9003, cents: 1000, interval: 'month', hasSeats: true },
  teamYearly: { number: 9004, cents: 10_000, interval: 'year', hasSeats: true },
  pack: { number: 9005, cents: 500 },
  lifetime: { number: 9006, cents: 50_000 },
  /** It gives a plan, and is no offer. */
  legacy: { number: 9007, cents: 900, interval: 'month' },
  withTrial: { number: 9009, cents: 1500, interval: 'month', hasSeats: true },
  /** The mirror is never told of these two. */
  unheard: { number: 9010, cents: 700, interval: 'month', isUnheard: true },
  unheardLifetime: { number: 9011, cents: 7000, isUnheard: true },
  freeTier: { number: 9008, cents: 0, interval: 'month' },
};
