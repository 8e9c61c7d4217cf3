import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { workspace } from '../support/cli.js';

const config = (basis, product = 'basis: b') => `currency: IDR
bases:
  b:
${basis
  .split(', ')
  .map((line) => `    ${line}`)
  .join('\n')}
products:
  007: { benefit: term, ${product} }
`;
const BASIS = 'table: tmi-2019, interest: 5%, method: crvm';
const load = (text, files = {}) => loadConfiguration(join(workspace({ 'close.yaml': text, ...files }), 'close.yaml'));

test.each([
  [config('table: tmi-2019, interest: 5, method: crvm'), /line 5: bases.b.interest: .*Write 0.05 or 5%/],
  [config(`${BASIS}, flor: none`), /line 7: bases.b.flor: is not a known key. Did you mean floor\?/],
  [config(`${BASIS}, acquisition_rate: 3%`), /line 7: .*crvm does not use this option/],
  [config('table: tmi-2019, interest: 5%, method: zillmer'), /line 3: .*acquisition_rate: is missing/],
  [config('table: tmi-2019, method: crvm'), /line 3: bases.b.interest: is missing/],
  [config('table: tmi2019, interest: 5%, method: crvm'), /line 4: .*Did you mean tmi-2019\?/],
  [config('table: { male: sult }, interest: 5%, method: crvm'), /line 4: bases.b.table.female: is missing/],
  [config('table: sult, interest: 5%, method: commissioner'), /line 6: .*Did you mean commissioners\?/],
  [config(`${BASIS}, claims: end_of_period, fractional: woolhouse2`), /line 7: .*magnifies/],
  [config(BASIS, 'basis: c'), /line 8: products.007.basis: there is no basis "c"/],
  [config(BASIS, 'basis: [{ use: b }, { issued_before: 2020-01-01, use: b }]'), /no policy can reach this entry/],
  [config(BASIS, 'basis: [{ issued_before: 2020-02-30, use: b }]'), /line 8: .*must be a date/],
  [config(`${BASIS}, interest: 4%`), /line 7: Map keys must be unique/],
  ['', /bases: is missing/],
  ['- a', /must hold keys/],
])('a mistake is named with its line (%#)', async (text, message) => {
  await expect(load(text)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
});

test.each(['0.0675', '6.75%', '"6,75 %"', '6.75e-2'])('interest: %s is 0.0675', async (rate) => {
  const { assumptions } = await load(config(`table: cso-1980, interest: ${rate}, method: crvm`));
  expect(assumptions.bases[0]).toMatchObject({ interest: 0.0675, age_basis: 'nearest_birthday', floor: 'zero' });
  expect(assumptions.products[0].name).toBe('007');
});

test('anchors and merge keys work, in UTF-16 too', async () => {
  const text = `bases:
  a: &usual { table: sult, interest: 5%, method: crvm }
  b: { <<: *usual, interest: 4% }
products: { T: { benefit: term, basis: b } }`;
  const { assumptions } = await load(Buffer.from(`\ufeff${text}`, 'utf16le'));
  expect(assumptions.bases[1]).toMatchObject({ table: 'sult', interest: 0.04, age_basis: 'last_birthday' });
});

test('table files are found beside the configuration, one for each sex', async () => {
  const files = { 'm.csv': 'age,q\n60,0.1\n61,1\n', 'f.csv': 'age,q\n60,0.05\n61,1\n' };
  const text = 'bases: { b: { table: { male: m.csv, female: f.csv }, interest: 0, method: fpt } }';
  const { assumptions } = await load(`${text}\nproducts: { T: { benefit: term, basis: b } }`, files);
  expect(assumptions.tables[assumptions.bases[0].table]).toMatchObject({
    male: { firstAge: 60, ultimate: [0.1, 1] },
    female: { firstAge: 60, ultimate: [0.05, 1] },
  });
});
