import { placesIn } from '../../money/money.js';
import { EXCHANGE_LINE, hasForeignCurrency } from '../../valuation/reporting/converted.js';
import { hasOtherReserves, isOfPolicies } from '../../valuation/technical/technical-lines.js';
import { comparisonNotes, marked } from '../compared-runs.js';
import { type Cell, EMPTY, moneyFormat } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { movementNames } from '../movement-names.js';
import type { Report } from '../report.js';
import { earlierColumns } from './earlier-reserves.js';

/** For the Summary: each currency's reserve, its rates, and the company's total. */
export function addCompanyTotal(report: Report, sheet: Sheet): void {
  const { say, run } = report;
  const { reporting, totals } = run.manifest;
  if (!reporting || !hasForeignCurrency(reporting)) return;
  const { currency, rates, opening_rates, by_currency, movement } = reporting;
  sheet.section(
    hasOtherReserves(run.summary)
      ? say(`The whole company's policies, in ${currency}`, `Polis seluruh perusahaan, dalam ${currency}`)
      : say(`The whole company, in ${currency}`, `Seluruh perusahaan, dalam ${currency}`),
  );
  type Row = { currency: string; code: string };
  const rateCell = (rate: string | undefined): Cell =>
    rate ? { value: Number(rate), format: moneyFormat(placesIn(rate)) } : EMPTY;
  const columns: TableColumn<Row>[] = [
    { heading: say('Policies in', 'Polis dalam'), text: ({ code }) => code },
    { heading: say('Sum assured', 'Uang pertanggungan'), money: ({ code }) => by_currency[code]?.sum_assured ?? '0' },
    { heading: say('Reserve', 'Cadangan'), key: 'reserve', money: ({ code }) => by_currency[code]?.reserve ?? '0' },
    { heading: say('Closing rate', 'Kurs akhir'), cell: ({ code }) => rateCell(rates[code]) },
    ...(opening_rates
      ? [{ heading: say('Opening rate', 'Kurs awal'), cell: ({ code }: Row) => rateCell(opening_rates[code]) }]
      : []),
  ];
  const codes = Object.keys(rates).filter((code) => code !== currency || totals[code]);
  report.table(
    sheet,
    columns,
    codes.map((code) => ({ currency, code })),
  );
  if (!movement) return;
  const source =
    reporting.opening_rates_from === 'file'
      ? say('The opening rates are those of the file.', 'Kurs awal diambil dari berkas kurs.')
      : say(
          'The opening rates are those that the previous run used.',
          'Kurs awal adalah kurs yang dipakai proses sebelumnya.',
        );
  sheet.paragraph(source, 'note');
  const opened = run.manifest.previous_run?.valuation_date;
  const names = movementNames(say);
  const others = Object.entries(movement).filter(([line]) => !['opening', EXCHANGE_LINE, 'closing'].includes(line));
  const change: TableColumn<{ currency: string }>[] = [
    { heading: marked(report, names.opening, opened), money: () => movement.opening },
    { heading: names[EXCHANGE_LINE], money: () => movement[EXCHANGE_LINE] },
    {
      heading: say('Other changes', 'Perubahan lain'),
      money: () =>
        report.total(
          currency,
          others.map(([, amount]) => amount),
        ),
    },
    { heading: names.closing, money: () => movement.closing },
  ];
  // With other reserves, the table of technical reserves has the year-end.
  const { previous, year_end } = run.summary.reporting?.technical_reserves ?? {};
  const shown =
    year_end?.lines.every(isOfPolicies) && year_end.valuation_date !== previous?.valuation_date ? year_end : undefined;
  if (shown) change.push(...earlierColumns(report, shown, { place: 4, reserve: () => movement.closing }, 5));
  report.table(sheet, change, [{ currency }], { totals: false });
  sheet.caution(comparisonNotes(report, opened, shown?.valuation_date));
}
