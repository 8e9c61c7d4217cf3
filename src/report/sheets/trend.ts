import { columnName } from '../../files/workbook/column-name.js';
import { type RecordedRun, resultsOf } from '../../record/run-list.js';
import { hasForeignCurrency } from '../../valuation/reporting/converted.js';
import { whichClose } from '../compared-runs.js';
import { type Cell, count, EMPTY, text } from '../layout/cell.js';
import { COLOURS } from '../layout/chart-xml.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import type { Report } from '../report.js';

type Figures = Partial<RecordedRun>;

/** A figure that is not known is left blank, so that neither the table nor the chart shows it as zero. */
interface Point {
  readonly currency: string;
  readonly period: string;
  readonly policies?: number;
  readonly sum_assured?: string;
  readonly reserve?: string;
  readonly technical?: string;
  readonly standing: string;
}

function standingOf(report: Report, figures: Figures): string {
  const { say, run } = report;
  const { run_id, period, approved, status, needs_review } = figures;
  const opening = run.manifest.previous_run;
  const isOwn = run_id === run.manifest.run_id;
  return [
    isOwn
      ? say('This run', 'Proses ini')
      : approved
        ? say('Approved', 'Disetujui')
        : say('Not approved', 'Belum disetujui'),
    whichClose(report, figures),
    status === 'complete_with_rejects' && say('INCOMPLETE', 'TIDAK LENGKAP'),
    needs_review && say('REVIEW', 'TINJAU'),
    opening?.period === period && opening?.run_id !== run_id && say('not the opening run', 'bukan proses awal mutasi'),
  ]
    .filter(Boolean)
    .join(', ');
}

/** A run that has no policy in the currency has a reserve of zero in it. */
function inCurrency(currency: string, { totals, technical_totals }: Figures): Partial<Point> {
  const { policies = 0, sum_assured = '0', reserve = '0' } = totals?.[currency] ?? {};
  return { policies, sum_assured, reserve, technical: technical_totals?.[currency] };
}

/** At the rates that the run used. */
function ofCompany(currency: string, { totals = {}, company_total }: Figures): Partial<Point> {
  const policies = Object.values(totals).reduce((all, total) => all + total.policies, 0);
  if (company_total?.currency === currency) return { policies, reserve: company_total.reserve };
  const needsNoRate = Object.keys(totals).every((code) => code === currency);
  return { policies, reserve: needsNoRate ? (totals[currency]?.reserve ?? '0') : undefined };
}

function addPoints(report: Report, sheet: Sheet, title: string, points: readonly Point[]): void {
  const { say } = report;
  const { currency, ...latest } = points[points.length - 1];
  const amounts = (key: 'sum_assured' | 'reserve' | 'technical', heading: string): TableColumn<Point>[] => {
    const cell = ({ [key]: amount }: Point): Cell => (amount ? report.money(currency, amount) : EMPTY);
    return latest[key] ? [{ key, heading, cell }] : [];
  };
  const reserve = say("The policies' reserve", 'Cadangan polis');
  const columns: TableColumn<Point>[] = [
    { heading: say('Period', 'Periode'), text: ({ period }) => period },
    ...amounts('sum_assured', say('Sum assured', 'Uang pertanggungan')),
    ...amounts('reserve', reserve),
    ...amounts('technical', say('Technical reserves, gross', 'Cadangan teknis bruto')),
    { heading: say('Policies', 'Polis'), cell: ({ policies }) => (policies === undefined ? EMPTY : count(policies)) },
    { heading: say('Run', 'Proses'), cell: ({ standing }) => text(standing, 'right') },
  ];
  sheet.section(title);
  // The table follows the chart, and its first column is the currency.
  const first = sheet.rowAfterChart + 1;
  const letter = columnName(1 + columns.findIndex(({ key }) => key === 'reserve'));
  const reserves = points.map((point) => (point.reserve ? Number(point.reserve) : null));
  sheet.chart({
    kind: 'points',
    title: `${reserve}, ${report.amounts.name(currency)}`,
    format: report.amounts.format(currency),
    categories: sheet.range(
      'B',
      first,
      points.map(({ period }) => period),
    ),
    series: [{ name: reserve, colour: COLOURS.main, ...sheet.range(letter, first, reserves) }],
  });
  report.table(sheet, columns, points, { totals: false });
}

/** For the Summary: this run after the runs of record of twelve months. It is the whole company's, if that is converted. */
export function addTrend(report: Report, sheet: Sheet): void {
  const { say } = report;
  const { manifest, comparisons } = report.run;
  const trend = comparisons?.trend ?? [];
  const title = say('The last twelve months', 'Dua belas bulan terakhir');
  if (!trend.some(({ run }) => run)) {
    sheet.section(title);
    sheet.paragraph(
      say('There is no earlier run in these months.', 'Belum ada proses sebelumnya dalam bulan-bulan ini.'),
      'note',
    );
    return;
  }
  const own = { ...resultsOf({ ...manifest, outputs: [] }), run_id: manifest.run_id, period: manifest.period };
  const pointsOf = (currency: string, figuresOf: typeof inCurrency): Point[] =>
    [...trend, { period: own.period, run: own }].map(({ period, run }) => {
      if (!run) return { currency, period, standing: say('No run', 'Tidak ada proses') };
      const figures = figuresOf(currency, run);
      const standing = figures.reserve ? standingOf(report, run) : say('No exchange rates', 'Tidak ada kurs');
      return { ...figures, currency, period, standing };
    });
  const { reporting } = manifest;
  if (reporting && hasForeignCurrency(reporting)) {
    const whole = say("the whole company, at each period's rates", 'seluruh perusahaan, dengan kurs tiap periode');
    addPoints(report, sheet, `${title}: ${whole}`, pointsOf(reporting.currency, ofCompany));
    return;
  }
  for (const currency of report.amounts.currencies)
    addPoints(report, sheet, `${title}, ${currency}`, pointsOf(currency, inCurrency));
}
