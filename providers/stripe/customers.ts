import { z } from 'zod';
import { customerKeyIn, id, metadata, text, textOrNull } from '../reading.js';
import { addressSchema, fullCopy, listOf, stripeId, taxIdSchema, time, translator } from './reading.js';

const customerSchema = z.object({
  id,
  name: textOrNull,
  email: text,
  address: addressSchema,
  tax_ids: listOf(taxIdSchema).nullish(),
  metadata,
  created: time,
});

export const translateCustomer = translator(customerSchema, (customer, envelope) => {
  // A stub that only says "deleted" must not take the customer key from the account's old records.
  if (envelope.action === 'deleted' && !customer.metadata) return [];
  const { name, email = null, address } = customer;
  const data = {
    name,
    email,
    address,
    customerKey: customerKeyIn(customer.metadata, envelope.customerKeyNames),
    metadata: customer.metadata,
    createdAt: customer.created,
  };
  const fact = { kind: 'account', id: stripeId(customer.id), ...fullCopy(envelope) } as const;
  // Events leave the tax ids out, and must not erase those that were fetched. An erasure takes the email too.
  const isErased = customer.email === undefined;
  const taxId = { ...fact, source: 'tax ids', data: { taxId: customer.tax_ids?.data[0] ?? null } };
  return [{ ...fact, data }, ...(customer.tax_ids || isErased ? [taxId] : [])];
});
