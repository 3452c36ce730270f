// Fills the database in DATABASE_URL through the real ingestion and intake, with 100 usage events for each customer.
import { randomUUID } from 'node:crypto';
import { startApp } from '../../cli/app.js';
import {
  clerkEvent,
  clerkMembership,
  clerkPayer,
  clerkSubscription,
  clerkUser,
} from '../../cli/dev/clerk-payloads.js';
import { intake } from '../../gateway/webhooks/intake.js';
import { chunksOf } from '../../platform/collections.js';
import { DAY } from '../../platform/time/duration.js';
import { formatInstant } from '../../platform/time/instant.js';
import { settle } from '../../platform/work/settle.js';
import { clerk } from '../../providers/clerk/index.js';
import { send } from '../harness/load.js';
import { seededRandom } from '../harness/random.js';
import { asAdmin, CATALOG, HISTORY, itemOf, organizationOf, usageCall, usageEvent } from './calls.js';

const EVENTS_PER_CUSTOMER = 100;

const customers = Array.from({ length: Number(process.argv[2]) }, (_, index) => index);
const startedAt = Math.floor(Date.now() / DAY) * DAY - HISTORY;
const random = seededRandom(1);
const { url, runtime } = await startApp({ ...process.env, PORT: '0' });

await send(
  url,
  asAdmin(
    'mutation ($document: JSON!) { catalogApply(document: $document) { userErrors { message } } }',
    { document: CATALOG },
    '"userErrors":[]',
  ),
);
await settle(runtime);

for (const chunk of chunksOf(customers, 100)) {
  const events = chunk.flatMap((customer) =>
    Array.from({ length: EVENTS_PER_CUSTOMER }, (_, index) => ({
      ...usageEvent(`seed-${String(customer).padStart(7, '0')}-${index}`, customer, 1 + random(500)),
      time: formatInstant(startedAt + random(HISTORY / 1000) * 1000),
    })),
  );
  await send(url, usageCall(events));
}

for (const chunk of chunksOf(customers, 400)) {
  const payloads = chunk.flatMap((index) => {
    const user = clerkUser(`user_${index}`, startedAt + index, { first_name: `User ${index}` });
    const organization = organizationOf(index, startedAt + index);
    const item = itemOf(index, startedAt, startedAt + 90 * DAY, 1);
    return [
      clerkEvent('user.created', user),
      clerkEvent(
        'organizationMembership.created',
        clerkMembership(organization, user, 'org:admin', startedAt + index),
      ),
      clerkEvent(
        'subscription.created',
        clerkSubscription(`csub_${index}`, clerkPayer(organization), [item], startedAt + index),
      ),
    ];
  });
  await Promise.all(
    payloads.map((payload) =>
      runtime.use(intake).accept({ provider: clerk, source: 'WEBHOOK', messageId: randomUUID(), payload }),
    ),
  );
  await settle(runtime);
}
await runtime.stop();
