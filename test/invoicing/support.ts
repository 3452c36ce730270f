import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { ADMIN_KEY } from '../support/server.js';

const INVOICE = `id number status state availableActions issuedAt dueAt paidAt paymentUrl description
  subtotal { amount } discount { amount } tax { amount } creditApplied { amount } creditCarried { amount }
  total { amount } amountDue { amount } refunded { amount } externalIds { invoicing payment }
  validationIssues { severity code message } billedTo { name } supplier { name }
  payments { nodes { provider status amount { amount } } }
  lines(first: 100) { nodes { id name quantity managedBy externalId tax { amount } total { amount } } }`;

/** Money becomes its amount, and a connection its nodes. */
export function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (value === null || typeof value !== 'object') return value;
  const [only, ...others] = Object.keys(value);
  if (others.length === 0 && ['amount', 'nodes'].includes(only)) return plain(value[only]);
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, plain(part)]));
}

export const item = (unitAmount, fields = {}) => ({
  name: 'Consulting',
  unitAmount: String(unitAmount),
  ...fields,
});
export const amountsOf = (invoice) => invoice.lines.map(({ total }) => total);
export const problemsOf = ({ userErrors }) =>
  userErrors.map(({ code, field }) => `${code} ${field?.join('.') ?? ''}`.trim());
export const criticalOf = (invoice) =>
  invoice.validationIssues.filter(({ severity }) => severity === 'CRITICAL').map(({ code }) => code);

const BY_ID = [
  'invoiceAdvance',
  'invoiceApprove',
  'invoiceRetry',
  'invoiceSnapshotQuantities',
  'pendingLineDelete',
];
const INPUT_TYPES = {
  invoiceDraftSynchronize: 'InvoiceSynchronizeInput',
  invoiceIssuingSynchronize: 'InvoiceSynchronizeInput',
};

/** The payload of a mutation that may be refused. */
export async function attempt(server, name, input, selection = '', token = ADMIN_KEY) {
  const [argument, type, value] = BY_ID.includes(name)
    ? ['id', 'ID', input.id]
    : ['input', INPUT_TYPES[name] ?? `${name[0].toUpperCase()}${name.slice(1)}Input`, input];
  const mutation = `mutation ($value: ${type}!) { payload: ${name}(${argument}: $value) { ${selection} userErrors { code field message } } }`;
  return plain((await server.query(mutation, { value }, token)).payload);
}

export async function perform(...request) {
  const payload = await attempt(...request);
  expect(payload.userErrors).toEqual([]);
  return payload;
}

export async function readInvoice(server, { id }, selection = INVOICE, token = ADMIN_KEY) {
  return plain(
    (await server.query(`query ($id: ID!) { invoice(id: $id) { ${selection} } }`, { id }, token)).invoice,
  );
}

/** Runs a mutation on an invoice, and gives the invoice. */
export async function act(server, name, { id }, input = {}) {
  return (await perform(server, name, { id, ...input }, `invoice { ${INVOICE} }`)).invoice;
}

/** A new customer in USD with a profile of its own, so that tests can share a server. */
export async function payer(server, profile = {}, details = {}) {
  const key = details.key ?? `c${randomUUID().slice(0, 8)}`;
  await perform(server, 'customerUpsert', { key, currency: 'USD', ...details });
  await perform(server, 'billingProfileUpsert', { key, ...profile });
  await perform(server, 'customerBillingUpdate', { customerKey: key, profileKey: key });
  const read = async (selection) =>
    plain((await server.query(`{ customer(key: "${key}") { ${selection} } }`)).customer);
  const customer = {
    key,
    read,
    add: async (...lines) =>
      (await perform(server, 'pendingLinesCreate', { customerKey: key, lines }, 'lines { id }')).lines,
    invoiceNow: async (input) =>
      (
        await perform(
          server,
          'invoicePendingLines',
          { customerKey: key, ...input },
          `invoices { ${INVOICE} }`,
        )
      ).invoices,
    async bill(...lines) {
      await customer.add(...lines);
      return (await customer.invoiceNow())[0];
    },
    /** Oldest first. */
    invoices: async () => (await read(`invoices { nodes { ${INVOICE} } }`)).invoices.reverse(),
    upcoming: async () => (await read(`upcomingInvoice { ${INVOICE} }`)).upcomingInvoice,
    credit: async () =>
      (await read('creditBalances { available { amount } held { amount } }')).creditBalances[0],
    grant: (amount) => perform(server, 'creditBalanceAdjust', { customerKey: key, amount }),
    events: async () =>
      (await server.runtime.events.read({ ownerKey: key, audience: 'admins' }, 1000)).map(({ type }) => type),
  };
  return customer;
}

export async function now(server) {
  return Date.parse((await server.query('{ clock { now } }')).clock.now);
}
