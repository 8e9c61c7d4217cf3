import { expect, test } from 'vitest';
import { workbookOf } from '../support/xlsx.js';
import { configured, lines, q, range, tableOf } from './rate-files.js';

const MALE = { firstAge: 60, ultimate: [0.01, 0.02] };
const FEMALE = { firstAge: 60, ultimate: [0.005, 0.008] };
const BOTH = 'age,male,female\n60,0.01,0.005\n61,0.02,0.008';

test.each([
  ['L and W', 'Usia,L,W\n60,0.01,0.005\n61,0.02,0.008'],
  ['PR beside WN', 'Usia,WN,PR\n60,0.005,0.01\n61,0.008,0.02'],
  ['a sex joined to q', 'x,qxf,qxm\n60,0.005,0.01\n61,0.008,0.02'],
  ['x and y with their survivors', 'x,lx,qx,y,ly,qy\n60,100,0.01,60,1000,0.005\n61,99,0.02,61,995,0.008'],
  ['German', 'DAV\nAlter;Männer;Frauen\n60;0,01;0,005\n61;0,02;0,008'],
  ['improvement beside the rates', 'Age,qx1994,AAx,qy1994,AAy\n60,0.01,0.016,0.005,0.005\n61,0.02,0.015,0.008,0.005'],
  [
    "the ONS's two blocks",
    'National life tables\nMales,,,,,,Females\nage,mx,qx,lx,ex,,age,mx,qx,lx,ex\n60,0.0101,0.01,100,22,,60,0.0051,0.005,100,25\n61,0.0202,0.02,99,21,,61,0.0081,0.008,99.5,24',
  ],
  [
    "the SSA's headings in words",
    'Exact age,Male,,,Female,,\n,Death probability,Number of lives,Life expectancy,Death probability,Number of lives,Life expectancy\n60,0.01,"84,000",21,0.005,"90,000",24\n61,0.02,"83,160",20,0.008,"89,550",23',
  ],
  [
    'each sex centred over its block',
    ',,Pria,,,Wanita,\nx,qx,px,ex,qx,px,ex\n60,0.01,0.99,21,0.005,0.995,24\n61,0.02,0.98,20,0.008,0.992,23',
  ],
  ['numbered columns', 'Umur (x),Laki-laki,Perempuan\n(1),(2),(3)\n60,0.01,0.005\n61,0.02,0.008'],
  ['a row number first', 'No,Usia,Pria,Wanita\n1,60,0.01,0.005\n2,61,0.02,0.008'],
  ['ages that go on in a second block', 'x,Pria,Wanita,x,Pria,Wanita\n60,0.01,0.005,61,0.02,0.008'],
  ['blocks in different orders', 'age,male,age,female\n60,0.01,61,0.008\n61,0.02,60,0.005'],
  ['long, with L and P', 'JK;Usia;qx\nL;60;0,01\nP;60;0,005\nL;61;0,02\nP;61;0,008'],
  [
    "the UN's long form, with totals",
    'Location,Sex,AgeGrp,AgeGrpStart,mx,qx\nX,Total,60,60,0.1,0.007\nX,Male,60,60,0.1,0.01\nX,Female,60,60,0.1,0.005\nX,Total,61,61,0.1,0.01\nX,Male,61,61,0.1,0.02\nX,Female,61,61,0.1,0.008',
  ],
  ['long, with the sex under any heading', 'Dim1,age,q\nMale,60,0.01\nMale,61,0.02\nFemale,60,0.005\nFemale,61,0.008'],
  ['per 100,000', 'Deaths per 100,000\nage;male;female\n60;1000;500\n61;2000;800'],
  ['per mille in a footnote', 'age,male,female\n60,10,5\n61,20,8\nRates are per mille'],
  ['a title with a rate of interest', `Commutation at 4%\n${BOTH}`],
  ['a title with a radix', `Radix 1000\n${BOTH}`],
  ['a share of another table', 'age,male 75%,female 75%\n60,0.01,0.005\n61,0.02,0.008'],
  ['chances of surviving', 'age,px male,px female\n60,0.99,0.995\n61,0.98,0.992'],
  ['aligned with spaces', 'Usia  Pria  Wanita\n60  0,01  0,005\n61  0,02  0,008'],
  ['named columns', 'Edad2,A,B\n60,0.005,0.01\n61,0.008,0.02', 'columns: { age: Edad2, male: B, female: A }'],
  ['a column by its letter', 'age,q,q\n60,0.01,0.005\n61,0.02,0.008', 'columns: { male: column B, female: column C }'],
  [
    'one of two male columns',
    'age,male NS,male S,female\n60,0.01,0.03,0.005\n61,0.02,0.04,0.008',
    'columns: { male: male NS }',
  ],
  [
    'survivors in preference to q',
    'x,Male,,Female,\n,qx,lx,qx,lx\n60,0.1,10000,0.1,125000\n61,0.1,9900,0.1,124375\n62,0.1,9702,0.1,123380',
    'holds: l, columns: { male: Male }',
  ],
  ['a stated unit', 'age,male,female\n60,1,0.5\n61,2,0.8', 'unit: percent'],
  ['stated survivors', 'age,male,female\n60,10000,125000\n61,9900,124375\n62,9702,123380', 'holds: l'],
  [
    'one year of many',
    'Year,Age,Male,Female\n2019,60,0.1,0.1\n2020,60,0.01,0.005\n2020,61,0.02,0.008',
    'where: { Year: 2020 }',
  ],
  ['a title that is overruled', `With improvement to 2030\n${BOTH}`, 'holds: q'],
  [
    'a sheet among notes and lapses',
    workbookOf({
      Notes: [['About']],
      Lapses: [
        ['Age', 'Lapse rate'],
        [60, 0.1],
      ],
      TMI: [
        ['x', 'M', 'F'],
        [60, 0.01, 0.005],
        [61, 0.02, 0.008],
      ],
    }),
  ],
])('%s gives each sex its rates, without a word', async (_, content, settings) => {
  expect(await tableOf(content, settings)).toMatchObject({
    male: MALE,
    female: FEMALE,
    warnings: [],
    doubts: undefined,
  });
});

const ADULT = range(30, 80);

test.each([
  ['age,A,B\n60,0.01,0.005', /"A" \(column B\), "B" \(column C\).*columns: \{ male/],
  ['Edad2,q\n60,0.01\n61,0.02', /columns: \{ age/],
  ['Age,2019,2020\n60,0.01,0.005', /"2019".*"2020"/],
  ['age,qx,female\n60,0.01,0.005', /could each be the rates/],
  ['Year,Age,qx\n2019,60,0.1\n2019,61,0.1\n2020,60,0.1\n2020,61,0.1', /given twice.*where: \{ Year: 2020 \}/],
  ['Male\nage,q\n60,0.01\nFemale\nage,q\n60,0.005', /given twice.*own sheet or file/],
  ['age,sex,q\n60,1,0.01\n60,2,0.005', /"1", "2", which is no sex/],
  ['Age group,nqx\n<1,0.02\n1-4,0.004', /bands of ages/],
  ['x,n,nqx\n0,1,0.02\n1,4,0.004\n5,5,0.002\n10,5,0.002\n15,5,0.004', /five-year bands/],
  ['age,mx\n60,0.01', /central death rates.*holds: m/],
  ['X, Death rates (period 1x1)\n\nYear  Age  Female  Male  Total\n2020  60  0.005  0.01  0.007', /holds: m/],
  ['age,male\n60,0.99\n61,0.98', /holds: p/],
  ['age,male\n60,100000\n61,99000', /holds: l/],
  ['age,q\n60,0.01\n61,USD1', /Row 3: "USD1" under q is not a number/],
  ['age,q\nsixty,0.01\n61,0.02', /Row 2: "sixty"/],
  ['Age  mx  qx\n60  0.0101  0.01\n61  0.02', /Row 3 does not have 3 values/],
  ['age,q\n40,0.2\n41,0.3\nFigures in per cent', /unit: percent or unit: decimal/],
  [lines('age,q', ADULT, (age) => q(110 - age)), /fall with age from 30 to 80/],
  [BOTH, /no column "pria", which columns.male names/, 'columns: { male: pria }'],
  [BOTH, /not a workbook/, 'sheet: One'],
  [BOTH, /no use for the setting select_by/, 'select_by: issue_age'],
  [BOTH, /No row has "7" under age/, 'where: { age: 7 }'],
  [BOTH, /Did you mean sheet/, 'shet: One'],
])('refusal %# names its cause', (content, message, settings) =>
  expect(tableOf(content, settings)).rejects.toThrow(message),
);

const survivors = (age) =>
  range(30, age - 1)
    .reduce((lives, each) => lives * (1 - q(each)), 1e6)
    .toFixed(1);

test.each([
  [
    'another column of rates',
    'age,qx,alt\n60,0.01,0.005',
    /"alt" \(column C\) may hold rates/,
    'columns: { both: qx }',
  ],
  ['another in words', 'age,qx,Probability B\n60,0.01,0.005', /"Probability B"/, 'columns: { both: qx }'],
  ['a decrement on every row', 'type,age,rate\nlapse,60,0.01\nlapse,61,0.02', /"lapse" does not sound/, 'holds: q'],
  ['a P that is no chance of surviving', 'x,qx,P\n60,0.01,0.005', /"P"/, 'columns: { both: qx }'],
  ['another per mille', 'age,1000q,alt\n60,10.5,5.5', /"alt"/, 'columns: { both: 1000q }'],
  ['flat rates', lines('age,rate', ADULT, () => 0.03), /do not rise with age/, 'holds: q'],
  ['per cent, unmarked', lines('age,q', range(25, 40), (age) => q(age, 60)), /too high/, 'unit: decimal'],
  ['per cent, twice', lines('age,q (%)', ADULT, q), /too low/, 'unit: decimal'],
  ['a misplaced point', lines('age,q', ADULT, (age) => q(age, age === 50 ? 10 : 1)), /age 50/, 'holds: q'],
  ['zeros for missing rates', lines('age,q', ADULT, (age) => (age > 75 ? 0 : q(age))), /age 76/, 'holds: q'],
  ['another subject', `Critical illness incidence\n${BOTH}`, /does not sound like mortality/, 'holds: q'],
  ['premium rates', 'age,premium rate\n60,0.01', /does not sound like mortality/, 'holds: q'],
  [
    'swapped sexes',
    lines('age,male,female', ADULT, (age) => [q(age, 0.6), q(age)]),
    /swapped/,
    'columns: { male: male }',
  ],
  [
    'm headed as a rate',
    lines('age,death rate,lx', range(30, 95), (age) => [q(age) / (1 - q(age) / 2), survivors(age)]),
    /holds: m/,
    'holds: m',
  ],
])('%s gets a warning, which a setting ends', async (_, content, warning, settings) => {
  expect((await tableOf(content)).warnings).toEqual([expect.stringMatching(warning)]);
  expect((await tableOf(content, settings)).warnings).toEqual([]);
});

test.each([
  'age,qx,px,dx,ex\n60,0.01,0.99,10,0.5\n61,0.02,0.98,20,0.4',
  'No,age,1000q,Year,Source\n1,60,1.5,2020,A\n2,61,2.5,2020,A',
  'Unisex, 80% male\nage;q\n60;0.01',
  'age,t,q\n60,0,0.01\n61,1,0.02',
  lines('age,qx,lx', range(30, 95), (age) => [q(age), survivors(age)]),
])('plain table %# serves both sexes without a word', async (content) => {
  expect(await tableOf(content)).toMatchObject({ warnings: [], doubts: undefined });
});

test('central rates become q = m / (1 + m/2)', async () => {
  expect((await tableOf('age,mx\n90,0.5', 'holds: m')).male.ultimate).toEqual([0.4]);
});

test.each([
  ['heading', 'age,qx wanita\n60,0.01', 'M'],
  ['title', 'Tabel Mortalita (Laki-laki)\nx,qx\n60,0.01', 'F'],
  ['column of sexes', 'age,sex,q\n60,F,0.01\n61,F,0.02', 'M'],
  ['empty other column', 'age,male,female\n60,0.01,', 'F'],
  [
    'sheet',
    workbookOf({
      Men: [
        ['age', 'q'],
        [60, 0.01],
      ],
    }),
    'F',
  ],
])("one sex's rates, known by the %s, are in doubt for the other", async (_, content, sex) => {
  expect(Object.keys((await tableOf(content)).doubts)).toEqual([sex]);
  expect((await tableOf(content, 'unisex: true')).doubts).toBeUndefined();
});

test('a pair of tables keeps only the doubts of the sex that each serves, through an adjustment', async () => {
  const files = { 'a.csv': 'age,male\n60,0.01', 'b.csv': 'age,female\n60,0.005' };
  const doubtsOf = async (table) =>
    Object.values((await configured(`interest: 0, age_shift: 2, table: ${table}`, files)).assumptions.tables)[0].doubts;
  expect(await doubtsOf('{ male: a.csv, female: b.csv }')).toBeUndefined();
  expect(Object.keys(await doubtsOf('{ male: b.csv, female: a.csv }'))).toEqual(['M', 'F']);
});

test('one file under two settings is two tables and one input, and a sensitivity says which it takes', async () => {
  const table = (column) => `{ file: t.csv, columns: { both: ${column} } }`;
  const rest = `sensitivities: { s: { table: ${table('female')} } }`;
  const { assumptions, tableFiles } = await configured(
    `interest: 0, table: ${table('male')}`,
    { 't.csv': BOTH },
    { rest },
  );
  expect(Object.values(assumptions.tables).map(({ male }) => male)).toEqual([MALE, FEMALE]);
  expect(tableFiles.map(({ reference }) => reference)).toEqual(['t.csv']);
  expect(assumptions.sensitivities[0].changes).toBe('table: t.csv (columns: { both: female })');
});

test('a title gives the age basis', async () => {
  expect((await tableOf(`Age nearest birthday\n${BOTH}`)).ageBasis).toBe('nearest_birthday');
});

test.each([
  ['Usia,L,W\n60,990,0.005\n61,980,0.008', [0.005, 0.008]],
  ['Radix 1000\nage,q\n60,0.5', [0.0005]],
  ['age,male 75%\n60,0.5', [0.005]],
  ['age,central mortality rate\n60,0.5', [0.5]],
  ['age,male\n60,0.99\n61,0.98', [0.99, 0.98]],
  ['Age,1,2,ultimate q\n60,0.1,0.2,0.3', [0.3]],
])('under rules 1, %j is misread as it was', async (content, ultimate) => {
  expect(await tableOf(content, '', { rules: 1 })).toMatchObject({ male: { ultimate }, warnings: [] });
});

test('a long table with only L rows is in doubt for women, and an Indonesian title gives the age basis', async () => {
  const table = await tableOf('Usia ulang tahun terdekat\nUsia,JK,qx\n60,L,0.01\n61,L,0.02');
  expect([Object.keys(table.doubts), table.ageBasis]).toEqual([['F'], 'nearest_birthday']);
});

test.each(['Usia Masuk,Th 1,Th 2,Ultimit', 'Issue Age,1st year,2nd year,Thereafter'])(
  '%s is a select table',
  async (headings) => {
    const { male } = await tableOf(`${headings}\n60,0.006,0.009,0.012\n61,0.007,0.01,0.013`);
    expect([male.select.rows[0], male.firstAge, male.ultimate[0]]).toEqual([[0.006, 0.009], 62, 0.012]);
  },
);

test('ultimate rates take the ages of a column headed x+2', async () => {
  const { male } = await tableOf('x,q[x],q[x]+1,qx,x+2\n60,0.006,0.009,0.012,62\n61,0.007,0.01,0.013,63');
  expect([male.firstAge, male.ultimate]).toEqual([62, [0.012, 0.013]]);
});

test('intervals of one year are ages, and a title of AM92 is of men', async () => {
  const table = await tableOf('AM92 Ultimate\nAge (years),qx\n60–61,0.01\n61–62,0.02');
  expect([table.male, Object.keys(table.doubts)]).toEqual([MALE, ['F']]);
  await expect(tableOf('Age,qx\n60-61,0.01\n62-63,0.02\n64-65,0.03')).rejects.toThrow(/two-year bands/);
});
