import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { draftOf } from '../../jobs/init-draft.js';
import { checkPortfolio } from '../../src/close/check-portfolio.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { asText, yamlLines } from '../../src/configuration/draft/entries.js';
import { YamlFile } from '../../src/files/yaml/yaml-file.js';
import { reserves, workspace } from '../support/cli.js';

const POLICY = {
  policy_id: '1',
  product: 'T',
  issue_date: '2020-03-15',
  sex: 'M',
  issue_age: '35',
  sum_assured: '1000',
  term: '20',
  currency: 'IDR',
  frequency: 'annual',
};
const BASIS = { table: 'tmi-2019', interest: '5%', method: 'net_level', benefit: 'term' };

/** A row for each set of changes to POLICY. A column that is changed to undefined is left out. */
function csv(...changes) {
  const rows = changes.map((change, at) => ({ ...POLICY, policy_id: `P${at}`, ...change }));
  return Papa.unparse(rows, { columns: Object.keys(rows[0]).filter((key) => rows[0][key] !== undefined) });
}

async function drafted(content, flags = {}, name = 'extract.csv') {
  const folder = workspace({ [name]: content });
  const path = join(folder, 'close.yaml');
  const { text, next } = await draftOf(join(folder, name), path, flags);
  const blanks = new YamlFile(path, text).blanks().map(({ keys }) => keys.join('.'));
  /** Fills each blank by its own key, and checks the extract. */
  const checked = async (answers = {}) => {
    const all = { ...BASIS, ...answers };
    writeFileSync(
      path,
      text.replace(/"?(\w+)"?: FILL_IN/g, (blank, key) => blank.replace('FILL_IN', all[key] ?? 'FILL_IN')),
    );
    return checkPortfolio(await loadConfiguration(path), { period: '2025-12', out: join(folder, 'reports') });
  };
  const ofReading = blanks.filter((keys) => !/^bases\.|\.benefit$/s.test(keys));
  return { text, next, blanks, ofReading, checked, settings: parse(text) };
}

const readAs = ({ reading }, name) =>
  reading.columns.find(({ column }) => column === name)?.examples.map(({ read_as }) => read_as);

test('an Indonesian extract gets its columns and forms, and blanks for the basis and each product', async () => {
  const { settings, blanks, text, checked } = await drafted(
    [
      'Daftar polis',
      'No. Polis;Kode Produk;Tgl Masuk;Jenis Kelamin;Usia Masuk;UP (Rp);Masa Asuransi;Status Polis;Nama',
      '001;DWI;03/04/2020;L;30;250.000;20;Aktif;A',
      '002;JW;18/10/2019;P;40;1.250.000;10;Batal;B',
      '003;JW;01/02/2021;P;45;500.000;10;Aktif;C',
      'Total;;;;;2.000.000;;;',
    ].join('\r\n'),
  );
  expect(blanks).toEqual([
    'portfolio.defaults.frequency',
    ...['table', 'interest', 'method'].map((key) => `bases.main.${key}`),
    'products.JW.benefit',
    'products.DWI.benefit',
  ]);
  expect(settings).toMatchObject({
    currency: 'IDR',
    portfolio: {
      file: 'extract.csv',
      columns: { policy_id: 'No. Polis', sum_assured: 'UP (Rp)', status: 'Status Polis' },
      date_order: { issue_date: 'day_first' },
      decimal_mark: { sum_assured: 'comma' },
    },
  });
  for (const line of [/JW: .* # 2 rows$/m, /DWI: .* # 1 row$/m, /# - "Nama"$/m, /# Batal: lapsed/, /# P: F # 2 rows/])
    expect(text).toMatch(line);
  const result = await checked({ frequency: 'annual' });
  expect(result.counts).toMatchObject({ read: 3, valued: 2, excluded: 1, rejected: 0 });
  expect([readAs(result, 'issue_date'), readAs(result, 'sum_assured')]).toEqual([['2020-04-03'], ['250000']]);
});

const without = (column, more = {}) => ({ [column]: undefined, ...more });
const many = (count, change) => Array(count).fill(change);

// The rows; the blanks that they must leave; answers to those; and then how one column is read.
test.each([
  [
    'an ambiguous date',
    [{ issue_date: '03/04/2020' }],
    'date_order.issue_date',
    'month_first',
    'issue_date',
    '2020-03-04',
  ],
  [
    'a date order that one row in thirty shows',
    [...many(29, { issue_date: '03/04/2020' }), { issue_date: '13/04/2020' }],
    'date_order.issue_date',
    'day_first',
    'issue_date',
    '2020-04-03',
  ],
  [
    'one ambiguous amount among plain ones',
    [{ sum_assured: '250.000' }, {}, {}],
    'decimal_mark.sum_assured',
    'comma',
    'sum_assured',
    '250000',
  ],
  ['a P alone', [{ sex: 'P' }], 'values.sex.P', 'M', 'sex', 'M'],
  ['an unknown status', [{ status: 'X1' }], 'values.status.X1', 'paid_up', 'status', 'paid_up'],
  [
    'a frequency of 3',
    [without('frequency', { Mode: '3' })],
    'values.frequency.3',
    'quarterly',
    'frequency',
    '4 a year',
  ],
  ['a date with no day', [{ issue_date: '2020-03' }], 'day_of_month', '15', 'issue_date', '2020-03-15'],
  [
    'a duration in months',
    [without('issue_date', { duration_mth: '12' })],
    'day_of_month',
    '1',
    'months_in_force',
    'issued 2024-12-01',
  ],
  [
    'amounts in millions',
    [without('sum_assured', { 'UP (juta)': '25' })],
    'amount_unit.sum_assured',
    '1000000',
    'sum_assured',
    '25000000',
  ],
  ['an unknown heading', [without('sum_assured', { Zz: '7' })], 'columns.sum_assured', 'Zz', 'sum_assured', '7'],
  ['rival headings', [without('sex', { Gender: 'F', JK: 'M' })], 'columns.sex', 'JK', 'sex', 'M'],
  ['an unknown unit', [without('term', { 'Term (x)': '9' })], 'columns.term', 'Term (x)', 'term', '9'],
  ['a term that may be months', [without('term', { Tenor: '24' })], 'columns.term', 'Tenor', 'term', '24'],
  ['an age of no stated date', [without('issue_age', { Usia: '41' })], 'columns.issue_age', 'Usia', 'issue_age', '41'],
  [
    'a premium that may be an instalment',
    [{ frequency: 'monthly', 'Premi Bruto': '60' }],
    'columns.gross_premium',
    'Premi Bruto',
    'gross_premium',
    '60',
  ],
  ['a column that may be the status', [{ lapse_flag: '1' }], 'columns.status', 'none', 'status', undefined],
  ['no frequency', [without('frequency')], 'defaults.frequency', 'single', 'product', 'T'],
  ['no id', [without('policy_id')], 'number_rows', 'true', 'product', 'T'],
  ['no product', [without('product')], 'defaults.product', 'ALL', 'product', undefined],
])('%s is left blank, and the answer is used', async (_, rows, keys, answer, column, expected) => {
  const { ofReading, checked } = await drafted(csv(...rows));
  expect(ofReading).toEqual([`portfolio.${keys}`]);
  await expect(checked()).rejects.toThrow(`portfolio.${keys}`);
  const result = await checked({ [keys.split('.').at(-1)]: answer });
  expect(result.counts).toMatchObject({ valued: rows.length, rejected: 0 });
  expect(readAs(result, column)?.[0]).toBe(expected);
});

test.each([
  ['no currency', csv(without('currency')), ['currency']],
  ['an empty currency', csv({}, { currency: '' }), ['currency']],
  ['a second life', csv({ product: 'J', sex2: 'F', issue_age2: '30' }, {}), ['products.J.lives']],
  ['a title in thousands', `Dalam ribuan\r\n${csv({})}`, ['portfolio.amount_unit']],
  ['rival products', csv(without('product', { Plan: 'A', Produk: 'B' })), ['portfolio.columns.product', 'products']],
  [
    'only the year of issue',
    csv(without('issue_date', { issue_year: '2020' })),
    ['portfolio.defaults.issue_month', 'portfolio.day_of_month'],
  ],
])('%s is left blank', async (_, content, expected) => {
  expect((await drafted(content)).ofReading).toEqual(expected);
});

test('a blank that is only deleted gets a warning, since its word would count as in force', async () => {
  const { checked } = await drafted(csv({ status: 'X1' }));
  expect((await checked({ X1: '' })).warnings).toEqual([expect.stringMatching(/line \d+.*status\.X1 has no meaning/)]);
  expect((await checked({ X1: "''" })).warnings).toEqual([]);
});

test('a heading is not named where that would change how it is read', async () => {
  const more = { Tenor: '120', 'Tanggal Akhir': '2030-03-15', gross_premium: '120', 'Modal Premium': '10' };
  const { settings, checked } = await drafted(csv(without('term', more)));
  expect(Object.keys(settings.portfolio.columns)).not.toContain('term');
  const { columns } = (await checked()).reading;
  expect(columns.find(({ column }) => column === 'term').form).toBe('in months');
  expect(columns.map(({ column }) => column)).toContain('modal_premium');
});

test('product codes stay text, to this system and to any YAML parser', async () => {
  const codes = ['NO', '001', '1', '1e3', 'a: b', '#x', 'two\nlines', 'ab', 'AB', 'a b', 'a  b', 'a\u00a0b', '<<', '~'];
  const all = [...codes, 'FILL_IN', "it's", '"q"', '*x', '2020-01-01', 'é\u2028\u0085😀z'];
  const { text, checked } = await drafted(csv(...all.map((product) => ({ product, 'x\nmethod: fpt': 'y' }))));
  for (const version of ['1.1', '1.2'] as const)
    expect([...parse(text, { version, mapAsMap: true }).get('products').keys()]).toEqual(all);
  expect(text).toMatch(/AB: .*spelt almost as "a: b"/);
  expect((await checked()).counts).toMatchObject({ valued: all.length, rejected: 0 });
});

test('any text comes back as it was, and none escapes from a comment', () => {
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: 'binary' }), fc.string()), (text) => {
      const yaml = yamlLines([{ key: text, value: asText(text), above: text, beside: text }, text]).join('\n');
      expect([...parse(yaml, { version: '1.1', mapAsMap: true })]).toEqual([[text, text]]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('every line of a long list of blanks is given, and a column of ids is not listed as products', async () => {
  const codes = (count) => csv(...Array.from({ length: count }, (_, at) => ({ product: `C${at}` })));
  const { text, checked } = await drafted(codes(150));
  const lineOf = (code) => text.split('\n').findIndex((line) => line.startsWith(`  ${code}:`)) + 1;
  await expect(checked({ benefit: 'FILL_IN' })).rejects.toThrow(
    `line ${lineOf('C99')}: products.C99.benefit\n  and 50 more, on these lines: ${lineOf('C100')} to ${lineOf('C149')}`,
  );
  expect((await drafted(codes(10_001))).ofReading).toEqual(['products']);
});

test('--columns and --sheet say what the file cannot', async () => {
  const workbook = new ExcelJS.Workbook();
  for (const [sheet, code] of Object.entries({ Nov: 'OLD', Des: 'NEW' }))
    workbook.addWorksheet(sheet).addRows(Papa.parse(csv({ Zz: code })).data);
  const bytes = await workbook.xlsx.writeBuffer();
  await expect(drafted(bytes)).rejects.toThrow(/"Nov", "Des" each look like a portfolio.* with --sheet/);
  await expect(drafted(bytes, { sheet: 'Des', columns: ['prodcut=Zz'] })).rejects.toThrow(/"prodcut".*product/);
  await expect(drafted(bytes, { sheet: 'Des', columns: ['product=Y'] })).rejects.toThrow('--columns product names "Y"');
  const { settings, checked } = await drafted(bytes, { sheet: 'Des', columns: ['product=Zz'] });
  expect(Object.keys(settings.products)).toEqual(['NEW']);
  expect(readAs(await checked(), 'product')).toEqual(['NEW']);
});

test.each([
  ['polis 2025-12.csv', 'polis {period}.csv', '2025-12'],
  ['polis-2026-01-05.csv', 'polis-2026-01-05.csv', 'YYYY-MM'],
])('%s is named as %s', async (name, file, period) => {
  const { settings, next } = await drafted(csv({}), {}, name);
  expect(settings.portfolio.file).toBe(file);
  expect(next.at(-1)).toContain(`reserves check --period ${period}`);
});

test('check and run refuse a draft, with the line of each blank; init overwrites nothing', async () => {
  const cwd = workspace({ 'extract.csv': csv({ status: 'Z' }) });
  const init = (...more) => reserves(['init', '--from', 'extract.csv', ...more], { cwd });
  expect((await init('--template', 'indonesia')).code).toBe(2);
  expect(readdirSync(cwd)).toEqual(['extract.csv']);
  const first = await init();
  const path = join(cwd, 'config/close.yaml');
  const text = readFileSync(path, 'utf8');
  const lines = text.split('\n').flatMap((line, at) => (/: FILL_IN/.test(line) ? String(at + 1) : []));
  expect([first.code, lines.length]).toEqual([0, 5]);
  const linesIn = (output) => [...output.matchAll(/line (\d+):/g)].map(([, line]) => line);
  expect(linesIn(first.stdout)).toEqual(lines);
  for (const command of ['check', 'run']) {
    const { code, stderr } = await reserves([command, '--period', '2025-12'], { cwd });
    expect([code, linesIn(stderr)]).toEqual([2, lines]);
  }
  expect(existsSync(join(cwd, 'reports'))).toBe(false);
  writeFileSync(path, 'ours');
  expect([(await init()).code, readFileSync(path, 'utf8')]).toEqual([2, 'ours']);
});
