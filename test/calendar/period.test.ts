import { expect, test } from 'vitest';
import { toIso } from '../../src/calendar/dates.js';
import { parsePeriod } from '../../src/calendar/period.js';
import { InputError } from '../../src/errors.js';

test.each([
  ['2025-12', '2025-12', '2025-12-31', 'monthly'],
  ['2025-Q4', '2025-12', '2025-12-31', 'quarterly'],
  ['2025', '2025-12', '2025-12-31', 'annual'],
  ['2025-q2', '2025-06', '2025-06-30', 'quarterly'],
  ['2024-02', '2024-02', '2024-02-29', 'monthly'],
  ['2100-02', '2100-02', '2100-02-28', 'monthly'],
])('%s is the folder %s, valued at %s', (text, name, date, kind) => {
  const period = parsePeriod(text);
  expect([period.name, toIso(period.valuationDate), period.kind]).toEqual([name, date, kind]);
});

test.each(['2025-13', '2025-00', '2025-Q5', '2025-1', '2025-12-31', '25', '0000', 'December', ''])(
  '"%s" is refused with the forms that work',
  (text) => {
    expect(() => parsePeriod(text)).toThrow(InputError);
    expect(() => parsePeriod(text)).toThrow('2025-Q4');
  },
);
