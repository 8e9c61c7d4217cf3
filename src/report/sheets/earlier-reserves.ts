import { columnName } from '../../files/workbook/column-name.js';
import { Money } from '../../money/money.js';
import {
  type EarlierReserves,
  isOfPolicies,
  type TechnicalReserves,
} from '../../valuation/technical/technical-lines.js';
import { comparisonNotes, marked } from '../compared-runs.js';
import { type Cell, EMPTY, SHARE_FORMAT } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import type { Report } from '../report.js';

type Row = { readonly currency: string };

/** Today's reserve: the place of its column, counted from 0, and its amount. */
interface Today {
  readonly place: number;
  reserve(currency: string): string;
}

export const reserveAt = (report: Report, date: string): string =>
  marked(report, `${report.say('Reserve at', 'Cadangan per')} ${date}`, date);

/** Under a table that has the previous period and the year-end. */
export function noteEarlier(report: Report, sheet: Sheet, technical: TechnicalReserves | undefined): void {
  sheet.caution(comparisonNotes(report, technical?.previous?.valuation_date, technical?.year_end?.valuation_date));
}

/** Two columns from `place` on: the policies' reserve at an earlier date, and the change since as a share of it. */
export function earlierColumns(
  report: Report,
  earlier: EarlierReserves,
  today: Today,
  place: number,
): TableColumn<Row>[] {
  const then = ({ currency }: Row): string =>
    report.total(
      currency,
      earlier.lines.flatMap((line) => (line.currency === currency && isOfPolicies(line) ? line.gross : [])),
    );
  const change = (row: Row, number: number): Cell => {
    const before = new Money(then(row));
    if (before.isZero()) return EMPTY;
    const [now, was] = [today.place, place].map((at) => columnName(at) + number);
    const value = new Money(today.reserve(row.currency)).minus(before).div(before.abs()).toNumber();
    return { value, formula: `(${now}-${was})/ABS(${was})`, format: SHARE_FORMAT };
  };
  return [
    { heading: reserveAt(report, earlier.valuation_date), money: then },
    { heading: report.say('Change since then', 'Perubahan sejak itu'), cell: change },
  ];
}
