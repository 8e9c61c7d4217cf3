import { type Basis, named } from '../../basis/assumptions.js';
import { Money } from '../../money/money.js';
import type { ReserveGroup } from '../../valuation/summary/summary.js';
import { type Group, grouped, reserveColumns } from '../groups.js';
import { type Cell, SHARE_FORMAT, text } from '../layout/cell.js';
import { COLOURS } from '../layout/chart-xml.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { adjustmentName, coverName, methodName } from '../names.js';
import type { Report } from '../report.js';
import { reserveAt } from './earlier-reserves.js';

// One table of the same totals, cut three ways.

type Line = Group<ReserveGroup>;
type Cut = 'product' | 'basis' | 'issue_year';

const productLabel = ({ say }: Report, { first }: Line): string =>
  first.product + (first.adjustment ? say(' (floor)', ' (batas bawah)') : '');

/** A floor adjustment is a line of its own, after its product's or basis's. */
const keyOf = (by: Cut, group: ReserveGroup): string =>
  `${group.adjustment && by === 'issue_year' ? '~' : group[by]}${group.adjustment ? ' ' : ''}`;

const linesBy = (by: Cut, reserves: readonly ReserveGroup[]): Line[] => grouped(reserves, (group) => keyOf(by, group));

const reserveOf = (report: Report, { currency, members }: Pick<Line, 'currency' | 'members'>): string =>
  report.total(
    currency,
    members.map((group) => group.reserve),
  );

function fill(report: Report, sheet: Sheet, by: Cut, labels: TableColumn<Line>[]): Sheet {
  const lines = linesBy(by, report.run.summary.reserves);
  report.tieAll(sheet, report.table(sheet, [...labels, ...reserveColumns(report)], lines, { main: true }));
  return sheet;
}

/** The opening run's reserve and the change, and a line for each product that only that run has. */
function sincePrevious(report: Report, lines: readonly Line[]): { columns: TableColumn<Line>[]; gone: Line[] } {
  const { previous, manifest } = report.run;
  if (!previous || !manifest.previous_run) return { columns: [], gone: [] };
  const key = ({ currency, first }: Line): string => `${currency} ${keyOf('product', first)}`;
  const before = new Map(linesBy('product', previous.summary.reserves).map((line) => [key(line), line]));
  const then = (line: Line): string => reserveOf(report, before.get(key(line)) ?? { ...line, members: [] });
  const change = (line: Line): string =>
    report.total(line.currency, [reserveOf(report, line), new Money(then(line)).neg().toFixed()]);
  const today = new Set(lines.map(key));
  return {
    columns: [
      { heading: reserveAt(report, manifest.previous_run.valuation_date), money: then },
      { heading: report.say('Change', 'Perubahan'), money: change },
    ],
    gone: [...before.values()].filter((line) => !today.has(key(line))).map((line) => ({ ...line, members: [] })),
  };
}

export function byProductSheet(report: Report): Sheet {
  const { say, run, amounts } = report;
  const sheet = report.sheet(say('By product', 'Per produk'), say('Reserves by product', 'Cadangan per produk'));
  const products = [...run.assumptions.products, ...(run.previous?.assumptions.products ?? [])];
  const labels: TableColumn<Line>[] = [
    { heading: say('Product', 'Produk'), text: (line) => productLabel(report, line) },
    {
      heading: say('Cover', 'Manfaat'),
      text: ({ first }) => (first.adjustment ? adjustmentName(say) : coverName(say, named(products, first.product))),
    },
  ];
  const lines = linesBy('product', run.summary.reserves);
  const { columns, gone } = sincePrevious(report, lines);
  const table = report.table(sheet, [...labels, ...reserveColumns(report), ...columns], [...lines, ...gone], {
    main: true,
  });
  report.tieAll(sheet, table);
  for (const currency of report.currencies) {
    const own = lines.filter((line) => line.currency === currency);
    const first = table.firstRow + lines.indexOf(own[0]);
    const reserves = own.map((line) => Number(reserveOf(report, line)));
    sheet.chart({
      kind: 'columns',
      title: `${say('Reserve by product', 'Cadangan per produk')}, ${amounts.name(currency)}`,
      format: amounts.format(currency),
      // Left to itself, Excel may cut the columns short, and so overstate their differences.
      least: reserves.every((reserve) => reserve >= 0) ? 0 : undefined,
      categories: sheet.range(
        'B',
        first,
        own.map((line) => productLabel(report, line)),
      ),
      series: [{ name: currency, colour: COLOURS.main, ...sheet.range(table.column('reserve'), first, reserves) }],
    });
  }
  return sheet;
}

export function byBasisSheet(report: Report): Sheet {
  const { say, run } = report;
  const title = say('Reserves by valuation basis and method', 'Cadangan per basis dan metode valuasi');
  const basisOf = ({ first }: Line): Basis => named(run.assumptions.bases, first.basis);
  const interestOf = ({ table, curve, interest }: Basis): Cell =>
    table && !curve ? { value: interest, format: SHARE_FORMAT } : text(curve ? say('curve', 'kurva') : '', 'right');
  return fill(report, report.sheet(say('By basis', 'Per basis'), title), 'basis', [
    { heading: 'Basis', text: ({ first }) => first.basis },
    {
      heading: say('Method', 'Metode'),
      text: (line) => (line.first.adjustment ? adjustmentName(say) : methodName(say, basisOf(line).method)),
    },
    { heading: say('Table', 'Tabel'), text: (line) => basisOf(line).table },
    { heading: say('Interest', 'Bunga'), cell: (line) => interestOf(basisOf(line)) },
  ]);
}

export function byIssueYearSheet(report: Report): Sheet {
  const { say } = report;
  const title = say('Reserves by year of issue', 'Cadangan per tahun terbit');
  return fill(report, report.sheet(say('By issue year', 'Per tahun terbit'), title), 'issue_year', [
    {
      heading: say('Issue year', 'Tahun terbit'),
      cell: ({ first }) => (first.adjustment ? text(adjustmentName(say)) : { value: first.issue_year, format: '0' }),
    },
  ]);
}
