import { decimalsOf, Money } from '../../money/money.js';
import type { RowGroup } from '../../valuation/summary/summary.js';
import { grouped } from '../groups.js';
import { count, money, text } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import type { Report } from '../report.js';

type Line = Omit<RowGroup, 'outcome'> & { readonly outcome: RowGroup['outcome'] | 'valued' };

/** In place of a currency that could not be read. */
const UNKNOWN = '–';
const ORDER = ['valued', 'excluded', 'rejected'];

function linesOf(report: Report): Line[] {
  const { reserves, rows } = report.run.summary;
  const valued = grouped(reserves, () => '').map(
    ({ currency, members }): Line => ({
      outcome: 'valued',
      code: '',
      currency,
      rows: members.reduce((sum, group) => sum + group.policies, 0),
      sum_assured: report.total(
        currency,
        members.map((group) => group.sum_assured),
      ),
      rows_without_sum: 0,
    }),
  );
  return [...valued, ...rows.map((line) => ({ ...line, currency: line.currency || UNKNOWN }))].sort(
    (a, b) => a.currency.localeCompare(b.currency) || ORDER.indexOf(a.outcome) - ORDER.indexOf(b.outcome),
  );
}

export function reconciliationSheet(report: Report): Sheet {
  const { say, run } = report;
  const sheet = report.sheetInFull(
    say('Reconciliation', 'Rekonsiliasi'),
    say('Data reconciliation', 'Rekonsiliasi data'),
  );
  const outcomes = {
    valued: say('Valued', 'Dinilai'),
    excluded: say('Excluded', 'Dikecualikan'),
    rejected: say('Rejected', 'Ditolak'),
    read: say('Read', 'Dibaca'),
  };
  const lines = linesOf(report);
  const columns: TableColumn<Line>[] = [
    { heading: say('Outcome', 'Hasil'), text: (line) => outcomes[line.outcome] },
    { heading: say('Reason', 'Alasan'), text: (line) => line.code.replaceAll('_', ' ') },
    { heading: say('Rows', 'Baris'), key: 'rows', count: (line) => line.rows },
    { heading: say('Sum assured', 'Uang pertanggungan'), key: 'sum', money: (line) => line.sum_assured },
    {
      heading: say('Rows with no readable sum', 'Baris tanpa UP yang terbaca'),
      count: (line) => line.rows_without_sum,
    },
  ];
  const table = report.table(
    sheet,
    columns,
    lines.filter((line) => line.outcome !== 'read'),
    { main: true },
  );

  sheet.section(say('Read = valued + excluded + rejected', 'Dibaca = dinilai + dikecualikan + ditolak'));
  sheet.paragraph(
    say('Rows are counted as they are read, before any is judged.', 'Baris dihitung saat dibaca, sebelum diperiksa.'),
    'note',
  );
  for (const { currency, rows, sum_assured } of lines.filter((line) => line.outcome === 'read')) {
    const decimals = decimalsOf(report.decimals, currency);
    const row = sheet.add(text(currency), text(outcomes.read), text(''), count(rows), money(sum_assured, decimals));
    const differences = [['rows', rows, 0] as const, ['sum', sum_assured, decimals] as const].map(
      ([key, read, places]) => {
        const accounted = table.total(currency, key);
        const formula = `ROUND(${table.column(key)}${row}-${accounted?.reference ?? 0},${places})`;
        return { ...money(new Money(read).minus(accounted?.amount ?? 0).toFixed(), places), formula };
      },
    );
    const figure = {
      reference: sheet.reference(`${table.column('rows')}${sheet.nextRow}`),
      amount: String(differences[0].value),
    };
    report.differences.push({
      currency,
      label: say('Rows read, less those accounted for', 'Baris dibaca, dikurangi yang terhitung'),
      figure,
    });
    const cells = [text(currency), text(say('Difference', 'Selisih')), text(''), ...differences];
    sheet.add(...cells.map((cell) => ({ ...cell, style: 'total' as const })));
  }

  if (run.manifest.rejects.length > 0) sheet.section(say('Why rows were rejected', 'Alasan penolakan baris'));
  for (const { count: rows, code, column, row, value, reason } of run.manifest.rejects) {
    const first = say(`first in row ${row}`, `pertama pada baris ${row}`);
    sheet.paragraph(`${report.inWords(rows)} × ${code}${column && ` (${column})`}, ${first}: "${value}". ${reason}`);
  }
  return sheet;
}
