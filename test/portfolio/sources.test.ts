import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { closeBook, HEADER } from '../support/books.js';
import { fixture, readCsv, reserves, workspace } from '../support/cli.js';
import { convert } from '../support/libreoffice.js';
import { skipWithout } from '../support/programs.js';
import { read } from '../support/reading.js';
import { workbookOf } from '../support/xlsx.js';

const PATH = fixture('published/portfolio.csv');
const CSV = readFileSync(PATH, 'utf8');
const PUBLISHED = { config: readFileSync(fixture('published/close.yaml'), 'utf8'), period: '2012-12' };
const TITLED = `Données – PT Contoh\n\n${CSV}`;
const ROWS = readCsv(PATH);

const INDONESIAN = [
  'PT Asuransi Contoh',
  'Data polis per 31 Desember 2012',
  '',
  'No. Polis;Kode Produk;Tgl Masuk;Jenis Kelamin;Umur (Thn);Jenis Kelamin 2;Usia Masuk 2;Uang Pertanggungan;Masa Asuransi;Masa Pembayaran Premi;Cara Bayar;;',
  ...ROWS.map((row) =>
    Object.values({
      ...row,
      issue_date: row.issue_date.split('-').reverse().join('/'),
      sex: { M: 'L', F: 'P' }[row.sex],
      sex2: row.sex2 && 'P',
      sum_assured: `Rp ${Number(row.sum_assured).toLocaleString('id-ID')},00`,
      frequency: row.frequency.replace('annual', 'Tahunan'),
    }).join(';'),
  ).map((line) => `${line};;\r\n;;;;`),
  `Jumlah;;;;;;;${ROWS.reduce((sum, row) => sum + Number(row.sum_assured), 0).toLocaleString('id-ID')};;;;;`,
].join('\r\n');

const cells = (row, at) =>
  Object.entries(row).map(([column, text]) => {
    if (column === 'issue_date') return at % 2 ? new Date(text) : text;
    return /^\d+$/.test(text) ? { formula: `${text}*1`, result: Number(text) } : text || null;
  });
const SHEET = [['In force'], [], Object.keys(ROWS[0]), ...ROWS.map(cells)];
const merged = (sheet) => sheet.mergeCells('A1:F1');

const FORMS = {
  semicolons: () => CSV.replaceAll(',', ';'),
  tabs: () => CSV.replaceAll(',', '\t'),
  pipes: () => CSV.replaceAll(',', '|'),
  'a sep= line': () => `sep=;\n${CSV.replaceAll(',', ';')}`,
  'a byte-order mark and CRLF': () => `\ufeff${CSV.replaceAll('\n', '\r\n')}`,
  'CR alone': () => CSV.replaceAll('\n', '\r'),
  'every field quoted': () => CSV.replace(/[^,\n]+/g, '"$&"'),
  'UTF-16 LE': () => Buffer.from(`\ufeff${TITLED}`, 'utf16le'),
  'UTF-16 BE without a mark': () => Buffer.from(TITLED, 'utf16le').swap16(),
  'Windows-1252': () => Buffer.from(TITLED.replace('–', '\x96'), 'latin1'),
  gzip: () => gzipSync(CSV),
  'an Indonesian export': () => INDONESIAN,
  'a workbook with a cover sheet': () => workbookOf({ Cover: [['Notes']], Data: SHEET }, merged),
  'a 1904 workbook': () => workbookOf({ Data: SHEET }, (_, workbook) => (workbook.properties.date1904 = true)),
};

describe('the published portfolio', () => {
  test.each(Object.keys(FORMS))('saved with %s gives the same policies', async (form) => {
    const [clean, saved] = [await read(CSV, '', PUBLISHED), await read(await FORMS[form](), '', PUBLISHED)];
    expect(saved.counts).toEqual({ read: 20, valued: 20, excluded: 0, rejected: 0 });
    expect(saved.text).toBe(clean.text);
  });

  test.skipIf(skipWithout('soffice'))(
    'saved by LibreOffice gives the same policies, and as .xls is refused',
    async () => {
      const [[xlsx], [xls]] = [await convert([PATH], 'xlsx'), await convert([PATH], 'xls')];
      expect((await read(readFileSync(xlsx), '', PUBLISHED)).text).toBe((await read(CSV, '', PUBLISHED)).text);
      await expect(read(readFileSync(xls))).rejects.toThrow(/old \.xls.*encrypted.*Save it as \.xlsx/);
    },
  );

  test('check shows how it was understood, and the manifest records the same', async () => {
    const cwd = workspace({ 'config/close.yaml': PUBLISHED.config, 'book.csv': INDONESIAN });
    const check = (...flags) =>
      reserves(['check', '--period', '2012-12', '--portfolio', 'book.csv', ...flags], { cwd });
    const { code, stdout } = await check();
    expect(code).toBe(0);
    expect(stdout).toMatch(/issue_date +Tgl Masuk +18\/10\/2009 → 2009-10-18; day first/);
    expect(stdout).toContain('20 to value');
    const { manifest } = await closeBook(INDONESIAN, PUBLISHED);
    expect(manifest.reading).toEqual(JSON.parse((await check('--json')).stdout).reading);
    expect(manifest.totals).toEqual((await closeBook(CSV, PUBLISHED)).manifest.totals);
  });
});

describe('limits', () => {
  const row = (id) => `${id},TERM,2020-01-01,M,30,1000,20,,\n`;

  test('an unclosed quote costs one row', async () => {
    const rows = Array.from({ length: 6000 }, (_, id) => row(id === 3 ? '"3' : id));
    const { counts, rejects } = await read(`${HEADER}\n${rows.join('')}`, '', { chunkBytes: 4096 });
    expect([counts.valued, rejects[0].row, rejects[0].code]).toEqual([5999, 5, 'unclosed_quote']);
  });

  test('a field past the limit costs one row', async () => {
    expect((await read(`${HEADER}\n${row(1)}${row('x'.repeat(140_000))}`)).rejects).toMatchObject([
      { code: 'field_too_long' },
    ]);
  });

  test.each([
    ['a row without an end', () => `${HEADER}\n${row(1)}${'x'.repeat(3_000_000)}`, /Row 3 is longer than the limit/],
    ['too many columns', () => `${HEADER}${',x'.repeat(3000)}\n${row(1)}`, /limit is 2000/],
    ['a gzip bomb', () => gzipSync(Buffer.alloc(70 << 20, 'a')), /unpacks to over/],
    ['half a gzip file', () => gzipSync(CSV).subarray(0, 200), /damaged or incomplete/],
    ['a web page', () => '<html><table></table></html>', /neither delimited text nor a workbook/],
  ])('%s is refused', (_, file, message) => expect(read(file())).rejects.toThrow(message));
});
