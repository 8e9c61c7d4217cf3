import { expect, test } from 'vitest';
import { reserves, workspace } from '../support/cli.js';
import { workbookOf } from '../support/xlsx.js';
import { configured, curveOf, lines, range } from './rate-files.js';

const CURVE = [
  [0.5, 0.04],
  [1, 0.05],
  [10, 0.065],
];
const PLAIN = 'term,spot\n0.5,0.04\n1,0.05\n10,0.065';
const near = (curve) => curve.map((point) => point.map((figure) => expect.closeTo(figure, 10)));
const converted = (heading, figure) =>
  [`term,${heading}`, ...CURVE.map(([years, rate]) => [years, figure(years, rate)])].join('\n');
const SHEET = [['term', 'spot'], ...CURVE];

test.each([
  ['a plain yield', 'term,yield\n0.5,4%\n1,5%\n10,6.5%'],
  ['a discount rate', 'Jangka waktu (thn);Tingkat diskonto (%)\n0,5;4\n1;5\n10;6,5'],
  ['months, abbreviated', 'TERM_M,rate\n6,0.04\n12,0.05\n120,0.065'],
  ['units in a second row', 'Tenor,Spot\n(months),(%)\n6,4\n12,5\n120,6.5'],
  ['units in the title', 'Term in months; rates in per cent\nterm,spot\n6,4\n12,5\n120,6.5'],
  ['units with each term', 'Maturity,Zero rate\n6 Mo,0.04\n1 Yr,0.05\n10-year,0.065'],
  ['units in their own column', 'Tenor,Unit,Rate\n6,M,0.04\n1,Y,0.05\n10,Y,0.065'],
  ['quarters and basis points', 'Term (quarters),Spot (bps)\n2,400\n4,500\n40,650'],
  ['a count and a duration beside the term', 'Days,Tenor,Duration,Rate\n1,0.5,0.49,0.04\n2,1,0.9,0.05\n3,10,7,0.065'],
  ['a title that starts like a heading', `Term structure,31 Dec 2025\n${PLAIN}`],
  [
    'spot among other kinds',
    'Tenor,Par yield,Spot,Forward,Discount factor\n0.5,0.04,0.04,0.04,0.98\n1,0.049,0.05,0.06,0.95\n10,0.06,0.065,0.07,0.5',
  ],
  ['half years', 'Tenor (Semester),Spot\n1,0.04\n2,0.05\n20,0.065'],
  ['half years, in English', 'Term (half-years),Spot\n1,0.04\n2,0.05\n20,0.065'],
  ['a title of the last trading day', `Kurva per 30 Desember 2025\n${PLAIN}`],
  ['discount factors alone', converted('Discount factor', (years, rate) => (1 + rate) ** -years)],
  ['continuous rates', converted('rate', (_, rate) => Math.log(1 + rate)), 'compounding: continuous'],
  ['half-yearly rates', converted('rate', (_, rate) => 2 * (Math.sqrt(1 + rate) - 1)), 'compounding: half_yearly'],
  [
    'forward rates',
    `term,forward\n0.5,0.04\n1,${1.05 ** 2 / 1.04 - 1}\n10,${(1.065 ** 10 / 1.05) ** (1 / 9) - 1}`,
    'holds: forward',
  ],
  ['terms across', '6M,1Y,10Y\n4%,5%,6.5%'],
  ['terms across, by date', 'Date,6M,1Y,5Y,10Y\n30/11/2025,3%,3%,3%,3%\n31/12/2025,4%,5%,,6.5%'],
  [
    "the Bank of England's shape",
    'UK nominal spot curve\nMaturity\nmonths:,6,12,120\nyears:,0.5,1,10\n2025-12-30,3,3,3\n2025-12-31,4,5,6.5',
    'unit: percent',
  ],
  ['a column for each date', 'Tenor Year,2025-11-30,2025-12-31\n0.5,0.03,0.04\n1,0.03,0.05\n10,0.03,0.065'],
  [
    "PHEI's page",
    'Tenor Year;Today;Yesterday\n0,5;4,0000;3,9\n1;5,0000;4,9\n10;6,5000;6,4',
    'columns: { rate: Today }, unit: percent',
  ],
  [
    'one currency of several',
    'ccy,term,rate\nUSD,1,0.01\nIDR,0.5,0.04\nIDR,1,0.05\nIDR,10,0.065',
    'where: { ccy: IDR }',
  ],
  ['stated months', 'term,rate\n6,0.04\n12,0.05\n120,0.065', 'term_unit: months'],
  ['a cover sheet', workbookOf({ About: [['Our curve']], Data: SHEET })],
  [
    "EIOPA's shape",
    workbookOf({
      Other: SHEET,
      RFR_spot_no_VA: [
        ['', 'Main menu', 'Euro', 'Iceland'],
        ['', '', 'EUR_31_12_2025_SWP_LLP_20', 'IS_31_12_2025_GVT_LLP_9'],
        ...['Coupon_freq', 'LLP', 'UFR', 'alpha', 'CRA'].map((name) => ['', name, 1, 3.3]),
        ['', 'VA'],
        ...CURVE.map(([years, rate]) => ['', years, 0.02, rate]),
      ],
    }),
    'sheet: RFR_spot_no_VA, columns: { term: column B, rate: Iceland }',
  ],
])('%s gives the curve, without a word', async (_, content, settings) => {
  expect(await curveOf(content, settings)).toEqual({ curve: near(CURVE), warnings: [] });
});

test.each([
  ['term,rate\n12,0.04\n60,0.05\n120,0.06', /12, 60, 120.*term_unit/],
  ['tenor,rate\n1,0.04\n3,0.04\n6,0.04\n12,0.05', /look like months/],
  [lines('t,rate', range(1, 360), () => 0.05), /too long a term.*term_unit/],
  ['Term (years/months),rate\n1,0.04', /two units/],
  ['term,1y fwd rate\n1,0.04', /holds: forward/],
  [`Forward curve\n${PLAIN.replace('spot', 'rate')}`, /holds: forward/],
  ['Curve,term,rate\nForward,1,0.04\nForward,2,0.05', /holds: forward/],
  ['term,par yield\n1,0.04', /par yields/],
  ['term,spot (continuous)\n1,0.04', /compounding/],
  ['term,Zero rate (cc)\n1,0.04', /compounding/],
  ['term,Spot (s.a.)\n1,0.04', /compounding/],
  ['Year,Spot\n2026,0.04\n2027,0.05', /calendar years/],
  ['term,spot IDR,spot USD\n1,0.06,0.04', /"spot IDR".*"spot USD"/],
  ['maturity,rate\n2030-12-31,0.04', /not a date/],
  ['ccy,term,rate\nUSD,1,0.01\nUSD,2,0.01\nIDR,1,0.05\nIDR,2,0.05', /where: \{ ccy: IDR \}/],
  ['Months,rate\n6,0.04\nYears,rate\n2,0.05', /changes the unit/],
  ['Days,rate\n365,0.04\n"1,825",0.05', /thousands marks/],
  ['Date,1Y,2Y,5Y\n2025-06-30,4%,4%,5%', /"2025-06-30".*columns: \{ rate/],
  ['Bucket,rate\n1,0.04\n2,0.05', /columns: \{ term/],
  ['term,rate\n1,0.95\n2,0.9', /holds: discount_factor/],
  ['term,rate\n1,0.04\n2,', /Row 3 is not a term and a rate/],
])('refusal %# names its cause', (content, message) => expect(curveOf(content)).rejects.toThrow(message));

test.each([
  ['term,Yield to maturity\n1,0.04', /yields to maturity/, 'holds: spot'],
  ['Tenor Year,IBPA Yield\n1,0.04', /yields to maturity/, 'holds: spot'],
  ['Date,1 Mo,1 Yr,10 Yr\n12/31/2025,4.3%,4.4%,5%', /Treasury par yields/, 'holds: spot'],
  ['term,rate per month\n1,0.004', /yearly rates/, 'holds: spot'],
  ['term,Spot per bulan\n1,0.004', /yearly rates/, 'holds: spot'],
  ['Date,Tenor,Spot\n2024-12-31,1,0.04\n2024-12-31,2,0.05', /dated 2024-12-31/, 'holds: spot'],
  [`Kurva per 30 November 2025\n${PLAIN}`, /dated 30 November 2025/, 'holds: spot'],
  ['term,spot (%)\n1,0.04\n2,0.05', /divided by 100/, 'unit: decimal'],
  ['term,spot\n1,0.25\n2,0.4', /read as 40%/, 'unit: percent'],
  ['term,spot\n1,0.06\n2,0.0062\n3,0.064', /2 years is far from/, 'holds: spot'],
  ['term,rate,USD\n1,0.06,0.04', /"USD"/, 'columns: { rate: rate }'],
  [lines('t,rate', range(1, 120), () => 0.05), /read as years, up to 120/, 'term_unit: months'],
  [workbookOf({ IDR: SHEET, USD: SHEET }), /first sheet.*IDR, USD/, 'sheet: IDR'],
])('warning %# names its cause, and a setting ends it', async (content, warning, settings) => {
  expect((await curveOf(content)).warnings).toEqual([expect.stringMatching(warning)]);
  expect((await curveOf(content, settings)).warnings).toEqual([]);
});

test('a sheet may follow the file, which is then one input', async () => {
  const files = {
    'c.xlsx': await workbookOf({
      A: [
        ['term', 'spot'],
        [1, 0.01],
      ],
      B: SHEET,
    }),
  };
  const { assumptions, tableFiles } = await configured('table: sult, interest: c.xlsx#B', files);
  expect([assumptions.bases[0].curve, tableFiles.at(-1).reference]).toEqual([CURVE, 'c.xlsx']);
});

test.each([
  ['Tenor (bln),Spot\n12,0.048', [[12, 0.048]]],
  [
    'term,rate\n12,0.04\n6m,3%',
    [
      [0.5, 0.03],
      [12, 0.04],
    ],
  ],
  ['Tenor,1y fwd rate (continuous)\n(months),(%)\n6,0.4', [[6, 0.4]]],
])('under rules 1, %j is misread as it was', async (content, curve) => {
  expect(await curveOf(content, '', { rules: 1 })).toEqual({ curve, warnings: [] });
});

test('tables says how it read a table or a curve, and takes their settings', async () => {
  const cwd = workspace({ 't.csv': 'age,A,B,ex\n60,10,5,20', 'c.csv': 'term,rate\n12,0.04\n60,0.05' });
  const table = ['tables', 't.csv', '--columns', 'male=A', '--columns', 'female=B', '--unit', 'per_mille'];
  const [text, json, curve, wrong] = await Promise.all(
    [
      table,
      [...table, '--json'],
      ['tables', 'c.csv', '--curve', '--term-unit', 'months'],
      ['tables', 't.csv', '--select-by', 'x'],
    ].map((args) => reserves(args, { cwd })),
  );
  expect(text.stdout).toMatch(
    /60 +0\.00500000\n\nHow the file was read.*not used: +"ex".*unit: +per_mille.*women from "B"/s,
  );
  expect(JSON.parse(json.stdout)).toMatchObject({
    male: { rows: [{ age: 60, q: 0.01 }] },
    reading: { ages: '60 to 60' },
  });
  expect(curve.stdout).toMatch(/5\.0000 +0\.05000000.*2, in months/s);
  expect(wrong.stderr).toMatch(/--select-by: "x" is not known/);
});
