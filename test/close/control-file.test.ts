import { join } from 'node:path';
import { expect, test } from 'vitest';
import { controlFindings } from '../../src/close/review/control-findings.js';
import { PORTFOLIO } from '../../src/portfolio/portfolio-kind.js';
import { workspace } from '../support/cli.js';
import { workbookOf } from '../support/xlsx.js';

const group = (outcome, currency, rows, sum_assured, code = '') => ({ outcome, code, currency, rows, sum_assured });
// 1,200 rows in rupiah, of which 200 are excluded, and 34 in dollars.
const ROWS = [
  group('read', 'IDR', 1200, '2500000.50'),
  group('excluded', 'IDR', 200, '5.00'),
  group('read', 'USD', 34, '700.00'),
];

async function findingsOf(content, { rows = ROWS, amountUnits = {} } = {}) {
  const path = join(workspace({ control: await content }), 'control');
  return (await controlFindings(path, { kind: PORTFOLIO, rows, layout: { amountUnits } })).map(({ text }) => text);
}

test.each([
  ['a table', 'rows,sum_assured\n1234,2500700.50\n'],
  ['a table as Indonesian Excel saves it', '\ufeffJumlah Polis;Uang Pertanggungan\r\n1.234;Rp 2.500.700,50\r\n'],
  [
    'a table by currency, with other columns',
    'file|Currency|Record Count|Total Sum Assured\nx|IDR|1200|2500000.5\nx|usd|34|700',
  ],
  ['names and values', 'FILE=inforce.csv\r\nROW_COUNT=0001234\r\nSUM_ASSURED=2,500,700.50\r\n'],
  ['YAML', 'rows: 1234\nsum_assured: "2500700.50"\n'],
  ['JSON', '{ "rows": 1234, "sum_assured": 2500700.50 }'],
  ['a count as pandas writes it', 'rows,sum_assured\n1234.0,2500700.5\n'],
  ['two columns', 'rows,1234\nsum_assured,2500700.50\n'],
  ['UTF-16, as PowerShell writes it', Buffer.from('\ufeffrows=1234\r\nsum_assured=2500700.50\r\n', 'utf16le')],
  ['a workbook', workbookOf({ Control: [['Control totals'], ['Rows', 'Sum assured'], [1234, 2500700.5]] })],
])('%s agrees', async (_, content) => {
  expect(await findingsOf(content)).toEqual([]);
});

test.each([
  ['rows=1233\nsum_assured=2500700.50', 'It counts 1,233 rows, and the extract has 1,234.'],
  ['rows=1234\nsum_assured=2500700.51', 'a sum assured of 2500700.51, and the extract adds up to 2,500,700.5.'],
  ['currency,rows,sum_assured\nIDR,1200,2500000.50', 'Rows in currencies that it does not list: 34.'],
  [
    'currency,rows,sum_assured\nIDR,1200,2500000.50\nUSD,34,700\nSGD,1,5',
    'It counts 1 rows in SGD, and the extract has 0.',
  ],
])('%j disagrees', async (content, words) => {
  expect(await findingsOf(content)).toEqual([expect.stringContaining(words)]);
});

test("the sum is in the extract's unit, and a rejected total row is no row", async () => {
  const rows = [...ROWS, group('read', '', 1, '0'), group('rejected', '', 1, '0', 'total_mismatch')];
  expect(await findingsOf('rows=1234\nsum_assured=2500.7005', { rows, amountUnits: { sum_assured: 1000 } })).toEqual(
    [],
  );
});

test.each([
  ['', 'It states no rows'],
  ['rows=1234\nsum=5', 'It states no sum_assured'],
  ['rows=12.5\nsum_assured=5', '"12.5" is not a count'],
  ['rows=1\nsum_assured=n/a', '"n/a" is not an amount'],
  ['rows=1\nrecords=2\nsum_assured=5', 'states rows 2 times'],
  ['rows,sum_assured\n1234,2,500,700', 'too many values'],
  ['rows,sum_assured\n', 'no figures'],
  ['rows,sum_assured\n1,5\n2,6', 'a currency of its own'],
])('%j is refused', async (content, words) => {
  await expect(findingsOf(content)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(words),
  });
});
