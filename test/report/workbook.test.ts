import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { Money, sumOf } from '../../src/money/money.js';
import { writeWorkbook } from '../../src/report/layout/write-workbook.js';
import { Report } from '../../src/report/report.js';
import { policySheets } from '../../src/report/sheets/policies.js';
import { closeBook, HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { close, workspace } from '../support/cli.js';
import { formulasOf, readWorkbook, recalculated, rowsOf } from '../support/libreoffice.js';
import { skipWithout } from '../support/programs.js';

const BOOK = `${HEADER},currency,status
=1+1,ENDOW,2020-03-15,M,35,100000000,20,,,,
a<&>,TERM,2018-01-31,F,41,250000000,15,,12,,
0012,LIFE,2020-07-01,F,28,50000,,20,,USD,
gone,LIFE,2020-07-01,F,28,7000,,20,,USD,lapsed
bad,=2+2,2020-07-01,F,28,9000,,20,,,
`;
let run: Awaited<ReturnType<typeof closeBook>>;
let workbook: Awaited<ReturnType<typeof readWorkbook>>;
const rowStarting = (book, sheet, ...start) =>
  rowsOf(book, sheet).find((row) => start.every((cell, at) => row[at] === cell));

beforeAll(async () => {
  const config = `company: =HYPERLINK("x")\n${SIMPLE_CONFIG.replace('net_level', 'net_level, interim: mean')}`;
  run = await closeBook(BOOK, { config });
  workbook = await readWorkbook(run.path('reserve-report.xlsx'));
});

test('every sheet of a run with rejects says INCOMPLETE', () => {
  for (const { name } of workbook.worksheets) expect(rowsOf(workbook, name)[2][0]).toMatch(/^INCOMPLETE: 1 of 5 rows/);
});

test.each(['By product', 'By basis', 'By issue year'])('%s totals each currency as policies.csv does', (sheet) => {
  for (const currency of ['IDR', 'USD']) {
    const reserves = run.csv('policies.csv').flatMap((row) => (row.currency === currency ? row.reserve : []));
    expect(rowStarting(workbook, sheet, `Total ${currency}`).at(-1)).toBe(sumOf(reserves).toNumber());
  }
  const { views, autoFilter, pageSetup } = workbook.getWorksheet(sheet);
  expect([views[0].state, Boolean(autoFilter), pageSetup.fitToPage]).toEqual(['frozen', true, true]);
});

test("users' text stays text, and the date is a date", () => {
  expect(
    rowsOf(workbook, 'Policies')
      .slice(-3)
      .map(([id]) => id),
  ).toEqual(['=1+1', 'a<&>', '0012']);
  expect(rowStarting(workbook, 'Summary', 'Company')[1]).toBe('=HYPERLINK("x")');
  expect(rowStarting(workbook, 'Summary', 'Valuation date')[1]).toEqual(new Date('2025-12-31'));
});

test('the reconciliation gives each reason, and the assumptions qualify mean reserves', () => {
  expect(rowStarting(workbook, 'Reconciliation', 'USD', 'Excluded').slice(2, 5)).toEqual(['lapsed', 1, 7000]);
  expect(rowStarting(workbook, 'Reconciliation', 'IDR', 'Rejected').slice(2, 5)).toEqual(['unknown product', 1, 9000]);
  expect(rowStarting(workbook, 'Reconciliation', 'IDR', 'Read').slice(3, 5)).toEqual([3, 350_009_000]);
  expect(rowStarting(workbook, 'Assumptions', 'Between anniversaries')[1]).toContain('deferred premium asset');
});

test.skipIf(skipWithout('soffice'))('LibreOffice works out the cached value of every formula', async () => {
  const [again] = await recalculated([run.path('reserve-report.xlsx')]);
  const formulas = formulasOf(workbook);
  expect(formulas.length).toBeGreaterThan(30);
  for (const { sheet, address, result } of formulas) {
    const worked = again.getWorksheet(sheet).getCell(address).result;
    expect(worked, `${sheet}!${address}`).toEqual(typeof result === 'number' ? expect.closeTo(result, 3) : result);
  }
});

test('a total of over 15 digits is also given exactly, and a long book points to policies.csv', async () => {
  const rows = ['1,LIFE,1950-01-01,M,60,9000000000000000,,,', '2,LIFE,1950-01-01,M,60,0.07,,,'];
  const large = await closeBook([HEADER, ...rows].join('\n'), {
    config: `${SIMPLE_CONFIG}report: { detail_limit: 1 }`,
  });
  const book = await readWorkbook(large.path('reserve-report.xlsx'));
  expect(rowStarting(book, 'Summary', 'IDR')).toContain('9,000,000,000,000,000.07');
  expect(rowStarting(book, 'By product', 'Total IDR').at(-1)).toBe('9,000,000,000,000,000.07');
  expect(rowsOf(book, 'Policies').at(-1)[0]).toContain('policies.csv');
});

test("a forced listing splits at the sheet's last row, and loses no policy", async () => {
  const { manifest } = run;
  const valued = {
    policiesFile: run.path('policies.csv'),
    manifest,
    assumptions: { decimals: {} },
    summary: { extras: [] },
    settings: { report: { detail_limit: 'all' } },
  };
  const file = join(workspace(), 'split.xlsx');
  await writeWorkbook(policySheets(new Report(valued, 'en'), 7), file, '');
  const book = await readWorkbook(file);
  expect(book.worksheets.map((sheet) => [sheet.name, sheet.rowCount])).toEqual([
    ['Policies', 7],
    ['Policies 2', 6],
  ]);
  expect(new Money(rowsOf(book, 'Policies 2').at(-1).at(-1)).toFixed(2)).toBe(run.csv('policies.csv')[2].reserve);
});

test('a book with nothing left in force still gets its report, with the movement to zero', async () => {
  const cwd = workspace({
    'config/close.yaml': `${SIMPLE_CONFIG}packs: [naic, ojk]\ngroup_by: sex\nsensitivities: { up: { interest_shift: 1% } }`,
    'book.csv': `${HEADER}\n1,ENDOW,2005-12-15,M,35,1000,20,,`,
  });
  await close(['--local', '--portfolio', 'book.csv'], { cwd, period: '2025-11' });
  const empty = await close(['--local', '--portfolio', 'book.csv'], { cwd });
  expect(empty.manifest).toMatchObject({
    totals: {},
    movement: { IDR: { released_by_maturity: '-1000.00', closing: '0.00' } },
  });
  expect(
    rowsOf(await readWorkbook(empty.path('reserve-report.xlsx')), 'Controls')
      .at(-1)
      .at(-1),
  ).toBe(0);
});
