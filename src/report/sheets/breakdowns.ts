import { type Basis, named } from '../../basis/assumptions.js';
import type { ReserveGroup } from '../../valuation/summary/summary.js';
import { type Group, grouped, reserveColumns } from '../groups.js';
import { type Cell, SHARE_FORMAT, text } from '../layout/cell.js';
import { COLOURS } from '../layout/chart-xml.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { adjustmentName, coverName, methodName } from '../names.js';
import type { Report } from '../report.js';

// One table of the same totals, cut three ways.

type Line = Group<ReserveGroup>;

const productLabel = ({ say }: Report, { first }: Line): string =>
  first.product + (first.adjustment ? say(' (floor)', ' (batas bawah)') : '');

function fill(
  report: Report,
  sheet: Sheet,
  by: 'product' | 'basis' | 'issue_year',
  labels: TableColumn<Line>[],
): Sheet {
  // A floor adjustment is a line of its own, after its product's or basis's.
  const lines = grouped(
    report.run.summary.reserves,
    (group) => `${group.adjustment && by === 'issue_year' ? '~' : group[by]}${group.adjustment ? ' ' : ''}`,
  );
  const table = report.table(sheet, [...labels, ...reserveColumns(report)], lines, { main: true });
  report.tieAll(sheet, table);
  for (const currency of by === 'product' ? report.currencies : []) {
    const own = lines.filter((line) => line.currency === currency);
    const first = table.firstRow + lines.indexOf(own[0]);
    const reserves = own.map(({ members }) =>
      Number(
        report.total(
          currency,
          members.map((group) => group.reserve),
        ),
      ),
    );
    sheet.chart({
      kind: 'columns',
      title: `${report.say('Reserve by product', 'Cadangan per produk')}, ${currency}`,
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

export function byProductSheet(report: Report): Sheet {
  const { say, run } = report;
  const sheet = report.sheet(say('By product', 'Per produk'), say('Reserves by product', 'Cadangan per produk'));
  return fill(report, sheet, 'product', [
    { heading: say('Product', 'Produk'), text: (line) => productLabel(report, line) },
    {
      heading: say('Cover', 'Manfaat'),
      text: ({ first }) =>
        first.adjustment ? adjustmentName(say) : coverName(say, named(run.assumptions.products, first.product)),
    },
  ]);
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
