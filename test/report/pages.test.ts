import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { count, text } from '../../src/report/layout/cell.js';
import { pagesOf } from '../../src/report/layout/pages.js';
import { Sheet } from '../../src/report/layout/sheet.js';
import { writeWorkbook } from '../../src/report/layout/write-workbook.js';
import { workspace } from '../support/cli.js';
import { readWorkbook } from '../support/libreoffice.js';
import { printedPoints, tooSmallToRead } from '../support/printing.js';

/** Returns the numbers of its header and its last row. */
function addTable(sheet, rows, columns, heading = 'Reserve') {
  sheet.section('A table');
  const header = sheet.add(text('Product', 'heading'), ...Array(columns).fill(text(heading, 'figureHeading')));
  for (let row = 0; row < rows; row++) sheet.add(text('TERM'), ...Array(columns).fill(count(1e12)));
  return [header, header + rows];
}

function addChart(sheet) {
  const first = sheet.nextRow + 1;
  const series = [{ name: 'Reserve', colour: '000000', ...sheet.range('B', 1, [1]) }];
  sheet.chart({ kind: 'columns', title: 'Reserve', categories: sheet.range('A', 1, ['TERM']), series });
  return [first, first + 19];
}

async function written(sheets) {
  const path = join(workspace(), 'pages.xlsx');
  await writeWorkbook(sheets, path, '');
  const xml = await (await JSZip.loadAsync(readFileSync(path))).file('xl/worksheets/sheet1.xml').async('string');
  const breaks = (kind) =>
    [...(new RegExp(`<${kind}Breaks.*</${kind}Breaks>`).exec(xml)?.[0] ?? '').matchAll(/id="(\d+)"/g)].map(([, id]) =>
      Number(id),
    );
  const workbook = await readWorkbook(path);
  return { workbook, first: workbook.worksheets[0], rowBreaks: breaks('row'), columnBreaks: breaks('col') };
}

test('no shape of sheet is printed too small to read', async () => {
  const sheets = [1, 6, 9, 10, 11, 25].flatMap((columns) =>
    [3, 30, 55, 90].map((rows) => {
      const sheet = new Sheet(`${rows} by ${columns}`);
      addChart(sheet);
      addTable(sheet, rows, columns);
      return sheet;
    }),
  );
  const { workbook } = await written(sheets);
  expect(tooSmallToRead(workbook)).toEqual([]);
  Object.assign(workbook.getWorksheet('90 by 1').pageSetup, { fitToPage: true, fitToWidth: 1, fitToHeight: 1 });
  expect(tooSmallToRead(workbook)).toEqual([expect.stringContaining('90 by 1')]);
});

test('pages break between tables and charts, and each holds what it is given', async () => {
  const sheet = new Sheet('Several');
  const parts = [25, 12, 30, 8, 19, 27].flatMap((rows) => [addTable(sheet, rows, 3), addChart(sheet)]);
  const { first, rowBreaks } = await written([sheet]);
  for (const [top, bottom] of parts) expect(rowBreaks.filter((last) => last >= top && last < bottom)).toEqual([]);
  const paper = first.pageSetup.orientation === 'portrait' ? 842 : 595;
  for (const [at, last] of [...rowBreaks, sheet.rows.length].entries()) {
    const rows = last - (rowBreaks[at - 1] ?? 0);
    expect((rows * 15 * printedPoints(first)) / 11).toBeLessThan(paper - 72 * 1.3);
  }
  expect(first.pageSetup.printTitlesRow).toBeUndefined();
});

test.each([
  ['Reserve', '3:3'],
  ['Another', undefined],
])('long tables repeat their header only if it is true of both: %s', async (heading, repeated) => {
  const sheet = new Sheet('Long');
  addTable(sheet, 120, 2);
  addTable(sheet, 120, 2, heading);
  expect((await written([sheet])).first.pageSetup.printTitlesRow).toBe(repeated);
});

test('a wide sheet repeats its labels on each page across, and keeps its paragraphs on the first', async () => {
  const sheet = new Sheet('Wide');
  addTable(sheet, 3, 25);
  const { first, columnBreaks } = await written([sheet]);
  expect(first.pageSetup.printTitlesColumn).toBe('A:A');
  const widths = first.columns.map(({ width }) => width);
  for (const [at, last] of [...columnBreaks, widths.length].entries()) {
    const characters = widths.slice(columnBreaks[at - 1] ?? 1, last).reduce((sum, width) => sum + width, widths[0]);
    expect(characters * 0.507 * printedPoints(first)).toBeLessThan(842 - 72);
  }
  expect([0, 1].map((beyond) => first.getCell(2, columnBreaks[0] + beyond).isMerged)).toEqual([true, false]);
});

test('a table stays on the page of its title, with the notes and the second table under it', () => {
  for (let above = 1; above < 70; above++) {
    const sheet = new Sheet('Notes');
    addTable(sheet, above, 3);
    const [header] = addTable(sheet, 3, 3);
    sheet.paragraph('A note', 'note');
    sheet.add(text('Product', 'heading'));
    sheet.add(text('TERM'));
    sheet.caution('A caution');
    const last = sheet.rows.length;
    for (const rows of [30, 30]) addTable(sheet, rows, 3);
    expect(pagesOf(sheet).rowBreaks.filter((row) => row >= header - 1 && row < last)).toEqual([]);
  }
});
