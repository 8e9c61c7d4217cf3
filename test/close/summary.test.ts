import { beforeAll, expect, test } from 'vitest';
import { sumOf } from '../../src/money/money.js';
import { closeBook, HEADER } from '../support/books.js';

const CONFIG = `currency: IDR
bases:
  old: { table: tmi-2011, interest: 5%, method: net_level }
  new: { table: tmi-2019, interest: 4%, method: zillmer, acquisition_rate: 3% }
products:
  ENDOW: { benefit: endowment, basis: [{ issued_before: 2020-01-01, use: old }, { use: new }] }
  LIFE: { benefit: whole_life, basis: old }
`;

const BOOK = `${HEADER},status,currency
regular,ENDOW,2018-03-15,M,40,1000,20,,12,,IDR
ends-in-a-year,ENDOW,2016-12-31,M,40,2000,10,,1,,IDR
ends-a-day-later,ENDOW,2017-01-01,M,40,4000,10,,1,,IDR
newer,ENDOW,2021-03-15,M,40,8000,20,,12,,IDR
floored,ENDOW,2025-12-01,M,40,16000,20,,12,,IDR
single,ENDOW,2018-03-15,M,40,32000,20,,single,,IDR
single-ending,ENDOW,2016-06-30,M,40,64000,10,,single,,IDR
made-paid-up,ENDOW,2018-03-15,M,40,128000,20,,12,paid_up,IDR
fully-paid,ENDOW,2018-03-15,M,40,256000,20,5,12,,IDR
life,LIFE,2018-03-15,M,40,512000,,,1,,IDR
dollars,LIFE,2018-03-15,M,40,700.25,,,1,,USD
lapsed,LIFE,2018-03-15,M,40,100,,,1,lapsed,IDR
lapsed-too,LIFE,2018-03-15,M,40,200,,,1,lapsed,IDR
lapsed-dollars,LIFE,2018-03-15,M,40,30.50,,,1,lapsed,USD
died,LIFE,2018-03-15,M,40,,,,1,died,IDR
future,LIFE,2026-01-01,M,40,400,,,1,,IDR
ended,ENDOW,2010-03-15,M,40,50,10,,1,,IDR
unknown,OTHER,2018-03-15,M,40,7,,,1,,IDR
too-old,LIFE,2018-03-15,M,140,9,,,1,,IDR
no-sum,LIFE,2018-03-15,M,40,plenty,,,1,,IDR
no-currency,LIFE,2018-03-15,M,40,11,,,1,,??
`;

let run = {};
let summary = {};
beforeAll(async () => {
  run = await closeBook(BOOK, { config: CONFIG });
  summary = JSON.parse(run.text('summary.json'));
});

function expectInAnyOrder(found, expected) {
  expect(found).toEqual(expect.arrayContaining(expected));
  expect(found).toHaveLength(expected.length);
}

test('classes add up the policies by how they pay, with the reserve of those that end within a year', () => {
  const policies = run.csv('policies.csv');
  const added = (ids, column) =>
    sumOf(policies.filter(({ policy_id }) => ids.includes(policy_id)).map((row) => row[column])).toFixed(2);
  const classes = [
    ['IDR', 'ENDOW', 'old', 'regular', ['regular', 'ends-in-a-year', 'ends-a-day-later'], ['ends-in-a-year']],
    ['IDR', 'ENDOW', 'new', 'regular', ['newer', 'floored'], []],
    ['IDR', 'ENDOW', 'old', 'single', ['single', 'single-ending'], ['single-ending']],
    ['IDR', 'ENDOW', 'old', 'paid_up', ['made-paid-up', 'fully-paid'], []],
    ['IDR', 'LIFE', 'old', 'regular', ['life'], []],
    ['USD', 'LIFE', 'old', 'regular', ['dollars'], []],
  ].map(([currency, product, basis, premiums, ids, ending]) => ({
    currency,
    product,
    basis,
    premiums,
    policies: ids.length,
    sum_assured: added(ids, 'sum_assured'),
    reserve: added(ids, 'reserve'),
    maturing_within_year: added(ending, 'reserve'),
  }));
  expectInAnyOrder(summary.classes, classes);
});

test('rows count what was read, excluded and rejected, by code and currency', () => {
  const rows = [
    ['read', '', 'IDR', 18, '1023766.00', 2],
    ['read', '', 'USD', 2, '730.75', 0],
    ['read', '', '', 1, '0.00', 1],
    ['excluded', 'lapsed', 'IDR', 2, '300.00', 0],
    ['excluded', 'lapsed', 'USD', 1, '30.50', 0],
    ['excluded', 'died', 'IDR', 1, '0.00', 1],
    ['excluded', 'not_yet_issued', 'IDR', 1, '400.00', 0],
    ['excluded', 'term_ended', 'IDR', 1, '50.00', 0],
    ['rejected', 'unknown_product', 'IDR', 1, '7.00', 0],
    ['rejected', 'age_outside_table', 'IDR', 1, '9.00', 0],
    ['rejected', 'invalid_number', 'IDR', 1, '0.00', 1],
    ['rejected', 'unknown_value', '', 1, '0.00', 1],
  ].map(([outcome, code, currency, rows, sum_assured, rows_without_sum]) => ({
    outcome,
    code,
    currency,
    rows,
    sum_assured,
    rows_without_sum,
  }));
  expectInAnyOrder(summary.rows, rows);
});
