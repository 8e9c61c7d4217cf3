import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { SaxesParser } from 'saxes';
import { beforeAll, expect, test } from 'vitest';
import { Sheet } from '../../src/report/layout/sheet.js';
import { writeWorkbook } from '../../src/report/layout/write-workbook.js';
import { Report } from '../../src/report/report.js';
import { policySheets } from '../../src/report/sheets/policies.js';
import { closeBook, HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { reserves, workspace } from '../support/cli.js';

const BOOK = [HEADER, ...[1, 2, 3].map((id) => `${id},ENDOW,2020-03-15,M,35,1000,20,,`)].join('\n');
let run: Awaited<ReturnType<typeof closeBook>>;

/** Every element of a part, in order. */
async function elementsOf(zip, part) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ tag: name, ...attributes }));
  parser.on('text', (text) => elements.length > 0 && Object.assign(elements.at(-1), { text }));
  parser.write(await zip.file(part).async('string')).close();
  return elements;
}

/** The workbook's own part, and the filter of each sheet as that sheet states it. */
async function partsOf(path) {
  const zip = await JSZip.loadAsync(readFileSync(path));
  const workbook = await elementsOf(zip, 'xl/workbook.xml');
  const relations = await elementsOf(zip, 'xl/_rels/workbook.xml.rels');
  const filters = [];
  for (const [index, sheet] of workbook.filter(({ tag }) => tag === 'sheet').entries()) {
    const { Target } = relations.find(({ Id }) => Id === sheet['r:id']);
    const filter = (await elementsOf(zip, `xl/${Target}`)).find(({ tag }) => tag === 'autoFilter');
    if (filter) filters.push([String(index), '1', `'${sheet.name}'!${filter.ref}`]);
  }
  const named = (name) =>
    workbook.filter((each) => each.name === name).map((each) => [each.localSheetId, each.hidden, each.text]);
  return { tags: workbook.map(({ tag }) => tag).join(' '), filters, named };
}

beforeAll(async () => {
  run = await closeBook(BOOK, { config: `${SIMPLE_CONFIG}packs: [naic, ojk]` });
});

test('every workbook has a window, and a hidden name for each of its filters', async () => {
  const cwd = workspace({ 'config/close.yaml': SIMPLE_CONFIG, 'book.csv': BOOK });
  await reserves(['explain', 1, '--period', '2025-12', '--portfolio', 'book.csv', '--xlsx', 'one.xlsx'], { cwd });
  const paths = [...['reserve-report.xlsx', 'naic-pack.xlsx', 'ojk-pack.xlsx'].map(run.path), join(cwd, 'one.xlsx')];
  const workbooks = await Promise.all(paths.map(partsOf));
  expect(workbooks[0].filters.length).toBeGreaterThan(4);
  for (const { tags, filters, named } of workbooks) {
    expect(tags).toContain('workbookPr bookViews workbookView sheets');
    const names = named('_xlnm._FilterDatabase');
    expect(names.map(([sheet, hidden, range]) => [sheet, hidden, range.replaceAll('$', '')])).toEqual(filters);
    for (const [, , range] of names) expect(range).toMatch(/!\$A\$\d+:\$[A-Z]+\$\d+$/);
  }
});

test('each sheet of a split listing names its own range', async () => {
  const valued = {
    policiesFile: run.path('policies.csv'),
    manifest: run.manifest,
    assumptions: { decimals: {} },
    summary: { extras: [] },
    settings: { report: { detail_limit: 'all' } },
  };
  const path = join(workspace(), 'split.xlsx');
  await writeWorkbook(policySheets(new Report(valued, 'en'), 6), path, '');
  expect((await partsOf(path)).named('_xlnm._FilterDatabase')).toEqual([
    ['0', '1', "'Policies'!$A$4:$M$6"],
    ['1', '1', "'Policies 2'!$A$4:$M$5"],
  ]);
});

test("an apostrophe in a sheet's name is doubled in every name that refers to it", async () => {
  const sheets = ['Plain', `Owner's "A&B" <1>`].map((name) => new Sheet(name));
  for (const sheet of sheets) sheet.add({ value: 1 });
  Object.assign(sheets[1], { filter: 'A1:AB10', frozenRow: 1, frozenColumns: 2 }).names.set('first', '$A$1');
  const path = join(workspace(), 'names.xlsx');
  await writeWorkbook(sheets, path, '');
  const { named } = await partsOf(path);
  const sheet = `'Owner''s "A&B" <1>'`;
  expect(named('_xlnm._FilterDatabase')).toEqual([['1', '1', `${sheet}!$A$1:$AB$10`]]);
  expect(named('_xlnm.Print_Titles')).toEqual([['1', undefined, `${sheet}!$A:$B,${sheet}!$1:$1`]]);
  expect(named('first')).toEqual([[undefined, undefined, `${sheet}!$A$1`]]);
});
