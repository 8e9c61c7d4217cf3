import { expect, test } from 'vitest';
import { HEADER } from '../support/books.js';
import { read } from '../support/reading.js';
import { readCase } from '../support/reading-cases.js';

const TERM = (more = '') => `currency: IDR
bases: { b: { table: tmi-2019, interest: 4%, method: net_level ${more} } }
products: { P: { benefit: term, basis: b } }`;
const clean = async (row, more) => (await read(`${HEADER}\n${row}`, '', { config: TERM(more) })).text;

test.each([
  ['tenor-in-months', '1467.52', 1],
  ['prophet-columns-ignored', '2785533.02', 0],
  ['termination-columns-ignored', '455.85', 1],
])('%s holds %s, with no setting and no warning', async (name, reserve, excluded) => {
  const { policies, counts, warnings, reading } = await readCase(`reading/${name}`);
  expect(policies.map((policy) => policy.reserve)).toEqual([reserve]);
  expect([counts.excluded, counts.rejected, warnings, reading.ignored_headings]).toEqual([excluded, 0, [], []]);
});

test('an end date gives the term', async () => {
  expect((await readCase('reading/end-date-no-term')).text).toBe(await clean('1,P,2023-03-15,M,35,1000,3,,'));
});

test.each([
  ['prophet-entry-year-month', 'A1,P,2015-06-15,M,35,1000,20,,'],
  ['month-year-dates', '1,P,2011-08-15,M,40,1000,20,,'],
])('%s lacks the day, which a setting supplies', async (name, row) => {
  await expect(readCase(`reading/${name}`)).rejects.toThrow(/day is missing.*portfolio\.day_of_month/);
  expect((await readCase(`reading/${name}`, 'day_of_month: 15')).text).toBe(await clean(row));
});

test.each([
  ['last_birthday', 60],
  ['nearest_birthday', 61],
  ['next_birthday', 61],
])('an age of 60.6749 on the basis %s is %i', async (basis, age) => {
  const { text } = await readCase('reading/fractional-age', '', () => TERM(`, age_basis: ${basis}`));
  expect(text).toBe(await clean(`1,P,2020-01-01,M,${age},1000,20,,`));
});

test.each(['no-policy-id', 'policy-year-as-id'])('%s has no id, and says how to number the rows', async (name) => {
  await expect(readCase(`reading/${name}`)).rejects.toThrow(/no column for policy_id.*portfolio\.number_rows/);
  expect((await readCase(`reading/${name}`, 'number_rows: true')).policies[0].policy_id).toBe('2');
});

test('a premium that may be one instalment is warned of, and either setting answers', async () => {
  const name = 'valuation/modal-premium-read-as-yearly';
  expect((await readCase(name)).warnings).toEqual([expect.stringMatching(/"Premi Bruto".*columns\.modal_premium/)]);
  for (const [column, reserve] of [
    ['modal_premium', '36090398.93'],
    ['gross_premium', '57161404.21'],
  ]) {
    const { policies, warnings } = await readCase(name, `columns: { ${column}: Premi Bruto }`);
    expect([policies[0].reserve, warnings]).toEqual([reserve, []]);
  }
});

test('health cover that is in force past its term is warned of', async () => {
  const { counts, warnings } = await readCase('valuation/renewed-health-dropped');
  expect(counts).toMatchObject({ valued: 1, excluded: 1 });
  expect(warnings).toEqual([expect.stringMatching(/products\.H\.renewable.*policy renewed/)]);
});
