import type { Basis } from '../../basis/assumptions.js';
import type { ReserveGroup } from '../../close/finished-run.js';
import { type Group, grouped, reserveColumns } from '../groups.js';
import { SHARE_FORMAT } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { coverName, methodName, named } from '../names.js';
import type { Report } from '../report.js';

// One table of the same totals, cut three ways.

type Line = Group<ReserveGroup>;

function fill(report: Report, sheet: Sheet, by: keyof ReserveGroup, labels: TableColumn<Line>[]): Sheet {
  const lines = grouped(report.run.summary.reserves, (group) => String(group[by]));
  report.table(sheet, [...labels, ...reserveColumns(report)], lines, { main: true });
  return sheet;
}

export function byProductSheet(report: Report): Sheet {
  const { say, run } = report;
  const sheet = report.sheet(say('By product', 'Per produk'), say('Reserves by product', 'Cadangan per produk'));
  return fill(report, sheet, 'product', [
    { heading: say('Product', 'Produk'), text: ({ first }) => first.product },
    {
      heading: say('Cover', 'Manfaat'),
      text: ({ first }) => coverName(say, named(run.assumptions.products, first.product)),
    },
  ]);
}

export function byBasisSheet(report: Report): Sheet {
  const { say, run } = report;
  const title = say('Reserves by valuation basis and method', 'Cadangan per basis dan metode valuasi');
  const basisOf = ({ first }: Line): Basis => named(run.assumptions.bases, first.basis);
  return fill(report, report.sheet(say('By basis', 'Per basis'), title), 'basis', [
    { heading: 'Basis', text: ({ first }) => first.basis },
    { heading: say('Method', 'Metode'), text: (line) => methodName(say, basisOf(line).method) },
    { heading: say('Table', 'Tabel'), text: (line) => basisOf(line).table },
    { heading: say('Interest', 'Bunga'), cell: (line) => ({ value: basisOf(line).interest, format: SHARE_FORMAT }) },
  ]);
}

export function byIssueYearSheet(report: Report): Sheet {
  const { say } = report;
  const title = say('Reserves by year of issue', 'Cadangan per tahun terbit');
  return fill(report, report.sheet(say('By issue year', 'Per tahun terbit'), title), 'issue_year', [
    { heading: say('Issue year', 'Tahun terbit'), cell: ({ first }) => ({ value: first.issue_year, format: '0' }) },
  ]);
}
