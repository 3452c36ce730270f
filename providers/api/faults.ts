import { z } from 'zod';

/** What an answer says was wrong with a request. */
export interface Fault {
  code?: string;
  /** The field at fault. */
  param?: string;
  message?: string;
}

const word = z
  .string()
  .transform((text) => text.slice(0, 300))
  .optional()
  .catch(undefined);

const fieldError = z.object({ loc: z.array(z.unknown()), msg: word });

/** The ways in which the providers write an error. */
const faultSchema = z.union([
  z.object({ error: z.object({ code: word, param: word, message: word }) }).transform(({ error }) => error),
  z
    .object({ detail: z.tuple([fieldError], z.unknown()) })
    .transform(({ detail: [{ loc, msg }] }) => ({ param: word.parse(loc.at(-1)), message: msg })),
  z
    .object({ error: word, detail: z.string() })
    .transform(({ error, detail }) => ({ code: error, message: word.parse(detail) })),
  z
    .object({ code: word, source: word, message: word })
    .transform(({ code, source, message }) => ({ code, param: source, message })),
]);

/** An answer to a wrong key may quote that key, so only refusals of the request itself are read. */
export function faultIn(status: number, text: string): Fault {
  if (![400, 402, 404, 409, 422].includes(status)) return {};
  try {
    return faultSchema.parse(JSON.parse(text));
  } catch {
    return {};
  }
}
