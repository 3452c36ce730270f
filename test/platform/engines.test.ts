import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { parseJson } from '../../platform/json.js';
import { parseDecimal } from '../../platform/money/decimal.js';
import { decodeText } from '../../platform/text.js';
import { addDuration, periodAt } from '../../platform/time/duration.js';
import { parseInstant } from '../../platform/time/instant.js';
import { mergeCopies, withCopy } from '../../platform/work/mirror/copies.js';

const seeded = { seed: 7, numRuns: 200 };
const small = fc.integer({ min: 0, max: 2 });
const instant = fc.integer({ min: Date.parse('1999-01-01'), max: Date.parse('2040-01-01') });
const interval = fc.constantFrom('PT1H', 'P1D', 'P2W', 'P1M', 'P3M', 'P1Y', 'P1M15D');

test('any order of the same copies, with repeats, merges to the same state', () => {
  const copy = fc.record({
    source: fc.constantFrom('full', 'embedded'),
    objectTime: small,
    envelopeTime: small,
    rank: small,
    data: fc.record({ a: small, b: small }, { requiredKeys: [] }),
    previous: fc.record({ a: small }, { requiredKeys: [] }),
    deletion: fc.constantFrom(undefined, undefined, undefined, undefined, 'dated', 'final'),
  });
  const histories = fc.array(copy, { minLength: 1, maxLength: 8 }).chain((drawn) => {
    const copies = drawn.map((entry, index) => ({ ...entry, contentHash: String(index), deliveryId: index }));
    return fc.tuple(
      fc.constant(copies),
      fc.shuffledSubarray([...copies, ...copies], { minLength: 2 * copies.length }),
    );
  });

  fc.assert(
    fc.property(histories, ([inOrder, shuffled]) => {
      expect(mergeCopies(shuffled.reduce(withCopy, []))).toEqual(mergeCopies(inOrder.reduce(withCopy, [])));
    }),
    seeded,
  );
});

test('adding a duration agrees with Temporal, and the period at an instant holds it', () => {
  fc.assert(
    fc.property(instant, interval, instant, (anchor, duration, at) => {
      const expected = Temporal.Instant.fromEpochMilliseconds(anchor).toZonedDateTimeISO('UTC').add(duration);
      const { from, to } = periodAt(anchor, duration, at);
      expect(addDuration(anchor, duration)).toBe(expected.epochMilliseconds);
      expect([from <= at && at < to, periodAt(anchor, duration, to).from]).toEqual([true, to]);
    }),
    seeded,
  );
});

test('no number in JSON loses a digit', () => {
  fc.assert(
    fc.property(
      fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n }),
      fc.stringMatching(/^\d{1,20}$/),
      (whole, fraction) => {
        const digits = `${whole}.${fraction}`;
        expect(parseDecimal(parseJson(`{"a": [ ${digits}]}`).a[0]).equals(digits)).toBe(true);
      },
    ),
    seeded,
  );
});

test('a `__proto__` key is plain data in JSON with or without large numbers', () => {
  for (const number of ['1', '12345678901234567890']) {
    const parsed = parseJson(`{"__proto__": {"isAdmin": true}, "number": ${number}}`);
    expect([parsed.isAdmin, Object.keys(parsed)]).toEqual([undefined, ['__proto__', 'number']]);
  }
});

test.each([
  ['2026-02-28T10:00:00+02:00', '2026-02-28T08:00:00.000Z'],
  ['2026-02-28T10:00:00.123456+0000', '2026-02-28T10:00:00.123Z'],
  ['2026-02-30T10:00:00Z', null],
  ['2026-02-28T24:00:00Z', null],
  ['2026-02-28T10:00:00', null],
  ['02/03/2026', null],
])('the instant %s is read as %s', (text, expected) => {
  expect(parseInstant(text)).toBe(expected && Date.parse(expected));
});

test('text files are read in the encodings that editors save, and a code page is refused with its line', () => {
  const utf16 = Buffer.from('\uFEFFA=é', 'utf16le');

  for (const bytes of [Buffer.from('\uFEFFA=é'), utf16, Buffer.from(utf16).swap16(), utf16.subarray(2)])
    expect(decodeText(bytes, 'f')).toBe('A=é');
  expect(() => decodeText(Buffer.from('A=1\nB=é', 'latin1'), '.env')).toThrow('.env, line 2');
});
