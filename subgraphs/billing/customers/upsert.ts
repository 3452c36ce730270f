import { type Problem, Rejection } from '../../../platform/errors.js';
import type { Runtime } from '../../../platform/runtime.js';
import { MAX_KEY_LENGTH } from '../../../platform/text.js';
import { declareCustomer } from './save.js';
import type { CustomerUpsertInput } from './types.js';

export async function upsertCustomer(
  runtime: Runtime,
  { key, name, email, currency }: CustomerUpsertInput,
): Promise<void> {
  const problems: Problem[] = [];
  if (key === '' || key.length > MAX_KEY_LENGTH) {
    problems.push({
      code: 'INVALID',
      field: ['input', 'key'],
      message: `A key has 1 to ${MAX_KEY_LENGTH} characters.`,
    });
  }
  if (currency != null && !/^[A-Za-z]{3}$/.test(currency)) {
    problems.push({
      code: 'INVALID',
      field: ['input', 'currency'],
      message: 'A currency is a three-letter code, such as USD.',
    });
  }
  if (problems.length > 0) throw new Rejection(problems);
  await runtime.database.write((tx) =>
    declareCustomer(runtime, tx, key, { name, email, currency: currency && currency.toUpperCase() }),
  );
}
