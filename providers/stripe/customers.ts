import { z } from 'zod';
import { customerKeyIn, id, metadata, textOrNull } from '../reading.js';
import { addressSchema, fullCopy, listOf, stripeId, taxIdSchema, time, translator } from './reading.js';

const customerSchema = z.object({
  id,
  name: textOrNull,
  email: textOrNull,
  address: addressSchema,
  tax_ids: listOf(taxIdSchema).nullish(),
  metadata,
  created: time,
});

export const translateCustomer = translator(customerSchema, (customer, envelope) => {
  // A stub that only says "deleted" must not take the customer key from the account's old records.
  if (envelope.action === 'deleted' && !customer.metadata) return [];
  const { name, email, address } = customer;
  const data = {
    name,
    email,
    address,
    taxId: customer.tax_ids?.data[0] ?? null,
    customerKey: customerKeyIn(customer.metadata, envelope.customerKeyNames),
    createdAt: customer.created,
  };
  return [{ kind: 'account', id: stripeId(customer.id), ...fullCopy(envelope), data }];
});
