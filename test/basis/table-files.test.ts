import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { deathRates } from '../../src/actuarial/mortality-table.js';
import { locateFrom } from '../../src/basis/tables/bundled.js';
import { TableCache } from '../../src/basis/tables/table-cache.js';
import { HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { ROOT, reserves, workspace } from '../support/cli.js';
import { read } from '../support/reading.js';
import { workbookOf } from '../support/xlsx.js';

const load = (content, name = 'rates.xlsx', sheet = '') =>
  new TableCache(locateFrom(workspace({ [name]: content }))).get(name + sheet);
const MALE = { firstAge: 30, ultimate: [0.001, 0.0025] };
const FEMALE = { firstAge: 30, ultimate: [0.0005, 0.00125] };

test.each([
  ['plain', 'age,male,female\n30,0.001,0.0005\n31,0.0025,0.00125'],
  ['Indonesian', 'Tabel Mortalita\r\n\r\nUsia;Wanita;Pria\r\n30;0,0005;0,001\r\n31;0,00125;0,0025\r\nSumber: contoh'],
  ['L and P', 'x\tL\tP\n30\t1E-03\t5E-04\n31\t0.0025\t0.00125'],
  ['P and W', 'Umur|W|P\n30|0.0005|0.001\n31|0.00125|0.0025'],
  ['per mille', 'Age,1000qx male,1000qx female\n30,1.000,0.500\n31,2.500,1.250'],
  ['per mille in the title', 'Rates per 1,000\nAge,M,F\n30,1,0.5\n31,2.5,1.25'],
  ['survivors', 'x;lx male;lx female\n30;1.000.000;1.600.000\n31;999.000;1.599.200\n32;996.502,5;1.597.201'],
  [
    'a header of two rows',
    'x,Laki-laki,,Perempuan,\n,qx,px,qx,px\n30,0.001,0.999,0.0005,0.9995\n31,0.0025,0.9975,0.00125,0.99875',
  ],
  ['UTF-16', Buffer.from('\ufeffage,male,female\n30,0.1%,0.05%\n31,0.25%,0.125%', 'utf16le')],
])('a table file: %s', async (_, content) => {
  expect(await load(content)).toMatchObject({ male: MALE, female: FEMALE });
});

test('one set of rates serves both sexes, and a workbook of two tables needs the sheet', async () => {
  const sheetOf = ({ ultimate }) => [['Age', 'qx'], ...ultimate.map((rate, at) => [30 + at, rate])];
  const file = await workbookOf({ Men: sheetOf(MALE), Women: sheetOf(FEMALE) });
  await expect(load(file)).rejects.toThrow('rates.xlsx#Men');
  expect(await load(file, 'rates.xlsx', '#Women')).toMatchObject({ male: FEMALE, female: FEMALE });
});

test.each([
  ['age,q\n30,0.001\n32,0.002', /gap in the ages: age 31/],
  ['age,q\n30,0.001\n31,\n32,0.002', /gap in the ages: age 31/],
  ['age,q\n30,0.001\n30,0.002', /Age 30 is given twice/],
  ['age,q\n30,0.001\n31,oops', /Row 3: "oops"/],
  ['age,q\n30,0,001\n31,0,002', /more values than there are headings/],
  ['age,q\n30,1.2\n31,1.3', /per mille/],
  ['age,q\n1,0.5\n2,0.4\n3,0.3\n4,0.3\n5,0.3', /too high.*per mille/],
  ['age,lx\n30,100\n31,101', /rise at age 31/],
  ['age,q smoker,q other\n30,0.002,0.001', /could each be the rates/],
  ['age,lapse rate\n30,0.05', /lapse rates/],
  ['Mortality improvement\nage,male\n30,0.01', /improvement scale/],
])('%j is refused', (content, message) => expect(load(content)).rejects.toThrow(message));

describe("the SOA's formats", () => {
  const axes = (...names) =>
    `<MetaData>${names.map((name) => `<AxisDef><AxisName>${name}</AxisName></AxisDef>`).join('')}</MetaData>`;
  const xtbml = (
    type,
  ) => `\ufeff<?xml version="1.0"?><XTbML><ContentType>${type}</ContentType><TableName>Made up, ANB</TableName>
    <Table>${axes('Age', 'Duration')}<Values><Axis t="19"><Axis><Y t="1"></Y><Y t="2">0.0015</Y></Axis></Axis>
      <Axis t="20"><Axis><Y t="1">0.001</Y><Y t="2">0.002</Y></Axis></Axis></Values></Table>
    <Table>${axes('Age', 'Duration')}<Values><Axis><Y t="21">0.003</Y><Y t="22">0.004</Y><Y t="23">0.3</Y></Axis></Values></Table></XTbML>`;
  const exported = `Table Name:,"Made up \x96 ANB",\nContent Type:,Insured Lives Mortality,\n\nTable # ,1,\nScaling Factor:,0,
"Row, Column (if applicable)->AxisName:",Age,Duration\nRow\\Column,1,2\n19,,0.0015\n20,0.001,0.002\n\nTable # ,2,
"Row, Column (if applicable)->AxisName:",Age,\nRow\\Column,1,\n21,0.003,\n22,0.004,\n23,0.3,\n`;

  test.each([
    ['XTbML', xtbml('CSO / CET')],
    ['CSV', Buffer.from(exported, 'latin1')],
  ])('%s gives select rates, then ultimate', async (_, content) => {
    const { female, ageBasis } = await load(content);
    expect([19, 20, 21].map((age) => deathRates(female, age))).toEqual([
      [],
      [0.001, 0.002, 0.004, 0.3],
      [0.003, 0.004, 0.3],
    ]);
    expect(ageBasis).toBe('nearest_birthday');
  });

  test.each([
    ['Termination Voluntary', /lapse rates/],
    ['Projection Scale', /improvement scale/],
    ['Selection Factors', /selection factors/],
    ['Claim Incidence', /"Claim Incidence", not mortality/],
  ])('%s is refused by name', (type, message) => expect(load(xtbml(type))).rejects.toThrow(message));
});

test('a table that stops short keeps its last rate for a term, and is closed only for whole life', async () => {
  const config = SIMPLE_CONFIG.replace('tmi-2019, interest: 0.05', 'short.csv, interest: 0');
  const rows = ['TERM,2025-12-31,M,61,1000,1', 'LIFE,2025-12-31,M,61,1000,', 'TERM,2025-12-31,M,61,1000,2'];
  const book = [HEADER, ...rows.map((row, id) => `${id},${row},,`)].join('\n');
  const { policies, rejects, warnings } = await read(book, '', {
    config,
    files: { 'short.csv': 'age,q\n60,0.1\n61,0.2' },
  });
  expect(policies.map((row) => row.net_premium)).toEqual(['200.00', '1000.00']);
  expect(rejects).toMatchObject([{ code: 'term_past_table' }]);
  expect(warnings).toEqual([expect.stringMatching(/short\.csv ends on a rate below 1/)]);
});

test('mortality_multiplier and age_shift give k·q at the shifted age', async () => {
  const config = SIMPLE_CONFIG.replace('interest: 0.05', 'interest: 0, mortality_multiplier: 150%, age_shift: -3');
  const rate = Number(/^37,(.*),/m.exec(readFileSync(join(ROOT, 'tables/tmi-2019.csv'), 'utf8'))[1]);
  const { policies } = await read(`${HEADER}\n1,TERM,2025-12-31,M,40,1000000,1,,`, '', { config });
  expect(Number(policies[0].net_premium)).toBeCloseTo(1.5e6 * rate, 2);
});

test('tables lists the bundled ones, and its commutation columns give the published ä and A', async () => {
  expect((await reserves(['tables'])).stdout).toMatch(/tmi-2019 +0–111/);
  const { male } = JSON.parse((await reserves(['tables', 'sult', '--interest', '5%', '--json'])).stdout);
  const { D, N, C, M, q } = male.rows.find((row) => row.age === 40);
  // Dickson, Hardy and Waters, Standard Ultimate Life Table at 5%.
  expect([N / D, M / D, C / D]).toEqual([
    expect.closeTo(18.4578, 4),
    expect.closeTo(0.12106, 5),
    expect.closeTo(q / 1.05, 12),
  ]);
});
