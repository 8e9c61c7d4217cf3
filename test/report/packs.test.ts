import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { beforeAll, expect, test } from 'vitest';
import { sumOf } from '../../src/money/money.js';
import { close, ROOT, workspace } from '../support/cli.js';
import { convert, formulasOf, readWorkbook, recalculated, rowsOf } from '../support/libreoffice.js';
import { skipWithout } from '../support/programs.js';

const NAMES = ['reserve-report.xlsx', 'naic-pack.xlsx', 'ojk-pack.xlsx'];
const example = (name) => readFileSync(join(ROOT, 'config', name), 'utf8');
let opening: Awaited<ReturnType<typeof close>>;
let run: typeof opening;
let workbooks: Awaited<ReturnType<typeof readWorkbook>>[];
const totalOf = (column, products, from = run) =>
  sumOf(from.csv('policies.csv').flatMap((row) => (products.includes(row.product) ? row[column] : []))).toNumber();

beforeAll(async () => {
  const files = Object.fromEntries(
    ['whole-book.csv', 'spot-curve.csv'].map((name) => [`config/${name}`, example(name)]),
  );
  const config = example('whole-book.yaml')
    .replace('language: en', 'language: id')
    .replace('benefit: health,', 'benefit: health, line: Kecelakaan Diri,');
  const cwd = workspace({ ...files, 'config/close.yaml': config });
  opening = await close(['--local'], { cwd, period: '2024' });
  run = await close(['--local'], { cwd, period: '2025' });
  workbooks = await Promise.all(NAMES.map((name) => readWorkbook(run.path(name))));
});

test('Exhibit 5 has a row for each standard, with the deficiency under miscellaneous', () => {
  const rows = rowsOf(workbooks[1], 'Exhibit 5');
  const deficiency = totalOf('deficiency_reserve', ['LEGACY']);
  expect(rows.slice(2, 4).join()).toMatch(/stand for 365 policies.*not the filing/);
  expect(rows.find((row) => row[2] === 'tmi-2011').slice(3, 8)).toEqual([
    '5%',
    'CRVM',
    'Age last birthday',
    '2006–2009',
    expect.closeTo(totalOf('reserve', ['LEGACY']) - deficiency, 2),
  ]);
  expect(rows.find((row) => /^Deficiency/.test(row[2]))[7]).toBe(deficiency);
  const { reserve, ceded_reserve, net_reserve } = run.manifest.totals.IDR;
  expect(rows.at(-1).slice(-3)).toEqual([reserve, ceded_reserve, net_reserve].map(Number));
});

test('the OJK pack has each line and premium type, the prior period, and flags a net premium basis', () => {
  const rows = rowsOf(workbooks[2], 'Rincian Cadangan Premi');
  const line = (name, premiums) => rows.find((row) => row[1] === name && row[2] === premiums).slice(5);
  const health = totalOf('reserve', ['HEALTH']);
  expect(line('Kematian Jangka Warsa', 'Premi Tunggal')).toEqual([
    totalOf('reserve', ['CREDIT']),
    totalOf('reserve', ['CREDIT'], opening),
    0,
    0,
  ]);
  expect(line('Kecelakaan Diri', 'Reguler')).toEqual([health, totalOf('reserve', ['HEALTH'], opening), health, 0]);
  expect(line('Seumur Hidup', 'Reguler').at(-1)).toBe(totalOf('reserve', ['LEGACY']));
  expect(rows.flat().join()).toMatch(/bukan laporan resmi.*PERHATIAN.*closed-block/);
});

test('the report is in Indonesian, with four native charts', async () => {
  expect(workbooks[0].worksheets.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Ringkasan', 'Mutasi', 'Sensitivitas', 'Arus kas', 'Kontrol']),
  );
  expect((await JSZip.loadAsync(readFileSync(run.path(NAMES[0])))).file(/xl\/charts\/chart\d\.xml/)).toHaveLength(4);
});

const noOffice = skipWithout('soffice');

test.skipIf(noOffice)('LibreOffice works out every formula as cached, and every control agrees', async () => {
  for (const [index, again] of (await recalculated(NAMES.map(run.path))).entries()) {
    for (const { sheet, address, result } of formulasOf(workbooks[index])) {
      expect(again.getWorksheet(sheet).getCell(address).result, `${sheet}!${address}`).toEqual(
        typeof result === 'number' ? expect.closeTo(result, 3) : result,
      );
    }
    const controls = rowsOf(again, index === 1 ? 'Controls' : 'Kontrol').filter((row) => row[0] === 'IDR');
    expect(controls.length).toBeGreaterThan(3);
    expect(controls.filter((row) => !['OK', 'SESUAI'].includes(row[5]))).toEqual([]);
  }
});

test.skipIf(noOffice)('a figure changed on a sheet fails its control', async () => {
  const credit = `<v>${totalOf('reserve', ['CREDIT'])}</v>`;
  const [changed] = await recalculated([run.path(NAMES[0])], (xml, name) =>
    name.endsWith('sheet2.xml') ? xml.replaceAll(credit, '<v>1</v>') : xml,
  );
  expect(
    rowsOf(changed, 'Kontrol')
      .filter((row) => row[5] === 'BERBEDA')
      .map((row) => row[1]),
  ).toEqual(['Per produk: cadangan']);
});

test.skipIf(noOffice || skipWithout('pdftotext'))(
  'printed, the charts appear and no figure is too wide for its column',
  async () => {
    const [pdf] = await convert([run.path(NAMES[0])], 'pdf');
    const text = String(execFileSync('pdftotext', [pdf, '-']));
    for (const title of ['Cadangan per produk, IDR', 'Mutasi cadangan, IDR', 'per tahun, IDR'])
      expect(text).toContain(title);
    expect(text).not.toContain('###');
  },
);
