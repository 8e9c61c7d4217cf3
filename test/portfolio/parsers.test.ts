import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAmount } from '../../src/files/forms/amounts.js';
import { readDate } from '../../src/files/forms/dates.js';
import { Money } from '../../src/money/money.js';
import { DateField } from '../../src/portfolio/fields/date-field.js';
import { Field } from '../../src/portfolio/fields/field.js';
import { AmountField } from '../../src/portfolio/fields/number-fields.js';
import { Row } from '../../src/portfolio/fields/row.js';
import { signOfCell, signReader } from '../../src/portfolio/forms/cell-signs.js';
import { standardLayout } from '../../src/portfolio/layout.js';
import { HEADER } from '../support/books.js';
import { read } from '../support/reading.js';

// Intl writes the amounts and dates, so the expected text does not come from the parsers.
const SEED = { seed: 20091018, numRuns: 1000 };
const under = (meanings, form) => meanings.always ?? meanings[form];

test.each([
  ['en-US', 'decimal_point'],
  ['en-IN', 'decimal_point'],
  ['de-CH', 'decimal_point'],
  ['id-ID', 'decimal_comma'],
  ['fr-FR', 'decimal_comma'],
])('an amount as %s writes it reads back', (locale, form) => {
  fc.assert(
    fc.property(fc.bigInt({ min: -(10n ** 18n), max: 10n ** 18n }), fc.nat(3), (units, places) => {
      const exact = new Money(String(units)).div(10 ** places);
      const written = new Intl.NumberFormat(locale, { minimumFractionDigits: places }).format(exact.toFixed());
      expect(new Money(under(readAmount(written).meanings, form)).toFixed()).toBe(exact.toFixed());
    }),
    SEED,
  );
});

test.each([
  ['en-US', 'short', 'month_first'],
  ['en-US', 'long', 'day_first'],
  ['en-GB', 'short', 'day_first'],
  ['en-GB', 'full', 'month_first'],
  ['id-ID', 'medium', 'month_first'],
  ['id-ID', 'full', 'month_first'],
  ['de-DE', 'medium', 'day_first'],
])('a date as %s writes it in %s style reads back', (locale, dateStyle, form) => {
  const format = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' });
  const context = { latest: 20351231, serialsFrom: 1900 };
  fc.assert(
    fc.property(fc.integer({ min: 13_200, max: 49_600 }), (serial) => {
      const date = new Date(Date.UTC(1899, 11, 30 + serial));
      const expected = Number(date.toISOString().slice(0, 10).replaceAll('-', ''));
      expect(under(readDate(format.format(date), context), form)).toBe(expected);
      expect(readDate(String(serial), context)).toEqual({ always: expected });
    }),
    SEED,
  );
});

test('an amount read from bytes is the amount read as text, under either mark', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'00129.9,-'), maxLength: 19 });
  fc.assert(
    fc.property(cell, fc.constantFrom('decimal_point', 'decimal_comma'), fc.nat(4), (text, form, decimals) => {
      const field = fieldOver(AmountField, text, form);
      expect(field.read({ code: 'IDR', decimals })).toEqual(field.readText({ code: 'IDR', decimals }));
    }),
    { ...SEED, numRuns: 5000 },
  );
});

/** A field of this class over one cell, in a column of this form. */
function fieldOver(Class, text, form) {
  const column = Class === DateField ? 'issue_date' : 'sum_assured';
  const layout = { ...standardLayout(), delimiter: 59, columns: { [column]: 0 }, forms: { [column]: form } };
  const row = new Row(layout);
  row.load(Buffer.from(`${text};\n`)).next();
  return new Class(row, layout, column);
}
const digits = (minLength, maxLength) => fc.string({ unit: fc.constantFrom(...'00112389'), minLength, maxLength });
const mark = fc.constantFrom('.', ',');
const groupedAmount = fc
  .tuple(
    fc.constantFrom('', '', '', 'Rp ', 'Rp', 'Rp. ', 'Rp  ', 'IDR ', 'IDR', 'USD ', 'Rp -', ' '),
    fc.oneof(digits(1, 3), digits(0, 18)),
    fc.tuple(mark, fc.array(fc.oneof({ arbitrary: digits(3, 3), weight: 9 }, digits(2, 4)), { maxLength: 5 })),
    fc.option(fc.tuple(mark, fc.oneof(digits(0, 3), fc.constantFrom('-', '0-', '--')))),
  )
  .map(([sign, first, [thousands, groups], end]) => sign + [first, ...groups].join(thousands) + (end ?? []).join(''));
const slash = fc.constantFrom(...'//-. ');
const twoDigits = fc.oneof(digits(2, 2), fc.constantFrom('02', '12', '13', '29', '31'));
const year = fc.constantFrom('1999', '2024', '0001', '2o25', '24');
const writtenDate = fc.oneof(
  fc.tuple(twoDigits, slash, twoDigits, slash, year),
  fc.tuple(year, slash, twoDigits, slash, twoDigits),
);

test('so is an amount with thousands, and a date with its day or month first', () => {
  const forms = fc.constantFrom(
    ['decimal_point', 'day_first'],
    ['decimal_comma', 'month_first'],
    ['decimal_comma', 'mixed'],
    [undefined, undefined],
  );
  const currency = fc.record({ code: fc.constantFrom('IDR', 'IDR', 'USD'), decimals: fc.nat(3) });
  fc.assert(
    fc.property(groupedAmount, writtenDate, forms, currency, (text, parts, [marks, order], money) => {
      const [amount, day] = [fieldOver(AmountField, text, marks), fieldOver(DateField, parts.join(''), order)];
      expect(amount.read(money)).toEqual(amount.readText(money));
      expect(day.read(20351231)).toEqual(day.readText(20351231));
    }),
    { ...SEED, numRuns: 12_000 },
  );
});

test.each([
  ['sum_assured', AmountField, groupedAmount],
  ['issue_date', DateField, writtenDate.map((parts) => parts.join(''))],
  ['sex', Field, fc.constantFrom('P', 'p', ' P', 'L', 'W', 'Pria', '1', '2', '', ' ')],
])('what a survey sees in the bytes of %s is what it would see in the text', (column, Class, cells) => {
  const layout = { ...standardLayout(), delimiter: 59, columns: { [column]: 0 }, forms: {} };
  const row = new Row(layout);
  const field = new Class(row, layout, column);
  const quick = signReader(row, field, 20351231);
  fc.assert(
    fc.property(cells, (text) => {
      row.load(Buffer.from(`${text};\n`)).next();
      expect(quick()).toBe(signOfCell(field, 20351231));
    }),
    { ...SEED, numRuns: 4000 },
  );
});

test('quoted line breaks give the same policies wherever the chunks are cut', async () => {
  const note = fc.string({ unit: fc.constantFrom('a', '"', '\n', '\r\n', 'é'), maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(
      fc.array(note, { minLength: 1, maxLength: 12 }),
      fc.integer({ min: 1, max: 300 }),
      async (notes, chunkBytes) => {
        const rows = notes.map((text, id) => `${id},TERM,2020-01-01,M,30,1000,20,,,"${text.replaceAll('"', '""')}"`);
        const { policies } = await read([`${HEADER},note`, ...rows].join('\r\n'), '', { chunkBytes });
        expect(policies.map((row) => row.policy_id)).toEqual(notes.map((_, id) => String(id)));
      },
    ),
    { ...SEED, numRuns: 60 },
  );
});
