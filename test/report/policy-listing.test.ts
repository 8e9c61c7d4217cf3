import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { csvText } from '../../src/files/text/csv-writer.js';
import { Money, withThousands } from '../../src/money/money.js';
import { Sheet } from '../../src/report/layout/sheet.js';
import { writeWorkbook } from '../../src/report/layout/write-workbook.js';
import { Report } from '../../src/report/report.js';
import { policySheets } from '../../src/report/sheets/policies.js';
import { POLICY_COLUMNS } from '../../src/valuation/policy-columns.js';
import { workspace } from '../support/cli.js';
import { readWorkbook } from '../support/libreoffice.js';

const DECIMALS = { IDR: 2, JPY: 0, KWD: 3 };
const FORMATS = { IDR: '#,##0.00', JPY: '#,##0', KWD: '#,##0.000' };
const HEADER_ROW = 4;
const folder = workspace();

/** A row has the standard columns, then a count, a column that is not listed, and one more amount. */
async function listed(rows, sheetRows?) {
  const lines = rows.map((row) => row.map((field, at) => (at < 5 || at === 14 ? csvText(field) : field)).join());
  const header = [...POLICY_COLUMNS, 'policy_count', 'branch', 'margin'].join();
  writeFileSync(join(folder, 'policies.csv'), `${[header, ...lines].join('\n')}\n`);
  const totals = Object.fromEntries(Object.keys(DECIMALS).map((code) => [code, { reserve: '0' }]));
  const run = {
    policiesFile: join(folder, 'policies.csv'),
    manifest: { totals, counts: { valued: rows.length, rejected: 0 } },
    assumptions: { decimals: DECIMALS },
    summary: { extras: ['policy_count', 'margin'] },
    settings: { report: { detail_limit: 'all' } },
  };
  const path = join(folder, 'listed.xlsx');
  await writeWorkbook(policySheets(new Report(run, 'en'), sheetRows), path, '');
  return path;
}

/** The same rows with a cell object for each field, which exceljs writes. */
async function plainly(rows) {
  const sheet = new Sheet('Plain');
  while (sheet.nextRow <= HEADER_ROW) sheet.add({ value: 0 });
  for (const row of rows) {
    const cells = row.toSpliced(14, 1).map((field, at) => {
      if (at < 5) return { value: field };
      if (field === '') return { value: null };
      if (at === 6 || at === 13) return { value: Number(field) };
      if (new Money(field).sd() > 15) return { value: withThousands(field), style: 'right' };
      return { value: Number(field), format: FORMATS[row[4]] };
    });
    sheet.add(...cells);
  }
  const path = join(folder, 'plain.xlsx');
  await writeWorkbook([sheet], path, '');
  return path;
}

/** exceljs undoes the escapes of a shared text itself, and leaves those of a text that is in its cell. */
async function cellsOf(path, undoEscapes) {
  const undone = (value) =>
    undoEscapes && typeof value === 'string'
      ? value.replace(/_x([0-9A-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
      : value;
  return (await readWorkbook(path)).worksheets.flatMap((sheet) =>
    (sheet.getRows(HEADER_ROW + 1, sheet.rowCount - HEADER_ROW) ?? []).map((row) =>
      Array.from({ length: row.cellCount }, (_, at) => row.getCell(at + 1)).map(({ value, style }) => [
        undone(value),
        style,
      ]),
    ),
  );
}

const PIECES = [
  'A',
  '007',
  '=1+1',
  '-1',
  '@',
  "'",
  '"',
  ',',
  '<',
  '>',
  '&',
  ']]>',
  '_',
  'x',
  '_x0041_',
  ' ',
  '\n',
  '\r',
  '\t',
];
const words = fc
  .array(fc.constantFrom(...PIECES, '\u0001', '\u007f', '\uffff', 'é', '保', '😀', 'L'.repeat(300)), { maxLength: 4 })
  .map((pieces) => pieces.join(''));
const amount = (decimals) =>
  fc.oneof(
    fc.constant(''),
    fc
      .tuple(fc.bigInt(-(10n ** 19n), 10n ** 19n), fc.integer({ min: 0, max: 19 }))
      .map(([minor, cut]) => new Money(String(minor / 10n ** BigInt(cut))).div(10 ** decimals).toFixed(decimals)),
  );
const policy = fc.constantFrom(...Object.keys(DECIMALS)).chain((code) => {
  const [money, count] = [amount(DECIMALS[code]), fc.nat(999).map(String)];
  return fc.tuple(
    words,
    words,
    words,
    words,
    fc.constant(code),
    money,
    count,
    ...Array(6).fill(money),
    count,
    words,
    money,
  );
});

test('rows copied from bytes are the cells that exceljs would write, however they are split over sheets', async () => {
  const books = fc.tuple(fc.array(policy, { maxLength: 30, size: 'max' }), fc.integer({ min: 10, max: 40 }));
  await fc.assert(
    fc.asyncProperty(books, async ([rows, sheetRows]) => {
      expect(await cellsOf(await listed(rows, sheetRows), true)).toEqual(await cellsOf(await plainly(rows), false));
    }),
    { numRuns: 12, seed: 17 },
  );
});

const ordinary = (id) => [id, '', 'TERM', 'net', 'IDR', '1.00', '2', ...Array(6).fill('3.00'), '1', '', '4.00'];

test('a listing of many batches, which outgrow their buffers, keeps its order and its checksums', async () => {
  const ids = Array.from({ length: 900 }, (_, at) => `${at}${'\u0001'.repeat(500)}`);
  const zip = await JSZip.loadAsync(readFileSync(await listed(ids.map(ordinary), 504)), { checkCRC32: true });
  const sheets = await Promise.all(zip.file(/worksheets\/sheet/).map((part) => part.async('string')));
  const found = sheets.flatMap((xml) => [...xml.matchAll(/<c r="A(\d+)" s="\d+" t="str"><v>(\d+)(?:_x0001_){500}</g)]);
  expect(found.map(([, row, id]) => [Number(row), Number(id)])).toEqual(ids.map((_, at) => [5 + (at % 500), at]));
});

test('an amount that is not a number stops the workbook', async () => {
  await expect(listed([ordinary('1').with(12, 'NaN')])).rejects.toThrow('reserve of policies.csv is not a number');
});
