import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deathRates } from '../../src/actuarial/mortality-table.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { fixture } from '../support/cli.js';
import { read } from '../support/reading.js';

const folderOf = (name) => fixture('cases/reading', name);

/** Values a case's policy, with one piece of its configuration replaced. */
async function valued(name, before = '', after = '') {
  const contents = readdirSync(folderOf(name)).map((file) => [file, readFileSync(join(folderOf(name), file), 'utf8')]);
  const { 'close.yaml': yaml, 'portfolio.csv': book, ...files } = Object.fromEntries(contents);
  const config = yaml.replace(/^portfolio:.*$/m, '').replace(before, after);
  const { policies, warnings } = await read(book, '', { config, files });
  return { ...policies[0], warnings };
}

test.each([
  ['select-by-attained-age', '12964.00'],
  ['table-qx-qy', '6000.00'],
  ['table-lk-pr', '6000.00'],
  ['table-long-by-sex', '10000.00'],
  ['table-sex-over-age', '10000.00'],
  ['table-age-headed-n', '10000.00'],
  ['table-hmd-text', '10000.00'],
  ['table-with-scale-column', '10000.00'],
  ['xtbml-survivors', '10000.00'],
  ['xtbml-duation', '4000.00'],
  ['xtbml-group-life', '12000.00'],
])('%s has a net premium of %s', async (name, net_premium) => {
  expect(await valued(name)).toMatchObject({ net_premium, warnings: [] });
});

test('xtbml-age-bands names the bands', () => expect(valued('xtbml-age-bands')).rejects.toThrow(/five-year bands/));

test('table-male-only is in doubt for women', async () => {
  const { assumptions } = await loadConfiguration(join(folderOf('table-male-only'), 'close.yaml'));
  expect(assumptions.tables['t.csv'].doubts).toEqual({
    F: expect.stringMatching(/t\.csv has rates for men only.*both$/),
  });
});

test('ultimate-by-issue-age names the jump, and the setting gives year 16 its rate', async () => {
  await expect(valued('ultimate-by-issue-age')).rejects.toThrow(/jump 4\.8 times.*ultimate_by: issue_age/);
  // The policy has just paid for its last year, at no interest.
  const mended = await valued('ultimate-by-issue-age', 't.xml', '{ file: t.xml, ultimate_by: issue_age }');
  expect(mended).toMatchObject({ reserve: '10835.00', warnings: [] });
});

test('table-select-csv asks for its layout', async () => {
  await expect(valued('table-select-csv')).rejects.toThrow(/select_by: issue_age.*select_by: attained_age/);
  const mended = await valued('table-select-csv', 't.csv', '{ file: t.csv, select_by: issue_age }');
  expect(mended.net_premium).toBe('4000.00');
});

test('curve-months-abbreviated is read in months', async () => {
  expect(await valued('curve-months-abbreviated')).toMatchObject({ reserve: '538142.90', warnings: [] });
});

test('curve-yield-and-spot takes the spot rates', async () => {
  const named = (rate) => valued('curve-yield-and-spot', 'curve.csv', `curve.csv, columns: { rate: ${rate} }`);
  const found = await valued('curve-yield-and-spot');
  expect(found).toEqual({ ...(await named('Spot-Rate')), warnings: [] });
  expect(found.reserve).not.toBe((await named('IBPA Yield')).reserve);
});

test('curve-country-columns lists the columns, and a setting picks one', async () => {
  await expect(valued('curve-country-columns')).rejects.toThrow(/"EUR".*"USD".*columns: \{ rate/);
  const { reserve } = await valued('curve-country-columns', 'curve.csv', 'curve.csv, columns: { rate: USD }');
  // Ten years are left. Deaths bring a little of the sum forward.
  expect(Number(reserve) / (1e6 / 1.035 ** 10)).toBeCloseTo(1.005, 2);
});

// The rates of the first release, which its stored runs were valued on.
test.each([
  ['select-by-attained-age', 'male', 60, [0.004, 0.007, 0.016]],
  ['ultimate-by-issue-age', 'male', 55, [0.045259, 0.049785, 0.054764]],
  ['table-qx-qy', 'female', 60, [0.01, 0.011, 0.012]],
  ['table-lk-pr', 'female', 60, [0.01, 0.011, 0.012]],
  ['table-male-only', 'female', 60, [0.01, 0.011]],
])('under rules 1, %s keeps its rates', async (name, sex, age, rates) => {
  const { assumptions } = await loadConfiguration(join(folderOf(name), 'close.yaml'), undefined, 1);
  const [table] = Object.values(assumptions.tables);
  expect(deathRates(table[sex], age).slice(0, 3)).toEqual(rates);
  expect([table.doubts, assumptions.warnings]).toEqual([undefined, []]);
});
