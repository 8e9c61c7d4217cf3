import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { beforeAll, describe, expect, test } from 'vitest';
import { closeExpected, company } from '../ifrs17/books.js';
import { closeBook, HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { close, ROOT, reserves, workspace } from '../support/cli.js';
import { readWorkbook } from '../support/libreoffice.js';
import { tooSmallToRead } from '../support/printing.js';
import { skipUnlessInstalled, VALIDATOR } from './installed-programs.js';

const WORKBOOKS = ['reserve-report.xlsx', 'naic-pack.xlsx', 'ojk-pack.xlsx'];
const example = (name) => readFileSync(join(ROOT, 'config', name), 'utf8');
const partsOf = (path) => JSZip.loadAsync(readFileSync(path));

/** exceljs writes a font's size after its name, and the SDK wants it before. */
function isFontOrder({ id, path, xPath, description }) {
  return (
    id === 'Sch_UnexpectedElementContentExpectingComplex' &&
    path === '/xl/styles.xml' &&
    /^\/x:styleSheet\[1\]\/x:fonts\[1\]\/x:font\[\d+\]$/.test(xPath) &&
    /unexpected child element '[^']*:sz'/.test(description)
  );
}

async function errorsIn(path) {
  const { stdout, stderr } = await reserves([path], { bin: join(ROOT, VALIDATOR) });
  if (!stdout) throw new Error(`The validator did not run: ${stderr}`);
  return JSON.parse(stdout).errors.filter((error) => !isFontOrder(error));
}

/** What the SDK refuses, and each sheet that would be printed too small to read. */
const faultsIn = async (path) => [...(await errorsIn(path)), ...tooSmallToRead(await readWorkbook(path))];

async function wholeBook(language) {
  const cwd = workspace({
    'config/close.yaml': example('whole-book.yaml').replace(
      'language: en',
      `language: ${language}${language === 'id' ? '\nreport: { unit: millions }' : ''}`,
    ),
    'config/whole-book.csv': example('whole-book.csv'),
    'config/spot-curve.csv': example('spot-curve.csv'),
  });
  const first = await close(['--local'], { cwd, period: '2024' });
  return { cwd, first, second: await close(['--local'], { cwd, period: '2025' }) };
}

describe.skipIf(skipUnlessInstalled(VALIDATOR))('the Open XML SDK', () => {
  const books = {};
  beforeAll(async () => {
    for (const language of ['en', 'id']) books[language] = await wholeBook(language);
  });

  test.each(['en', 'id'])('accepts the report in %s, with its movement and charts', async (language) => {
    const path = books[language].second.path(WORKBOOKS[0]);
    expect((await partsOf(path)).file(/charts\/chart\d+\.xml$/)).toHaveLength(4);
    expect(await faultsIn(path)).toEqual([]);
  });

  test.each(WORKBOOKS.slice(1))('accepts %s, with and without a previous run', async (name) => {
    for (const run of [books.en.first, books.en.second]) expect(await faultsIn(run.path(name))).toEqual([]);
  });

  test.each([
    [
      'rejects, odd text and a very long amount',
      ['"<a&\u0001\'>",LIFE,2010-03-15,M,35,999999999999999999,,20,12', '2,=1+1,2020-01-31,F,30,1000,20,,1'],
      3,
    ],
    ['nothing in force', ['1,ENDOW,2000-01-31,F,30,1000,20,,1'], 0],
  ])('accepts the workbooks of a book with %s', async (_, rows, code) => {
    const config = `company: A & B's <"Life">\n${SIMPLE_CONFIG}packs: [naic, ojk]`;
    const run = await closeBook([HEADER, ...rows].join('\n'), { config });
    expect(run.code).toBe(code);
    for (const name of WORKBOOKS) expect(await faultsIn(run.path(name)), name).toEqual([]);
  });

  test('accepts the IFRS 17 pack, with its chart', async () => {
    const folder = company();
    for (const period of ['2025-12', '2026-01']) {
      const run = await closeExpected(folder, period, [{}, { issue_date: '2026-01-09' }]);
      expect(await faultsIn(run.path('ifrs17-pack.xlsx')), period).toEqual([]);
    }
  });

  test("accepts the template's workbooks, with their triangles and technical reserves", async () => {
    const cwd = workspace();
    const { stdout } = await reserves(['init', '--template', 'indonesia'], { cwd });
    for (const [, period] of stdout.matchAll(/reserves run --period (\S+)$/gm)) {
      const run = await close(['--local'], { cwd, period });
      for (const name of ['reserve-report.xlsx', 'ojk-pack.xlsx'])
        expect(await faultsIn(run.path(name)), name).toEqual([]);
    }
  });

  test.each([
    ['net premium', 'LEGACY'],
    ['gross premium', 'TAHAPAN'],
    ['unearned premium', 'HEALTH'],
  ])('accepts the explanation of a %s reserve', async (_, product) => {
    const { cwd, second } = books.en;
    const { policy_id } = second.csv('policies.csv').find((row) => row.product === product);
    const args = ['explain', policy_id, '--period', '2025', '--xlsx', `${product}.xlsx`];
    expect(await reserves(args, { cwd })).toMatchObject({ code: 0 });
    expect(await faultsIn(join(cwd, `${product}.xlsx`))).toEqual([]);
  });

  test.each([
    ['xl/workbook.xml', 'hidden="1"', 'hidden="perhaps"'],
    ['xl/worksheets/sheet2.xml', '<sheetData>', '<autoFilter ref="A1:A2"/><sheetData>'],
    ['xl/charts/chart1.xml', '<c:plotArea>', '<c:plotArea><c:unknown/>'],
    ['xl/styles.xml', '<font>', '<font><unknown/>'],
  ])('finds a fault that is put into %s', async (part, good, bad) => {
    const zip = await partsOf(books.en.second.path(WORKBOOKS[0]));
    zip.file(part, (await zip.file(part).async('string')).replace(good, bad), { createFolders: false });
    const path = join(workspace(), 'faulty.xlsx');
    writeFileSync(path, await zip.generateAsync({ type: 'nodebuffer' }));
    expect(await errorsIn(path)).toContainEqual(expect.objectContaining({ path: `/${part}` }));
  });
});
