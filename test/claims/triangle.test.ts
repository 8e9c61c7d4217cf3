import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chainLadder, develop, sum } from '../../src/actuarial/triangles/chain-ladder.js';
import { mack } from '../../src/actuarial/triangles/mack.js';
import { marginAt, normalQuantile } from '../../src/actuarial/triangles/margin.js';
import { readTriangle } from '../../src/claims/triangle/read-triangle.js';
import { triangleReserve } from '../../src/claims/triangle/triangle-reserve.js';
import { exact } from '../../src/verify/independent/exact.js';
import { developed } from '../../src/verify/independent/triangle.js';
import { INCREMENTS, OWN } from '../support/claims.js';
import { reserves, workspace } from '../support/cli.js';
import { workbookOf } from '../support/xlsx.js';

const text = (rows, separator = ',') => `${rows.map((row) => row.join(separator)).join('\n')}\n`;
const worked = async (content, reading = {}, choices = {}) =>
  triangleReserve(await readTriangle(join(workspace({ triangle: await content }), 'triangle'), reading), choices);

function grid({
  amounts = OWN.amounts,
  origins = OWN.origins,
  ages = [1, 2, 3, 4, 5],
  blank = '',
  cell = (x) => x,
  corner = 'origin',
} = {}) {
  const rows = amounts.map((row, i) => [origins[i], ...ages.map((_, j) => (j < row.length ? cell(row[j]) : blank))]);
  return [[corner, ...ages], ...rows];
}
const long = (development, amounts = OWN.amounts, origins = OWN.origins) =>
  amounts.flatMap((row, i) => row.map((amount, j) => [origins[i], development(i, j), amount]));
const LONG = ['origin', 'development', 'amount'];
const QUARTERS = ['2024Q4', '2025-Q1', 'Q2 2025', 'TW3 2025', '2025 Q4'];
const ROMAN = ['TW IV 2024', 'TW I 2025', 'TW II 2025', 'Triwulan III 2025', 'TW IV 2025'];
const SHORT = ['4Q24', '1Q25', 'Q2-25', '3Q2025', '4Q25'];
const MONTHS = ['2025-08', '2025-09', '2025-10', '2025-11', '2025-12'];
const marked = (thousands, decimal) => (amount) => `${String(amount).replace(/\B(?=\d{3}$)/, thousands)}${decimal}00`;
const INCREMENTAL = { incremental: true };

describe('a triangle of our own gives its worked figures', () => {
  test('for each factor and each origin, with the margin', async () => {
    const result = await worked(text(grid()), {}, { confidence: 0.75 });
    expect(result.factors.map((factor) => Number(factor.toFixed(9)))).toEqual(OWN.factors);
    expect(result.origins.map(({ reserve }) => reserve)).toEqual(OWN.reserves);
    expect(result.origins.map(({ standard_error }) => standard_error)).toEqual(OWN.errors);
    expect(result).toMatchObject({
      latest: '11715.00',
      ultimate: '14374.80',
      margin: OWN.margins['75%'],
      warnings: [],
    });
    expect((await worked(text(grid()), {}, { confidence: 0.995 })).margin).toBe(OWN.margins['99.5%']);
  });

  test.each([
    ['a grid', text(grid())],
    ['short rows', text([['origin', 1, 2, 3, 4, 5], ...OWN.amounts.map((row, i) => [OWN.origins[i], ...row])])],
    ['ages in months, under a blank corner', text(grid({ ages: [12, 24, 36, 48, 60], corner: '' }))],
    ['ages from 0, and numbered origins', text(grid({ ages: [0, 1, 2, 3, 4], origins: [1, 2, 3, 4, 5] }))],
    ['ages in words', text(grid({ ages: ['Dev 1', 'Dev 2', 'Dev 3', 'Dev 4', 'Dev 5'], corner: 'Accident Year' }))],
    ['origins with names of their own', text(grid({ origins: ['A', 'B', 'C', 'D', 'E'] }))],
    ['quarters', text(grid({ origins: QUARTERS }))],
    ['quarters in roman numerals, sorted as text', text([LONG, ...long((_, j) => j, OWN.amounts, ROMAN).sort()])],
    ['short quarters, sorted as text', text([LONG, ...long((_, j) => j, OWN.amounts, SHORT).sort()])],
    [
      'a starred origin and an open last age',
      text(grid({ origins: [2021, 2022, 2023, 2024, '2025*'], ages: [1, 2, 3, 4, '5+'] })),
    ],
    ["R's headings", text(grid({ ages: ['X12', 'X24', 'X36', 'X48', 'X60'] }))],
    ['ages counted from the origin', text(grid({ ages: ['Same month', 'M+1', 'M+2', 'M+3', 'M+4'] }))],
    ['the latest origin first', text([grid()[0], ...grid().slice(1).reverse()])],
    ['zeros past the diagonal', text(grid({ blank: 0 }))],
    ['dashes past the diagonal', text(grid({ blank: '-' }))],
    ["R's NA past the diagonal", text(grid({ blank: 'NA' }))],
    ["pandas's NaN past the diagonal", text(grid({ blank: 'NaN' }))],
    ['quoted thousands', text(grid({ cell: (amount) => `"${marked(',', '.')(amount)}"` }))],
    [
      'Indonesian marks, a title and a total',
      text(
        [
          ['Segitiga klaim'],
          ['', 'Tahun perkembangan'],
          ...grid({ corner: 'Tahun kejadian', cell: (amount) => `Rp ${marked('.', ',')(amount)}` }),
          ['Jumlah', 6460],
        ],
        ';',
      ),
    ],
    [
      'a numbered column before the origins, and a total after the ages',
      text(grid().map((row, i) => [i || 'No', ...row, i ? 9999 : 'Total'])),
    ],
    ['factors under a blank line', text([...grid(), [], ['LDF', 1.75, 1.17, 1.07, 1.02]])],
    [
      'calendar years across the top',
      text([
        ['origin', ...OWN.origins],
        ...OWN.amounts.map((row, i) => [OWN.origins[i], ...new Array(i).fill(''), ...row]),
      ]),
    ],
    ['UTF-16 with tabs', Buffer.from(`\ufeff${text(grid(), '\t').replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['gzip', gzipSync(text(grid()))],
    [
      'a workbook with a sheet of notes',
      workbookOf({
        Notes: [['Prepared by finance']],
        Data: [[], ...grid({ blank: null }).map((row) => [null, ...row])],
      }),
    ],
    [
      'a workbook with dates as origins',
      workbookOf({ Data: grid({ blank: null, origins: MONTHS.map((month) => new Date(month)) }) }),
    ],
    ['rows with ages', text([LONG, ...long((_, j) => j + 1)])],
    ['rows with months, in any order', text([LONG, ...long((_, j) => 12 * j + 12).reverse()])],
    ['rows with calendar years', text([['Accident Year', 'Calendar Year', 'Paid'], ...long((i, j) => 2021 + i + j)])],
    ['rows with calendar months', text([LONG, ...long((i, j) => MONTHS[i + j], OWN.amounts, MONTHS)])],
    [
      'rows with the first and last days of years',
      text([
        ['origin', 'valuation', 'values'],
        ...long(
          (i, j) => `31/12/${2021 + i + j}`,
          OWN.amounts,
          OWN.origins.map((year) => `01/01/${year}`),
        ),
      ]),
    ],
    ['rows with years, valued each December', text([LONG, ...long((i, j) => `${2021 + i + j}-12-31`)])],
    ['rows in a workbook', workbookOf({ Data: [LONG, ...long((_, j) => j)] })],
    ['an incremental grid', text(grid({ amounts: INCREMENTS })), INCREMENTAL],
    ['an incremental grid with zeros past the diagonal', text(grid({ amounts: INCREMENTS, blank: 0 })), INCREMENTAL],
    ['incremental rows', text([LONG, ...long((i, j) => 2021 + i + j, INCREMENTS)]), INCREMENTAL],
    [
      'one of several columns',
      text([[...LONG.slice(0, 2), 'paid', 'incurred'], ...long((_, j) => j).map(([i, j, x]) => [i, j, 7, x])]),
      { amount: 'Incurred' },
    ],
    [
      'bare thousands, once the mark is stated',
      text(grid({ cell: (amount) => marked('.', '')(amount).slice(0, -2) }), ';'),
      { decimalMark: 'comma' },
    ],
  ])('saved as %s', async (_, content, reading = {}) => {
    expect(await worked(content, reading)).toMatchObject({ reserve: OWN.reserve, standard_error: OWN.standard_error });
  });

  test('from the command line', async () => {
    const cwd = workspace({ 'own.csv': text(grid({ amounts: INCREMENTS })) });
    const [json, words, refused, wrongFlag] = await Promise.all(
      [['--incremental', '--json'], ['--incremental', '--confidence', '75%'], [], ['--confidence', '75']].map((flags) =>
        reserves(['triangle', 'own.csv', ...flags], { cwd }),
      ),
    );
    expect(JSON.parse(json.stdout)).toMatchObject({ reserve: OWN.reserve, standard_error: OWN.standard_error });
    expect(words.stdout).toMatch(/1 to 2 +1\.751984.*2025 +1,420\.00 .* 1,739\.79 +258\.88.*margin at 75% is 193\.49/s);
    expect([refused.code, refused.stderr]).toEqual([
      2,
      expect.stringContaining('fall in 10 of 10 steps. Give --incremental'),
    ]);
    expect([wrongFlag.code, wrongFlag.stderr]).toEqual([2, expect.stringContaining('Write 0.75 or 75%')]);
  });
});

describe('an odd triangle gives a finite answer', () => {
  test.each([
    ['one row', 'origin,1,2,3\n2025,10,15,18', '0.00', 'nothing to project'],
    ['one cell', 'origin,1\n2025,10', '0.00', 'cannot be estimated'],
    ['two rows', 'origin,1,2\n2024,10,15\n2025,20,', '10.00', 'cannot be estimated'],
    ['nothing but zeros', 'origin,1,2\n2024,0,0\n2025,0,', '0.00', 'Nothing is beneath'],
    // 35/20 on 40, and then 1.2.
    [
      'an empty origin',
      'origin,1,2,3,4\n2022,20,35,42,42\n2023,,,,\n2024,0,0,,\n2025,40,,,',
      '44.00',
      'taken as zero: 2023',
    ],
    [
      'an origin that is not in the file',
      'origin,1,2,3,4\n2022,20,35,42,42\n2024,20,35,,\n2025,40,,,',
      '51.00',
      'not in the file',
    ],
    [
      'a latest origin of zero',
      'origin,1,2,3\n2023,10,20,30\n2024,10,20,\n2025,0,,',
      '10.00',
      'holds nothing for 2025',
    ],
    [
      'zeros beneath a factor',
      'origin,1,2,3\n2023,0,20,30\n2024,0,20,\n2025,8,,',
      '14.00',
      'from development 1 to 2, so it is 1',
    ],
    ['an amount that falls', 'origin,1,2,3\n2023,10,20,10\n2024,10,20,\n2025,10,,', '-10.00', 'reserve is below zero'],
    [
      'years that develop by halves',
      'origin,6,12,18,24,30,36\n2023,1,2,4,8,16,32\n2024,1,2,4,8\n2025,1,2',
      '54.00',
      undefined,
    ],
  ])('%s', async (_, content, reserve, warning) => {
    const result = await worked(content);
    expect(result.reserve).toBe(reserve);
    expect(result.standard_error).toMatch(/^\d+\.\d\d$/);
    expect(result.warnings).toEqual(warning ? expect.arrayContaining([expect.stringContaining(warning)]) : []);
  });

  test('a blank in an incremental triangle is nothing in that period, even on the diagonal', async () => {
    const { origins, warnings } = await worked('origin,1,2,3\n2023,10,,5\n2024,10,,\n2025,20,,', INCREMENTAL);
    expect(origins.map(({ reserve }) => reserve)).toEqual(['0.00', '5.00', '10.00']);
    expect(warnings).toContain('Blanks inside the triangle are taken as zero, for 2023, 2024.');
  });

  test('zeros that end on a diagonal are developments, and a diagonal that is guessed is said', async () => {
    const halves = 'origin,1,2,3,4,5,6\n2023,10,10,10,0,0,0\n2024,10,10,10,0\n2025,10,0';
    expect(await worked(halves, INCREMENTAL)).toMatchObject({
      reserve: '5.00',
      warnings: [expect.stringContaining('taken to have 6, 4, 2 developments')],
    });
  });

  test('developments that no row names had no claims', async () => {
    const rows = [LONG, [2022, 0, 10], [2022, 2, 5], [2023, 0, 10], [2023, 2, 5], [2024, 0, 20], [2025, 0, 40]];
    expect(await worked(text(rows), INCREMENTAL)).toMatchObject({ factors: [1, 1.5], reserve: '30.00' });
  });

  test('whatever its amounts, and agrees with the formulas as Mack states them', () => {
    const cell = fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 1e9 }));
    const triangles = fc
      .integer({ min: 1, max: 7 })
      .chain((n) =>
        fc.tuple(...Array.from({ length: n }, (_, i) => fc.array(cell, { minLength: n - i, maxLength: n - i }))),
      );
    fc.assert(
      fc.property(triangles, (increments) => {
        const triangle = increments.map((row) => row.map((_, j) => sum(row.slice(0, j + 1))));
        const development = develop(triangle, { tail: 1.1 });
        const plain = developed({
          amounts: triangle.map((row) => row.map(exact)),
          counts: triangle.map(() => true),
          setFactors: [],
          tail: exact(1.1),
        });
        const { total } = mack(triangle, development);
        expect(Math.abs(total - Number(plain.standardError))).toBeLessThanOrEqual(1e-7 * total + 1e-3);
        expect(marginAt(0.75, sum(chainLadder(development)), total)).toBeGreaterThanOrEqual(0);
      }),
      { seed: 15, numRuns: 300 },
    );
  });
});

test.each([
  ['a hole', 'origin,1,2,3\n2023,10,,30\n2024,10,20,\n2025,10,,', 'Origin 2023 has no amount at its development 2'],
  [
    'a row that stops short',
    'origin,1,2,3\n2023,10,20,30\n2024,10,,\n2025,10,,',
    'Origin 2024 has no amount at its development 2',
  ],
  [
    'its early history missing',
    'origin,1,2,3\n2023,,20,30\n2024,10,20,\n2025,10,,',
    'Origin 2023 has no amount at its development 1',
  ],
  [
    'quarters nested under years',
    'Years,Quarters,1,2,3\n2024,Qtr4,10,20,30\n2025,Qtr1,10,20\n,Qtr2,10',
    'Row 4 stands among the origins',
  ],
  ['a total below zero', 'origin,1,2\n2024,-10,20\n2025,10,', 'origin 2024 is below zero'],
  ['words among the amounts', 'origin,1,2\n2024,10,tbc\n2025,10,', 'Row 2: the amount "tbc" is not a number'],
  [
    'a mark that may be either',
    'origin;1;2\n2024;1.200;2.050\n2025;980;',
    'could be 1.2 or 1200. Say which mark is the decimal one, with --decimal-mark',
  ],
  [
    'bare commas in the amounts',
    'origin,1,2\n2024,1,200,2,050\n2025,980,',
    'Row 2 has more values than there are headings',
  ],
  ['two currencies', 'origin,1,2\n2024,Rp 10,$20\n2025,10,', 'Keep one currency'],
  ['origins across the top', 'development,2024,2025\n1,10,20\n2,15,', 'run across the top'],
  [
    'two triangles in rows',
    'origin,development,amount\n2024,1,10\n2024,2,15\n2024,1,30',
    'Row 4 gives origin 2024 a second amount',
  ],
  ['two columns of amounts', 'origin,development,paid,incurred\n2024,1,10,12', 'name it with --amount'],
  [
    'an amount before its origin',
    'origin,development,amount\n2024,2024,10\n2024,2025,20\n2025,2023,5',
    'Row 4 has an amount for 2023, before its origin',
  ],
  [
    'a title that says incremental',
    'Incremental paid\norigin,1,2\n2024,10,20\n2025,10,',
    'It says that it is incremental',
  ],
  [
    'a stray row among the origins',
    'origin,1,2,3\n2023,10,20,30\n2O24,10,20,\n2025,10,,',
    'Row 3 stands among the origins',
  ],
  [
    'a last origin with an odd name',
    'origin,1,2,3\n2023,10,20,30\n2024,10,20,\n2025 (est),10,,',
    'Row 4 stands among the origins',
  ],
  [
    'named origins out of order',
    'origin,1,2,3\nDec,10,,\nNov,10,20,\nOct,10,20,35',
    'order of its origins cannot be told',
  ],
  [
    'a named origin missing',
    'origin,1,2,3,4\nSep,10,20,35,40\nNov,10,20,,\nDec,10,,,',
    'order of its origins cannot be told',
  ],
  ['two rows of headings', ',1,2,3\nAY,12,24,36\n2024,10,20,\n2025,10,,', 'Row 2 seems to be a second row of headings'],
  ['numbered columns', 'AY,0,1\n(1),(2),(3)\n2024,10,20\n2025,10,', 'Row 2 seems to be a second row of headings'],
  [
    'a heading that is no development',
    'AY,1,2,three,4\n2022,10,20,30,40\n2023,10,20,30,',
    '"three" stands among the developments',
  ],
  ['an origin in two columns', 'Tahun,Bulan,0,1\n2025,1,10,20\n2025,2,10,', 'its whole name in one column'],
  [
    'an amount past the diagonal',
    text(grid({ amounts: INCREMENTS.with(3, [1510, 980, '', '', 7]) })),
    'Origin 2024 has an amount at its development 5, past the last diagonal',
  ],
  ['amounts with no headings', '2023,10,20,30\n2024,10,20,\n2025,10,,', 'It needs a row of developments'],
  ['an empty file', '', 'It needs a row of developments'],
  ['two sheets', workbookOf({ Paid: grid(), Incurred: grid() }), 'Name one with --sheet'],
])('a file with %s is refused', async (_, content, message) => {
  await expect(worked(content)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

test('the normal quantiles are those of the tables', () => {
  const quantiles = [0.5, 0.75, 0.95, 0.995, 0.9999].map((p) => Number(normalQuantile(p).toFixed(6)) + 0);
  expect(quantiles).toEqual([0, 0.67449, 1.644854, 2.575829, 3.719016]);
});
