import type { IbnrEstimate, Origin, WorkedTriangle } from '../../claims/claims-summary.js';
import { stepName } from '../../claims/triangle/warnings.js';
import { columnName } from '../../files/workbook/column-name.js';
import { decimalsOf } from '../../money/money.js';
import { type Cell, EMPTY, moneyFormat, nearestMoney, text } from '../layout/cell.js';
import { type Chart, PALETTE } from '../layout/chart-xml.js';
import type { Sheet } from '../layout/sheet.js';
import type { Figure } from '../layout/table.js';
import type { Report } from '../report.js';
import { businessLineName, ibnrMethodName } from '../technical-names.js';

// One triangle, with formulas from its amounts to its factors to its IBNR.

const FACTOR_FORMAT = '0.000000';
/** Column A names the origin, and B says whether it counts in the factors. */
const columnOf = (j: number): string => columnName(j + 2);
const nameOf = ({ from, to }: Origin): string => (from === to ? to : `${from} – ${to}`);
const factor = (value: number, formula?: string): Cell => ({ value, formula, format: FACTOR_FORMAT });
const asInput = (cell: Cell): Cell => ({ ...cell, style: 'input' });

/** Returns the row of the first origin. */
function addAmounts({ say }: Report, sheet: Sheet, { origins }: WorkedTriangle, places: number): number {
  const header = sheet.add(
    text(say('Origin', 'Periode kejadian'), 'heading'),
    text(say('Counts in factors', 'Masuk faktor'), 'figureHeading'),
    ...origins.map((_, j): Cell => ({ value: j + 1, style: 'figureHeading' })),
  );
  for (const origin of origins)
    sheet.add(
      text(nameOf(origin)),
      asInput({ value: origin.left_out ? 0 : 1 }),
      ...origin.amounts.map((amount) => nearestMoney(amount, places)),
    );
  return header + 1;
}

/** Each stands under the development that it starts from, and the tail under the last. Returns the products to ultimate. */
function addFactors(
  { say }: Report,
  sheet: Sheet,
  { origins, factors, tail }: WorkedTriangle,
  first: number,
): { row: number; values: number[] } {
  const total = (j: number, rows: number): string =>
    `SUMPRODUCT($B$${first}:$B$${first + rows - 1},${columnOf(j)}${first}:${columnOf(j)}${first + rows - 1})`;
  const label = (words: string): Cell[] => [text(words, 'label'), EMPTY];
  sheet.add();
  const weighted = sheet.add(
    ...label(say('Weighted factor', 'Faktor tertimbang')),
    ...factors.map((own, j) => {
      const rows = origins.length - j - 1;
      return factor(own.weighted, `IF(${total(j, rows)}=0,1,${total(j + 1, rows)}/${total(j, rows)})`);
    }),
  );
  const set = sheet.add(
    ...label(say('Set factor, and tail', 'Faktor ditetapkan dan ekor')),
    ...factors.map((own) => asInput(own.reason ? factor(own.factor) : { ...EMPTY, format: FACTOR_FORMAT })),
    asInput(factor(tail)),
  );
  const last = columnOf(factors.length);
  const used = sheet.add(
    ...label(say('Factor used', 'Faktor yang dipakai')),
    ...factors.map((own, j) =>
      factor(own.factor, `IF(ISNUMBER(${columnOf(j)}${set}),${columnOf(j)}${set},${columnOf(j)}${weighted})`),
    ),
    factor(tail, `${last}${set}`),
  );
  const values = origins.map((_, j) => factors.slice(j).reduceRight((rest, own) => own.factor * rest, tail));
  const row = sheet.add(
    ...label(say('To ultimate', 'Faktor kumulatif')),
    ...values.map((value, j) => factor(value, `PRODUCT(${columnOf(j)}${used}:${last}${used})`)),
  );
  return { row, values };
}

/** Returns the cell of the IBNR. */
function addResults(
  { say }: Report,
  sheet: Sheet,
  estimate: IbnrEstimate,
  { origins, standard_error }: WorkedTriangle,
  first: number,
  toUltimate: ReturnType<typeof addFactors>,
  places: number,
): string {
  const amount = (value: number | string, formula?: string): Cell => ({
    value: Number(value),
    formula,
    format: moneyFormat(places),
  });
  const hasExpected = estimate.method === 'bornhuetter_ferguson';
  const headings = [
    say('To ultimate', 'Faktor kumulatif'),
    say('Reported', 'Dilaporkan'),
    'IBNR',
    say('Ultimate', 'Ultimat'),
    say('Standard error', 'Galat baku'),
    ...(hasExpected ? [say('Expected claims', 'Klaim yang diharapkan')] : []),
  ];
  sheet.add();
  const top =
    1 +
    sheet.add(
      text(say('Origin', 'Periode kejadian'), 'heading'),
      ...headings.map((heading) => text(heading, 'figureHeading')),
    );
  for (const [i, origin] of origins.entries()) {
    const [row, j] = [sheet.nextRow, origin.amounts.length - 1];
    const [latest, product] = [Number(origin.amounts[j]), toUltimate.values[j]];
    const ibnr = hasExpected ? Number(origin.expected) * (1 - 1 / product) : latest * product - latest;
    sheet.add(
      text(nameOf(origin)),
      factor(product, `${columnOf(j)}${toUltimate.row}`),
      amount(latest, `${columnOf(j)}${first + i}`),
      amount(ibnr, hasExpected ? `G${row}*(1-1/B${row})` : `C${row}*B${row}-C${row}`),
      amount(latest + ibnr, `C${row}+D${row}`),
      amount(origin.standard_error),
      ...(hasExpected ? [asInput(amount(origin.expected ?? 0))] : []),
    );
  }
  const row = sheet.nextRow;
  const totals = [
    text(say('Total', 'Jumlah')),
    EMPTY,
    amount(estimate.reported, `SUM(C${top}:C${row - 1})`),
    amount(estimate.ibnr, `ROUND(SUM(D${top}:D${row - 1}),${places})`),
    amount(Number(estimate.reported) + Number(estimate.ibnr), `C${row}+D${row}`),
    amount(standard_error),
  ];
  return `D${sheet.add(...totals.map((cell): Cell => ({ ...cell, style: 'total' })))}`;
}

/** The latest origins that have begun to develop. */
function developmentChart({ say }: Report, sheet: Sheet, { origins }: WorkedTriangle, first: number): Chart {
  const across = <Value>(row: number, values: readonly Value[]) => ({
    reference: sheet.reference(`$${columnOf(0)}$${row}:$${columnOf(values.length - 1)}$${row}`),
    values,
  });
  const shown = [...origins.entries()].slice(0, -1).slice(-PALETTE.length);
  return {
    kind: 'lines',
    title: say(
      'Reported claims of each origin, by development',
      'Klaim dilaporkan per periode kejadian, menurut perkembangan',
    ),
    categories: across(
      first - 1,
      shown[0][1].amounts.map((_, j) => j + 1),
    ),
    series: shown.map(([i, origin], at) => ({
      name: nameOf(origin),
      colour: PALETTE[at],
      ...across(first + i, origin.amounts.map(Number)),
    })),
  };
}

function addChoices(report: Report, sheet: Sheet, { origins, factors }: WorkedTriangle): void {
  const { say } = report;
  const choices = [
    ...origins.flatMap((origin) =>
      origin.left_out
        ? `${say(`${nameOf(origin)} is left out of the factors`, `${nameOf(origin)} tidak masuk dalam faktor`)}: ${origin.left_out}`
        : [],
    ),
    ...factors.flatMap(({ factor, reason }, j) =>
      reason
        ? `${say(`The factor from development ${stepName(j)} is set to`, `Faktor perkembangan ${j + 1} ke ${j + 2} ditetapkan`)} ${report.inWords(factor)}: ${reason}`
        : [],
    ),
  ];
  for (const choice of choices) sheet.paragraph(choice, 'warning');
}

export function triangleSheet(
  report: Report,
  estimate: IbnrEstimate,
  triangle: WorkedTriangle,
): { sheet: Sheet; ibnr: Figure } {
  const { say } = report;
  const { line, currency, method } = estimate;
  const places = decimalsOf(report.decimals, currency);
  const sheet = report.sheetInFull(
    `${say('Triangle', 'Segitiga')} ${line} ${currency}`,
    `IBNR: ${businessLineName(say, line)}, ${currency}, ${ibnrMethodName(say, method)}`,
    false,
  );
  sheet.paragraph(
    say(
      "Cumulative reported claims, without declined ones. Change an amount or a shaded cell, and the IBNR follows. Mack's standard errors are the close's figures, and do not.",
      'Klaim kumulatif yang dilaporkan, tanpa klaim yang ditolak. Ubah jumlah atau sel berwarna, dan IBNR ikut berubah. Galat baku Mack adalah angka proses dan tidak ikut berubah.',
    ),
    'note',
  );
  addChoices(report, sheet, triangle);
  const first = addAmounts(report, sheet, triangle, places);
  const cell = addResults(report, sheet, estimate, triangle, first, addFactors(report, sheet, triangle, first), places);
  if (triangle.origins.length > 1) sheet.chart(developmentChart(report, sheet, triangle, first));
  return { sheet, ibnr: { reference: sheet.reference(cell), amount: estimate.ibnr } };
}
