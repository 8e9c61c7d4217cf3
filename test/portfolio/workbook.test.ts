import { expect, test } from 'vitest';
import { HEADER } from '../support/books.js';
import { read } from '../support/reading.js';
import { cellsXml, rawWorkbook, workbookOf, workbookParts, zipOf } from '../support/xlsx.js';

const NAMES = HEADER.split(',');
const ROW = ['000007', 'ENDOW', '2009-10-18', 'F', '35', '42000000', '20', '18', '12'];
const changed = (column, cell) => [NAMES, ROW.with(NAMES.indexOf(column), cell)];
const clean = async () => (await read(`${NAMES}\n${ROW}`)).text;

test.each([
  ['a real date with a time', 'issue_date', '<c s="1"><v>40104.75</v></c>', {}],
  ['a serial with no date format', 'issue_date', '<c><v>40104</v></c>', {}],
  ['an ISO date cell', 'issue_date', '<c t="d"><v>2009-10-18T00:00:00Z</v></c>', {}],
  ["a formula's date", 'issue_date', '<c s="1"><f>DATE(2009,10,18)</f><v>40104</v></c>', {}],
  ['date1904="true"', 'issue_date', '<c s="1"><v>38642</v></c>', { properties: 'date1904="true"' }],
  ['binary noise', 'sum_assured', '<c><v>41999999.999999993</v></c>', {}],
  ['an id padded by its format', 'policy_id', '<c s="2"><v>7</v></c>', {}],
  ["a formula's text", 'product', '<c t="str"><f>A1</f><v>ENDOW</v></c>', {}],
  ['inline rich text', 'product', '<c t="inlineStr"><is><r><t>EN</t></r><r><t>DOW</t></r></is></c>', {}],
  [
    'shared rich text',
    'product',
    '<c t="s"><v>0</v></c>',
    { strings: '<si><r><t>EN</t></r><r><t>DOW</t></r><rPh><t>x</t></rPh></si>' },
  ],
  ['date1904="True"', 'issue_date', '<c s="1"><v>38642</v></c>', { properties: 'date1904="True"' }],
  ['an ISO midnight with binary noise', 'issue_date', '<c t="d"><v>2009-10-17T23:59:59.99999979</v></c>', {}],
  ['a serial in an ISO date cell', 'issue_date', '<c t="d" s="1"><v>40104</v></c>', {}],
  ['a number beside its inline text', 'sum_assured', '<c><v>42000000</v><is><t>42,000,000</t></is></c>', {}],
  ['an old value beside inline text', 'term', '<c t="inlineStr"><v>1</v><is><t>20</t></is></c>', {}],
  ['inline text in a value', 'product', '<c t="inlineStr"><v>ENDOW</v></c>', {}],
  ['inline text with no type', 'product', '<c><is><t>ENDOW</t><rPh><t>x</t></rPh></is></c>', {}],
  ['an escaped line end', 'product', 'ENDOW_x000D_', {}],
  ['an amount shown in thousands', 'sum_assured', '<c s="3"><v>4.2E7</v></c>', { format: '"Rp"#,##0,' }],
  ['a term shown in years', 'term', '<c s="3"><v>20</v></c>', { format: '0 "years"' }],
])('%s', async (_, column, cell, options) => {
  expect((await read(await rawWorkbook(changed(column, cell), options))).text).toBe(await clean());
});

test('a real number with three decimals is not thousands', async () => {
  const { policies } = await read(await rawWorkbook(changed('sum_assured', '<c><v>250.125</v></c>')));
  expect(policies[0].sum_assured).toBe('250.13');
});

test.each([
  ['premium_term', '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>'],
  ['frequency', '<c><f>A1</f></c>'],
  ['premium_term', '<c t="str"><f>A1</f></c>'],
  ['premium_term', '<c t="e"/>'],
  ['sum_assured', '<c><v>0x10</v></c>'],
])('%s with no value is rejected, not taken as blank', async (column, cell) => {
  expect((await read(await rawWorkbook(changed(column, cell)))).rejects).toMatchObject([
    { code: 'error_cell', column, row: 2 },
  ]);
});

test('a value of spaces is blank, and not 0 or the first shared text', async () => {
  for (const cell of ['<c><v> </v></c>', '<c t="s"><v> </v></c>']) {
    const { rejects } = await read(await rawWorkbook(changed('issue_age', cell), { strings: '<si><t>50</t></si>' }));
    expect(rejects).toMatchObject([{ code: 'missing_value' }]);
  }
});

test('formulas that a library left at 0 are rejected, and a calculated 0 is kept', async () => {
  const book = (term) => [...changed('issue_age', '<c><f>A1</f><v>0.0</v></c>'), ROW.with(0, '8').with(6, term)];
  const options = { calculation: 'fullCalcOnLoad="1"' };
  expect((await read(await rawWorkbook(book('20'), options))).rejects).toMatchObject([{ code: 'error_cell' }]);
  expect((await read(await rawWorkbook(book('<c><f>A1</f><v>20</v></c>'), options))).counts.valued).toBe(2);
  expect((await read(await rawWorkbook(book('20')))).counts.valued).toBe(2);
  const parts = workbookParts(book('20'));
  parts['xl/workbook.xml'] = parts['xl/workbook.xml'].replace(/<x:calcPr.*?>/, '');
  expect((await read(await zipOf(parts))).rejects).toMatchObject([{ code: 'error_cell' }]);
});

test.each([
  ['0%', '0.05'],
  ['0"%"', '5'],
  [String.raw`0.0\%`, '5'],
])('5 per cent in the format %s', async (format, value) => {
  const names = [...NAMES, 'extra_mortality'];
  const file = await rawWorkbook([names, [...ROW, `<c s="3"><v>${value}</v></c>`]], { format });
  expect((await read(file)).text).toBe((await read(`${names}\n${ROW},0.05`)).text);
});

test('a term shown as "36 bulan" is read as that text is, and not as 36 years', async () => {
  const shown = await read(await rawWorkbook(changed('term', '<c s="3"><v>36</v></c>'), { format: '0 "bulan"' }));
  expect(shown.counts).toEqual((await read(changed('term', '36 bulan').join('\n'))).counts);
  expect(shown.counts.valued).toBe(0);
});

test.each(['1', 'true'])('the boolean %s is TRUE', async (value) => {
  const file = await rawWorkbook([
    [...NAMES, 'status'],
    [...ROW, `<c t="b"><v>${value}</v></c>`],
  ]);
  expect((await read(file, "values: { status: { 'TRUE': in_force, 'FALSE': lapsed } }")).counts.valued).toBe(1);
});

test('an ISO date with a time in UTC gets the warning that it may be a day off', async () => {
  const file = await rawWorkbook(changed('issue_date', '<c t="d"><v>2009-10-17T17:00:00.000Z</v></c>'));
  expect((await read(file)).warnings).toEqual([expect.stringContaining('time in UTC')]);
});

test.each([
  ['a filter', '<row hidden="1">', '', [/hidden or filtered out \(1, first row 2\)/]],
  ["Excel's last row", '<row r="1048576">', '', [/Rows may be missing/]],
  ['manual calculation', '<row>', 'calcMode="manual" calcOnSave="0"', [/old results/]],
  ['nothing but an empty hidden row', '<row hidden="1"/><row hidden="false">', 'calcMode="manual"', []],
])('the warnings of a sheet with %s', async (_, start, calculation, expected) => {
  const row = `${start}${cellsXml(ROW.with(6, '<c><f>A1</f><v>20</v></c>'))}</row>`;
  const { warnings } = await read(await rawWorkbook([NAMES, row], { calculation }), '', { chunkBytes: 1e6 });
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test('a merged block that starts in an ignored column is refused too', async () => {
  const rows = [['note', ...NAMES.toReversed()], ...['7', '8'].map((id) => ['x', ...ROW.with(0, id).toReversed()])];
  const afterData = '<mergeCells><mergeCell ref="A2:B3"/></mergeCells>';
  await expect(read(await rawWorkbook(rows, { afterData }))).rejects.toThrow(/A2:B3 are merged/);
});

test('multi-byte text survives the edges of buffers', async () => {
  const ids = Array.from({ length: 3000 }, (_, id) => `${'保é'.repeat(20)}${id}`);
  const { policies } = await read(await rawWorkbook([NAMES, ...ids.map((id) => ROW.with(0, id))]), '', {
    chunkBytes: 1e6,
  });
  expect(policies.map((row) => row.policy_id)).toEqual(ids);
});

test('two sheets that could each be the portfolio need the sheet setting', async () => {
  const file = await workbookOf({ Nov: changed('term', '25'), Dec: [NAMES, ROW] });
  await expect(read(file)).rejects.toThrow(/"Nov", "Dec".*portfolio\.sheet/);
  expect((await read(file, 'sheet: Dec')).text).toBe(await clean());
});

test('cells merged down the data are refused, since the rows below would look blank', async () => {
  const file = await workbookOf({ Data: [NAMES, ROW, ROW.with(0, '8')] }, (sheet) => sheet.mergeCells('I2:I3'));
  await expect(read(file)).rejects.toThrow(/I2:I3 are merged/);
});

test.each([
  [
    'an entity',
    () => rawWorkbook(changed('product', '&a;'), { prologue: '<!DOCTYPE x [<!ENTITY a "ENDOW">]>' }),
    /DOCTYPE/,
  ],
  ['a part that unpacks too far', () => rawWorkbook([NAMES], { strings: ' '.repeat(70 << 20) }), /past the limit/],
  ['a vast cell', () => rawWorkbook(changed('product', 'x'.repeat(3 << 20))), /longer than the limit/],
  ['half a file', async () => (await rawWorkbook([NAMES, ROW])).subarray(0, 600), /damaged or incomplete/],
])('a workbook with %s is refused', async (_, file, message) => {
  await expect(read(await file())).rejects.toThrow(message);
});
