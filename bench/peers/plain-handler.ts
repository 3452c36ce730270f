// The webhook handler that a team would write: Svix's verification, and one upsert transaction for each delivery.
import { fastify } from 'fastify';
import { Webhook } from 'svix';
import { WEBHOOK_SECRET } from '../data/calls.js';
import { openBare } from './bare-sql.js';

const database = openBare(String(process.env.DATABASE_URL));
await database.commit([{ text: 'CREATE TABLE objects (id varchar(191) PRIMARY KEY, data text NOT NULL)' }]);
const replace =
  database.dialect !== 'mysql'
    ? 'ON CONFLICT (id) DO UPDATE SET data = excluded.data'
    : 'ON DUPLICATE KEY UPDATE data = VALUES(data)';
const webhook = new Webhook(WEBHOOK_SECRET);

const app = fastify();
app.addContentTypeParser('application/json', { parseAs: 'string' }, (_request, body, done) =>
  done(null, body),
);
app.post<{ Body: string }>('/webhooks/clerk', async ({ body, headers }) => {
  const { data } = webhook.verify(body, headers as Record<string, string>) as { data: { id: string } };
  await database.commit([
    {
      text: `INSERT INTO objects (id, data) VALUES (?, ?) ${replace}`,
      values: [data.id, JSON.stringify(data)],
    },
  ]);
  return {};
});
await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
