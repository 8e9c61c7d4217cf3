import { expect, test } from 'vitest';
import { HEADER } from '../support/books.js';
import { read } from '../support/reading.js';
import { rawWorkbook, workbookOf } from '../support/xlsx.js';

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
])('%s with no value is rejected, not taken as blank', async (column, cell) => {
  expect((await read(await rawWorkbook(changed(column, cell)))).rejects).toMatchObject([
    { code: 'error_cell', column, row: 2 },
  ]);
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
