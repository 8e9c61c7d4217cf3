import { HEADER } from '../support/books.js';
import { workbookParts } from '../support/xlsx.js';

// Small, sound files of each kind, for the tests that damage them. The rates are made up.

const from = (first, length) => Array.from({ length }, (_, at) => first + at);
const q = (age, factor = 1) => Number((factor * 0.0001 * 1.08 ** age).toFixed(6));

export const BOOK = [
  [...HEADER.split(','), 'status', 'note'],
  ...from(1, 8).map((id) => [
    ...[`P${id}`, id % 2 ? 'ENDOW' : 'TERM', new Date(`201${id}-0${id}-1${id}`), id % 3 ? 'M' : 'F', 30 + id],
    ...[id * 11_000_000, 20, 15, 12, id === 5 ? 'lapsed' : 'in_force', 'café'],
  ]),
];

export const INDONESIAN_BOOK = [
  'Daftar polis',
  'No Polis;Produk;Tanggal Mulai;Jenis Kelamin;Usia Masuk;Uang Pertanggungan;Masa Asuransi;Catatan',
  ...from(1, 8).map(
    (id) => `P${id};ENDOW;2${id}/0${id}/201${id};${id % 2 ? 'L' : 'P'};3${id};${id}.000.000,00;20;"café; 1"`,
  ),
  'Total;;;;;36.000.000,00;;',
].join('\r\n');

export const TABLE = [['age', 'male', 'female'], ...from(30, 15).map((age) => [age, q(age), q(age, 0.7)])];

export const CURVE = [['term', 'spot'], ...[0.5, 1, 2, 5, 10, 30].map((years, at) => [years, (60 + at) / 1000])];

const selectRates = (age) => [q(age, 0.7), q(age + 1, 0.9)];
const axes = (...names) =>
  `<MetaData><ScalingFactor>0</ScalingFactor>${names.map((name) => `<AxisDef><AxisName>${name}</AxisName></AxisDef>`).join('')}</MetaData>`;
const values = (first, rates) => `<Axis>${rates.map((rate, at) => `<Y t="${first + at}">${rate}</Y>`).join('')}</Axis>`;

export const XTBML = `<?xml version="1.0"?><XTbML><ContentType>Insured Lives Mortality</ContentType>
<TableName>Made up, ANB</TableName><Table>${axes('Age', 'Duration')}<Values>
${from(30, 5)
  .map((age) => `<Axis t="${age}">${values(1, selectRates(age))}</Axis>`)
  .join('\n')}</Values></Table>
<Table>${axes('Age')}<Values>${values(
  32,
  from(32, 10).map((age) => q(age)),
)}</Values></Table></XTbML>`;

const AXES = '"Row, Column (if applicable)->AxisName:"';

export const SOA_EXPORT = [
  'Table Name:,"Made up, ANB",\nContent Type:,Insured Lives Mortality,\n',
  `Table # ,1,\nScaling Factor:,0,\n${AXES},Age,Duration\nRow\\Column,1,2`,
  ...from(30, 5).map((age) => `${age},${selectRates(age)}`),
  `\nTable # ,2,\nScaling Factor:,0,\n${AXES},Age,\nRow\\Column,1,`,
  ...from(32, 10).map((age) => `${age},${q(age)},`),
].join('\n');

export function textOf(rows, separator = ',', lineEnd = '\n') {
  const text = (cell) => (cell instanceof Date ? cell.toISOString().slice(0, 10) : cell);
  return rows.map((row) => row.map(text).join(separator) + lineEnd).join('');
}

/** As Excel writes it, with references, shared texts and dates as serials. */
export function partsOf(rows) {
  const texts = [...new Set(rows.flat().filter((cell) => typeof cell === 'string'))];
  function cellXml(cell, reference) {
    if (cell instanceof Date) return `<c r="${reference}" s="1"><v>${cell.getTime() / 86_400_000 + 25_569}</v></c>`;
    if (typeof cell === 'string') return `<c r="${reference}" t="s"><v>${texts.indexOf(cell)}</v></c>`;
    return `<c r="${reference}"><v>${cell}</v></c>`;
  }
  const rowXml = (cells, row) =>
    `<row r="${row}">${cells.map((cell, at) => cellXml(cell, String.fromCharCode(65 + at) + row)).join('')}</row>`;
  return workbookParts(
    rows.map((cells, at) => rowXml(cells, at + 1)),
    {
      strings: texts.map((text) => `<si><t>${text}</t></si>`).join(''),
      properties: 'date1904="0"',
      afterData: '<mergeCells><mergeCell ref="Y1:Z1"/></mergeCells>',
    },
  );
}
