import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadConfiguration } from '../../src/index.js';
import { sumOf } from '../../src/money/money.js';
import { writeWorkbooks } from '../../src/report/write-report.js';
import { HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { close, workspace } from '../support/cli.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';
import { tooSmallToRead } from '../support/printing.js';

// The endowment matures in December, so only the earlier runs have that product.
const BOOK = `${HEADER}
1,ENDOW,2005-12-15,M,35,100000000,20,,
2,LIFE,2010-07-01,F,28,500000000,,20,
3,TERM,2025-03-01,M,40,250000000,15,,`;
const runs = {};
let cwd: string;
let workbook: Awaited<ReturnType<typeof readWorkbook>>;

const sumIn = (period, column, product?) =>
  sumOf(runs[period].csv('policies.csv').flatMap((row) => (product && row.product !== product ? [] : row[column])));
const reserve = (period, product?) => sumIn(period, 'reserve', product).toNumber();
const partOf = async (name) =>
  (await JSZip.loadAsync(readFileSync(runs['2025-12'].path('reserve-report.xlsx')))).file(name).async('string');
const rowsUnder = (rows, title, from, count) =>
  rows.slice(rows.findIndex(([first]) => first === title) + from).slice(0, count);

beforeAll(async () => {
  cwd = workspace({ 'config/close.yaml': `${SIMPLE_CONFIG}report: { unit: millions }`, 'book.csv': BOOK });
  for (const period of ['2024-12', '2025-11', '2025-12'])
    runs[period] = await close(['--local', '--portfolio', 'book.csv'], { cwd, period });
  workbook = await readWorkbook(runs['2025-12'].path('reserve-report.xlsx'));
});

test('the previous period and the year-end stand to the right of the headline figures', () => {
  const [header, figures] = rowsUnder(rowsOf(workbook, 'Summary'), 'Reserves', 1, 2);
  const [now, november, december] = ['2025-12', '2025-11', '2024-12'].map((period) => reserve(period));
  expect([header[4], header[6]]).toEqual(['Reserve at\n2025-11-30', 'Reserve at\n2024-12-31']);
  const change = (since) => expect.closeTo(now / since - 1, 12);
  expect(figures).toEqual(['IDR', 2, 750_000_000, now, november, change(november), december, change(december)]);
});

test('the trend has each run, and a month without one is blank in the table and the chart', async () => {
  const rows = rowsUnder(rowsOf(workbook, 'Summary'), 'The last twelve months, IDR', 2, 13);
  const closed = (period, policies, standing) => [
    'IDR',
    period,
    sumIn(period, 'sum_assured').toNumber(),
    reserve(period),
    policies,
    standing,
  ];
  expect(rows).toEqual([
    closed('2024-12', 2, 'Not approved'),
    ...Array.from({ length: 10 }, (_, at) => [
      'IDR',
      `2025-${String(at + 1).padStart(2, '0')}`,
      null,
      null,
      null,
      'No run',
    ]),
    closed('2025-11', 3, 'Not approved, REVIEW'),
    closed('2025-12', 2, 'This run'),
  ]);
  const [, values] = (await partOf('xl/charts/chart1.xml')).split('<c:val>');
  const [, column, first] = /!\$(\w)\$(\d+):/.exec(values);
  const points = [...values.matchAll(/idx="(\d+)"><c:v>([^<]*)/g)].map(([, at, value]) => [Number(at), Number(value)]);
  expect(points.map(([at]) => at)).toEqual([0, 11, 12]);
  for (const [at, value] of points)
    expect(workbook.getWorksheet('Summary').getCell(column + (Number(first) + at)).value).toBe(value);
});

test('By product has the previous period and the change, also of a product that has gone', () => {
  const line = (product?) => {
    const [now, before] = ['2025-12', '2025-11'].map((period) => sumIn(period, 'reserve', product));
    return [now, before, now.minus(before)].map(Number);
  };
  expect(reserve('2025-11', 'ENDOW')).toBeGreaterThan(0);
  expect(rowsUnder(rowsOf(workbook, 'By product'), 'Currency', 1, 4).map((row) => [row[1], ...row.slice(7)])).toEqual([
    ...['LIFE', 'TERM', 'ENDOW'].map((product) => [product, ...line(product)]),
    ['Total IDR', ...line()],
  ]);
});

test("the Summary links to every other sheet but the chart's, which is hidden", async () => {
  const [shown, hidden] = ['visible', 'hidden'].map((wanted) =>
    workbook.worksheets.flatMap(({ name, state }) => (state === wanted ? name : [])),
  );
  expect(hidden).toEqual(['Chart data']);
  const links = [...(await partOf('xl/worksheets/sheet1.xml')).matchAll(/<hyperlink ref="(\w+)" location="([^"]*)"/g)];
  expect(links.map(([, cell, target]) => [workbook.getWorksheet('Summary').getCell(cell).value, target])).toEqual(
    shown.slice(1).map((name) => [name, `'${name}'!A1`]),
  );
});

test('a hidden column takes nothing with it but the currency, which the title states', () => {
  const hidden = workbook.worksheets.flatMap((sheet) =>
    sheet.columns.filter((column) => column.hidden).map((column) => ({ sheet, column })),
  );
  expect(
    workbook.worksheets.filter((sheet) => !hidden.some((own) => own.sheet === sheet)).map(({ name }) => name),
  ).toEqual(['Summary', 'Assumptions', 'Chart data']);
  for (const { sheet, column } of hidden) {
    expect(sheet.getCell('A1').value).toMatch(/\(IDR in (millions|full)\)$/);
    column.eachCell((cell) => {
      const inSight = sheet.getCell(cell.row, column.number + 1).value;
      expect(['Currency', 'IDR', null, inSight], `${sheet.name}!${cell.address}`).toContain(cell.value);
    });
  }
  expect(tooSmallToRead(workbook)).toEqual([]);
});

describe('report.unit', () => {
  const cellsOf = (sheet) =>
    sheet
      .getRows(2, sheet.rowCount - 1)
      .flatMap((row) => Array.from({ length: row.cellCount }, (_, at) => row.getCell(at + 1)));
  const figuresOf = (sheet) => cellsOf(sheet).filter((cell) => typeof (cell.result ?? cell.value) === 'number');

  /** The December report again, with other settings. `edit` may change the text of the run's records. */
  async function rewritten(settings, edit = (json) => json) {
    const run = runs['2025-12'];
    const configuration = await loadConfiguration(join(cwd, 'config/close.yaml'));
    const { assumptions } = configuration;
    const [manifest, summary] = ['manifest.json', 'summary.json'].map((name) => edit(JSON.parse(run.text(name))));
    const folder = workspace();
    const previous = { summary: JSON.parse(runs['2025-11'].text('summary.json')), assumptions };
    const valued = { policiesFile: run.path('policies.csv'), manifest, summary, assumptions, previous };
    const names = await writeWorkbooks({ ...valued, settings: { ...configuration.settings, ...settings } }, (name) =>
      join(folder, name),
    );
    return Promise.all(names.map((name) => readWorkbook(join(folder, name))));
  }

  test('changes the format of every amount on a sheet that says so, and no value anywhere', async () => {
    const [full] = await rewritten({ report: { detail_limit: 10 } });
    expect(full.getWorksheet('By basis').getCell('A1').value).toMatch(/method \(IDR\)$/);
    const inFull = [];
    for (const plain of full.worksheets) {
      const sheet = workbook.getWorksheet(plain.name);
      const isScaled = sheet.getCell('A1').value.endsWith('(IDR in millions)');
      if (!isScaled) inFull.push(sheet.name);
      for (const { address, value, numFmt, col } of figuresOf(plain)) {
        const isExpectedCount = sheet.name === 'Actual and expected' && col === 4;
        const format = isScaled && numFmt === '#,##0.00' && !isExpectedCount ? '#,##0.0,,' : numFmt;
        const cell = sheet.getCell(address);
        expect([cell.value, cell.numFmt], `${sheet.name}!${address}`).toEqual([value, format]);
      }
    }
    expect(inFull).toEqual(['Assumptions', 'Reconciliation', 'Controls', 'Chart data', 'Policies']);
    for (const chart of [1, 2, 3, 4])
      expect(await partOf(`xl/charts/chart${chart}.xml`)).toMatch(/IDR in millions.*formatCode="#,##0.0,,"/);
  });

  test("leaves another currency in full and in sight, and a regulator's pack alone", async () => {
    const dollars = (record) => {
      const groups = record.reserves?.map((group) =>
        group.product === 'TERM' ? { ...group, currency: 'USD' } : group,
      );
      const series = record.run_off?.map((own) => (own.product === 'TERM' ? { ...own, currency: 'USD' } : own));
      return groups
        ? { ...record, reserves: groups, run_off: series }
        : { ...record, totals: { ...record.totals, USD: record.totals.IDR } };
    };
    const settings = { language: 'id', packs: ['ojk'], report: { detail_limit: 0, unit: 'billions' } };
    const [report, pack] = await rewritten(settings, dollars);
    const sheet = report.getWorksheet('Per produk');
    expect(sheet.getCell('A1').value).toBe('Cadangan per produk (IDR dalam miliaran; USD dalam angka penuh)');
    expect(sheet.getColumn('A').hidden).toBe(false);
    const formats = figuresOf(sheet).flatMap(({ row, col, numFmt }) =>
      col > 4 ? `${sheet.getCell(row, 1).value.slice(-3)} ${numFmt}` : [],
    );
    expect(new Set(formats)).toEqual(new Set(['IDR #,##0.00,,,', 'USD #,##0.00']));
    expect(pack.worksheets.flatMap(figuresOf).filter(({ numFmt }) => numFmt?.endsWith(','))).toEqual([]);
  });

  test('may be given by currency, and is refused if it is not known', async () => {
    const load = (unit) =>
      loadConfiguration(join(workspace({ 'close.yaml': `${SIMPLE_CONFIG}report: { unit: ${unit} }` }), 'close.yaml'));
    const { settings } = await load('{ IDR: thousands, USD: millions }');
    const [report] = await rewritten({ report: settings.report });
    expect(report.getWorksheet('By basis').getCell('J5').numFmt).toBe('#,##0,');
    await expect(load('milions')).rejects.toThrow('millions');
    await expect(load('{ rupiah: millions }')).rejects.toThrow('by currency');
  });
});
