import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parsePeriod } from '../../src/calendar/period.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { withPortfolio } from '../../src/configuration/configured-portfolio.js';
import { withCurves } from '../../src/configuration/curves.js';
import { crc32, plainCrc32 } from '../../src/files/workbook/crc32.js';
import { openWorkbook } from '../../src/files/workbook/workbook.js';
import { HEADER } from '../support/books.js';
import { fixture, workspace } from '../support/cli.js';
import { read } from '../support/reading.js';
import { workbookParts, zipOf } from '../support/xlsx.js';

const ROW = 'P1,ENDOW,2009-10-18,F,35,42000000,20,18,12';
const PARTS = workbookParts([HEADER.split(','), ROW.split(',').with(2, '<c s="1"><v>40104</v></c>')]);
const clean = async () => (await read(`${HEADER}\n${ROW}`)).text;

const caseFile = (name, file) => fixture('cases/reading', name, file);
const readCase = (name) =>
  read(readFileSync(caseFile(name, 'portfolio.xlsx')), '', {
    config: readFileSync(caseFile(name, 'close.yaml'), 'utf8').replace(/^portfolio:.*/, ''),
  });

async function rowsOf(path, uncorrected) {
  const workbook = await openWorkbook(path, uncorrected);
  const rows = [];
  for await (const batch of workbook.rows(workbook.sheets[0].name)) rows.push(...batch.map(({ cells }) => cells));
  workbook.close();
  return rows;
}

/** Replaces text in the names of the parts and in their XML. */
const replaced = (from, to) =>
  Object.fromEntries(Object.entries(PARTS).map((part) => part.map((text) => text.replaceAll(from, to))));
const edited = (name, from, to) => ({ ...PARTS, [name]: PARTS[name].replace(from, to) });
const spoiled = (zip, from, to) => Buffer.from(zip.toString('latin1').replace(from, to), 'latin1');

test.each(['xlsx-renamed-part', 'xlsx-value-and-inline-text'])('%s', async (name) => {
  expect((await readCase(name)).policies).toMatchObject([{ policy_id: 'P1', sum_assured: '42000000.00' }]);
});

test('xlsx-damaged', () => expect(readCase('xlsx-damaged')).rejects.toThrow(/damaged.*sheet1\.xml fails its CRC/));

test('for a stored run, the mistakes of the first rules are made again', async () => {
  const [, joined] = await rowsOf(caseFile('xlsx-value-and-inline-text', 'portfolio.xlsx'), true);
  expect(joined[5]).toBe('4200000042000000');
  expect((await rowsOf(caseFile('xlsx-damaged', 'portfolio.xlsx'), true))[1][0]).toBe('P0');
});

test.each([crc32, plainCrc32])('the published check value of CRC-32, in two steps', (crc) => {
  expect(crc(Buffer.from('6789'), crc(Buffer.from('12345'), 0))).toBe(0xcbf43926);
});

test('damage is found in a part that is never read', async () => {
  const zip = await zipOf({ ...PARTS, 'docProps/app.xml': '<Company>Jiwa</Company>' }, 'STORE');
  await expect(read(spoiled(zip, 'Jiwa', 'Jawa'))).rejects.toThrow(/app\.xml fails its CRC/);
});

test('damage to a heading is named as damage, though the sheet is not read to its end', async () => {
  const rows = [HEADER.split(','), ...Array.from({ length: 500 }, () => ROW.split(','))];
  const zip = await zipOf(workbookParts(rows), 'STORE');
  await expect(read(spoiled(zip, '<t>policy_id', '<u>policy_id'))).rejects.toThrow(/one\.xml fails its CRC/);
});

test.each([
  ['table', 'table: rates.xlsx, interest: 5%, method: net_level', ['age', 'qx']],
  ['curve', 'table: tmi-2019, interest: { curve: rates.xlsx }, method: gross_premium', ['term', 'spot']],
])('a %s in a workbook is checked too', async (_, basis, headings) => {
  const rows = Array.from({ length: 100 }, (_, age) => [`${age}`, `0.0${age + 100}`]);
  const zip = await zipOf(workbookParts([headings, ...rows]), 'STORE');
  const folder = workspace({
    'close.yaml': `bases: { b: { ${basis} } }\nproducts: { P: { benefit: term, basis: b } }`,
    'rates.xlsx': spoiled(zip, '0.0135', '0.0136'),
  });
  const opening = loadConfiguration(join(folder, 'close.yaml')).then((loaded) => withPortfolio(loaded, {}, () => {}));
  await expect(opening).rejects.toThrow(/fails its CRC/);
});

test('a curve formatted as per cent, under a heading that says so, is not divided again', async () => {
  const rows = [['term', 'spot (%)'], ...['1', '5'].map((term) => [term, '<c s="3"><v>0.06125</v></c>'])];
  const folder = workspace({
    'close.yaml':
      'bases: { b: { table: tmi-2019, interest: { curve: c.xlsx }, method: gross_premium } }\nproducts: { P: { benefit: term, basis: b } }',
    'c.xlsx': await zipOf(workbookParts(rows, { format: '0.00%' })),
  });
  const { assumptions } = await withCurves(await loadConfiguration(join(folder, 'close.yaml')), parsePeriod('2025'));
  expect([assumptions.bases[0].curve[0], assumptions.warnings]).toEqual([[1, 0.06125], []]);
});

const utf16 = (text) => Buffer.from(`\ufeff<?xml version="1.0" encoding="utf-16"?>${text}`, 'utf16le');
const TWICE =
  '<mc:AlternateContent><mc:Choice><xf numFmtId="0"/></mc:Choice><mc:Fallback><xf numFmtId="0"/></mc:Fallback></mc:AlternateContent>';

test.each([
  [
    'a space in the name of its main part',
    {
      ...replaced('workbook.xml', 'Buku 1.xml'),
      '_rels/.rels': PARTS['_rels/.rels'].replace('workbook', 'Buku%201'),
    },
  ],
  ['backslashes', replaced('xl/', 'xl\\')],
  ['a target in another case', edited('xl/_rels/workbook.xml.rels', '/xl/one.xml', '../XL/One.xml')],
  ['strict OOXML', replaced('schemas.openxmlformats.org/officeDocument/2006', 'purl.oclc.org/ooxml/officeDocument')],
  ['a prefix on every element', edited('xl/one.xml', /<(\/?)/g, '<$1x:')],
  ['XML that is indented', edited('xl/one.xml', /(<v>|<\/v>|<\/?c\b|<\/?is>)/g, '\n  $1')],
  ['UTF-16', { ...PARTS, 'xl/one.xml': utf16(PARTS['xl/one.xml']) }],
  [
    'a style with a fallback',
    {
      ...edited('xl/styles.xml', '<cellXfs><xf numFmtId="0"/>', `<cellXfs>${TWICE}`),
      'xl/one.xml': PARTS['xl/one.xml'].replace(/<c t="inlineStr"><is><t>35.*?<\/c>/, '<c s="2"><v>35</v></c>'),
    },
  ],
])('a package with %s', async (_, parts) => {
  expect((await read(await zipOf(parts))).text).toBe(await clean());
});

test.each([
  [
    'a sheet that is lost',
    edited('xl/workbook.xml', '<x:sheet ', '<x:sheet name="Dec" r:id="r9"/>$&'),
    /"Dec" is miss/,
  ],
  ['a part twice over', { ...PARTS, 'xl/ONE.xml': PARTS['xl/one.xml'].replace('35', '53') }, /two different/],
  ['cells outside any row', edited('xl/one.xml', '</sheetData>', '<c r="Z3"><v>1</v></c>$&'), /in no row/],
  ['a binary main part', replaced('workbook.xml', 'workbook.bin'), /\.xlsb, not an \.xlsx/],
  ['a Word document', { ...PARTS, 'xl/workbook.xml': '<w:document/>' }, /not an \.xlsx workbook/],
])('a package with %s is refused', async (_, parts, message) => {
  await expect(read(await zipOf(parts))).rejects.toThrow(message);
});

test('a gzip file may be several members and then padding, but none may be lost', async () => {
  const [first, second] = [`${HEADER}\n`, ROW].map((text) => gzipSync(text));
  expect((await read(Buffer.concat([first, second, Buffer.alloc(200_000)]))).text).toBe(await clean());
  await expect(read(Buffer.concat([first, second, Buffer.from(second).fill(0, 0, 4)]))).rejects.toThrow(
    /gzip file is damaged/,
  );
});
