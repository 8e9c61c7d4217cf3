import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { beforeAll, expect, test } from 'vitest';
import { reserves, workspace } from '../support/cli.js';
import { formulasOf, readWorkbook, recalculated, rowsOf } from '../support/libreoffice.js';
import { GROSS } from '../support/one-policy.js';
import { skipWithout } from '../support/programs.js';
import { closeExpected, company } from './books.js';
import { casesIn, filesOf } from './cases.js';

const EXAMPLE = casesIn('computed.json').find(({ id }) => id === 'experience');
const published = (name) => EXAMPLE.figures.find((own) => own.end === 24 && own.name === name)?.value ?? 0;
const packs = {};

beforeAll(async () => {
  const cwd = workspace(filesOf(EXAMPLE));
  await reserves(['ifrs17', '--period', '2022', '--config', 'ifrs17.yaml', '--xlsx', 'pack.xlsx'], { cwd });
  packs.file = join(cwd, 'pack.xlsx');

  const settings = {
    company: '=SUM(A1)',
    language: 'id',
    bases: {
      b: { ...GROSS, floor: 'zero', claims: 'immediate', margins: { mortality: '20%' } },
      short: { method: 'unearned_premium' },
    },
    products: {
      P: { benefit: 'term', basis: 'b', reinsurance: { retention: 4e7, rates: '0.1%' } },
      H: { benefit: 'health', basis: 'short', renewable: true },
    },
  };
  const portfolios = {
    life: { products: ['P'], oci: true },
    health: { products: ['H'], model: 'paa', claims_ratio: '95%' },
    treaty: { model: 'held', covers: 'life', recovery_share: '10%' },
  };
  const folder = company({ portfolios }, settings);
  const book = [
    {},
    { gross_premium: 3e5 },
    { product: 'H', term: 1, issue_date: '2024-01-15' },
    { issue_date: '2026-01-09', gross_premium: 1e5 },
  ];
  for (const period of ['2025-12', '2026-01', '2026-02']) packs[period] = await closeExpected(folder, period, book);
  packs.close = packs['2026-02'].path('ifrs17-pack.xlsx');
});

/** The amounts of the first row with this label. */
const lineIn = (workbook, sheet, label) =>
  rowsOf(workbook, sheet)
    .find(([first]) => first === label)
    .slice(1)
    .map((amount) => amount ?? 0);
const near = (amounts, digits = 2) => amounts.map((amount) => expect.closeTo(Number(amount), digits));

test("each line of each table is the computed case's", async () => {
  const workbook = await readWorkbook(packs.file);
  const tables = {
    'Coverage and claims (100)': [
      'p100',
      ['coverage', 'loss', 'incurred_pv', 'incurred_risk'],
      'revenue incurred amortisation past_service losses investment finance premiums acquisition_paid claims_paid closing',
    ],
    'Components (101)': [
      'p101',
      ['pv', 'risk', 'csm'],
      'new_contracts estimates_to_csm estimates_to_loss csm_release risk_release experience past_service finance cash closing',
    ],
  };
  for (const [sheet, [table, columns, lines]] of Object.entries(tables)) {
    const rows = rowsOf(workbook, sheet).slice(-lines.split(' ').length);
    expect(rows.map((row) => row.slice(1, -1))).toEqual(
      lines.split(' ').map((line) => near(columns.map((column) => published(`${table}.${line}.${column}`)))),
    );
  }
  const column = (sheet, count) =>
    rowsOf(workbook, sheet)
      .slice(-count)
      .map((row) => row[1] ?? 0);
  expect(column('Revenue (106)', 7).slice(0, 5)).toEqual(
    near(
      ['claims_and_expenses', 'risk', 'csm', 'premium_experience', 'acquisition'].map((name) =>
        published(`p106.${name}`),
      ),
    ),
  );
  expect(column('CSM release (109)', 8)).toEqual(
    near([...[1, 2, 3, 4, 5, '6-10', 'later'].map((year) => published(`p109.${year}`)), published('closing.csm')]),
  );
  const income = {
    'Insurance revenue': 'revenue',
    'Insurance service result': 'service_result',
    'Profit, before investment income': 'profit',
  };
  for (const [label, name] of Object.entries(income))
    expect(lineIn(workbook, 'Profit or loss', label)).toEqual(near([published(`statement.${name}`)]));
  expect(lineIn(workbook, 'Position', 'Insurance contract liabilities')[0]).toBeCloseTo(
    published('closing.liability'),
    2,
  );
  const steps = [
    0,
    published('steps.csm_interest'),
    published('steps.csm_change'),
    -published('steps.csm_release'),
    published('closing.csm'),
  ];
  expect(lineIn(workbook, 'CSM', 'life/2021/remaining').slice(1)).toEqual(near(steps));
  expect(JSON.stringify(workbook.worksheets.map(({ name }) => rowsOf(workbook, name)))).not.toContain('ACTUAL');
});

test('a pack of expected amounts says so on every sheet, in its language', async () => {
  const workbook = await readWorkbook(packs.close);
  expect(workbook.worksheets).toHaveLength(12);
  for (const { name } of workbook.worksheets) {
    const [, [about], [alarm]] = rowsOf(workbook, name);
    expect([about, alarm], name).toEqual([
      expect.stringMatching(/^=SUM\(A1\) · PSAK 117/),
      expect.stringContaining('BUKAN AKTUAL (NOT ACTUAL)'),
    ]);
  }
});

test('assets stand apart, reinsurance is not netted, and the month is the difference of two closes', async () => {
  const workbook = await readWorkbook(packs.close);
  const [now, before] = [packs['2026-02'], packs['2026-01']].map(({ ifrs17 }) => ifrs17.totals.IDR);
  const [assets, liabilities, held, owed] = [
    'Aset kontrak asuransi',
    'Liabilitas kontrak asuransi',
    'Aset kontrak reasuransi',
    'Liabilitas kontrak reasuransi',
  ].map((label) => lineIn(workbook, 'Posisi', label)[0]);
  expect([liabilities - assets, held - owed]).toEqual(near([now.liability, now.reinsurance_asset], 1));
  expect(lineIn(workbook, 'Laba rugi', 'Laba, sebelum hasil investasi')).toEqual(
    near([now.profit, now.profit - before.profit], 1),
  );
});

test("the bridge's own lines explain a statutory reserve on the same basis", async () => {
  const workbook = await readWorkbook(packs.close);
  const policies = packs['2026-02'].csv('policies.csv').filter(({ product }) => product === 'P');
  const total = (name) => policies.reduce((sum, row) => sum + Number(row[name]), 0);
  const lines = ['Cadangan statutori polis', 'Batas bawah dan pos statutori lain', 'Marjin deviasi'].map(
    (label) => lineIn(workbook, 'Rekonsiliasi', label)[0],
  );
  expect(lines).toEqual(near([total('reserve'), total('unfloored_reserve') - total('reserve'), -total('margin')]));
  expect(Math.abs(lineIn(workbook, 'Rekonsiliasi', 'Perbedaan lain')[0] / total('best_estimate'))).toBeLessThan(1e-5);
});

test("the chart draws the roll-forward's total row", async () => {
  const chart = await (await JSZip.loadAsync(readFileSync(packs.close))).file('xl/charts/chart1.xml').async('string');
  const sheet = (await readWorkbook(packs.close)).getWorksheet('CSM');
  const [headings, totals] = [...chart.matchAll(/\$C\$(\d+):\$F/g)].map(([, row]) => sheet.getRow(Number(row)));
  expect([headings.getCell(2).value, totals.getCell(1).value]).toEqual(['Saldo awal', 'Jumlah']);
  expect(totals.getCell(7).result).toBeCloseTo(packs['2026-02'].ifrs17.totals.IDR.csm, 1);
});

test.skipIf(skipWithout('soffice'))(
  'LibreOffice finds every formula as written, and a control notices a changed cell',
  async () => {
    const paths = [packs.file, packs.close, packs['2025-12'].path('ifrs17-pack.xlsx')];
    for (const [at, workbook] of (await recalculated(paths)).entries()) {
      const written = formulasOf(await readWorkbook(paths[at]));
      const asFound = ({ result = 0, ...place }) => ({
        ...place,
        result: typeof result === 'number' ? expect.closeTo(result, 3) : result,
      });
      expect(formulasOf(workbook).map(({ result = 0, ...place }) => ({ ...place, result }))).toEqual(
        written.map(asFound),
      );
      const verdicts = written.filter(({ result }) => typeof result === 'string').map(({ result }) => result);
      expect([verdicts.length > 10, new Set(verdicts)]).toEqual([true, new Set([at === 0 ? 'OK' : 'SESUAI'])]);
    }
    const spoil = (xml, part) => (part.endsWith('sheet3.xml') ? xml.replace(/(<c r="B8"[^>]*><v>)[^<]*/, '$11') : xml);
    const [spoilt] = await recalculated([packs.file], spoil);
    expect(
      rowsOf(spoilt, 'Controls')
        .find((row) => row[1] === 'Controls that differ')
        .at(-1),
    ).toBeGreaterThan(0);
  },
);
