import type { Assumptions } from '../basis/assumptions.js';
import type { Settings, Unit } from '../configuration/schema.js';
import { type Decimals, decimalsOf, sumOf, withThousands } from '../money/money.js';
import type { Comparisons } from '../record/compared-runs.js';
import type { Manifest } from '../record/manifest.js';
import { type Exchange, hasForeignCurrency } from '../valuation/reporting/converted.js';
import type { WorstPolicy } from '../valuation/summary/parallel-run.js';
import type { Summary } from '../valuation/summary/summary.js';
import { Amounts } from './amounts.js';
import { type Cell, money, text } from './layout/cell.js';
import { currencyColumn, hideCurrency } from './layout/currency-column.js';
import { Sheet } from './layout/sheet.js';
import {
  addTable,
  type Figure,
  type PlacedTable,
  type TableColumn,
  type TableOptions,
  type TableStyle,
} from './layout/table.js';
import { closeKindName } from './names.js';

/** Everything a workbook is made from. */
export interface ValuedRun {
  readonly policiesFile: string;
  readonly manifest: Omit<Manifest, 'outputs'>;
  readonly summary: Summary;
  readonly assumptions: Assumptions;
  readonly settings: Pick<Settings, 'report' | 'language' | 'packs'>;
  readonly previous?: { readonly summary: Summary; readonly assumptions: Assumptions };
  readonly comparisons?: Comparisons;
  /** The largest differences of a parallel run, and the output folder that their commands name. */
  readonly worst?: { readonly policies: readonly WorstPolicy[]; readonly out: string };
  /** Present if these are the run's figures in its reporting currency. */
  readonly convertedTo?: string;
}

export type Language = 'en' | 'id';
/** Each phrase stands beside its translation, so that neither can be forgotten. */
export type Say = (english: string, indonesian: string) => string;

export function sayIn(language: Language): Say {
  return (english, indonesian) => (language === 'id' ? indonesian : english);
}

export const MEASURES = ['reserve', 'sum_assured', 'policies'] as const;

/** A figure that must equal one of the run's totals. */
export interface Tie {
  readonly sheet: string;
  readonly currency: string;
  readonly measure: (typeof MEASURES)[number];
  readonly figure: Figure;
}

/** What every sheet of one workbook shares. */
export class Report {
  readonly say: Say;
  readonly decimals: Decimals;
  readonly currencies: readonly string[];
  readonly amounts: Amounts;
  readonly ties: Tie[] = [];
  /** Figures that must equal the previous run's reserve, and figures that must be zero. */
  readonly openingTies: { currency: string; figure: Figure }[] = [];
  readonly differences: { currency: string; label: string; figure: Figure }[] = [];
  /** Figures that must equal some other amount of the run; if Excel has `rounded` them, to within a minor unit. */
  readonly checks: { currency: string; label: string; figure: Figure; expected: string; rounded?: boolean }[] = [];
  private readonly style: TableStyle;
  private readonly inFull = new Set<Sheet>();

  constructor(
    readonly run: ValuedRun,
    private readonly language: Language,
    /** Follows the name of each sheet, where a workbook has two sets of them. */
    private readonly suffix = '',
    units: Readonly<Record<string, Unit>> = {},
  ) {
    const say = sayIn(language);
    this.say = say;
    this.decimals = run.assumptions.decimals;
    this.currencies = Object.keys(run.manifest.totals);
    this.amounts = new Amounts(run, say, units);
    const words = {
      currency: say('Currency', 'Mata uang'),
      total: say('Total', 'Jumlah'),
      exact: say('exact', 'eksak'),
    };
    this.style = { decimals: this.decimals, words };
  }

  /** A sheet under its title. Each one says if the run is incomplete or has findings, since each may be printed alone. */
  sheet(name: string, title: string, countsRows = true): Sheet {
    const { say } = this;
    const { company, valuation_date, period_kind, run_id, counts, claims, review = [] } = this.run.manifest;
    const sheet = new Sheet(
      name + this.suffix,
      say('Excel keeps 15 digits. Exactly:', 'Excel menyimpan 15 digit. Tepatnya:'),
    );
    sheet.paragraph(this.suffix ? `${title}: ${say('the whole company', 'seluruh perusahaan')}` : title, 'title');
    const kind = closeKindName(say, period_kind);
    const findings =
      review.length > 0 &&
      say(
        'REVIEW: see the findings in the Summary of the report',
        'TINJAU (REVIEW): lihat temuan di Ringkasan laporan',
      );
    const about = [company, valuation_date, kind, `${say('run', 'proses')} ${run_id}`, findings];
    sheet.paragraph(about.filter(Boolean).join(' · '), findings ? 'warning' : 'note');
    if (claims && claims.counts.rejected > 0) {
      const [rejected, read] = [claims.counts.rejected, claims.counts.read].map((rows) => this.inWords(rows));
      sheet.paragraph(
        say(
          `INCOMPLETE: ${rejected} of ${read} claims were rejected, and are not in the claims reserve. See claims-rejects.csv.`,
          `TIDAK LENGKAP (INCOMPLETE): ${rejected} dari ${read} baris klaim ditolak dan tidak termasuk dalam cadangan klaim. Lihat claims-rejects.csv.`,
        ),
        'alarm',
      );
    }
    if (counts.rejected > 0) {
      const [rejected, read] = [counts.rejected, counts.read].map((rows) => this.inWords(rows));
      sheet.paragraph(
        say(
          `INCOMPLETE: ${rejected} of ${read} rows could not be valued, and are not in these figures. See rejects.csv.`,
          `TIDAK LENGKAP (INCOMPLETE): ${rejected} dari ${read} baris ditolak dan tidak termasuk dalam angka ini. Lihat rejects.csv.`,
        ),
        'alarm',
      );
    }
    const { reporting } = this.run.manifest;
    if (this.run.convertedTo && reporting && hasForeignCurrency(reporting))
      sheet.paragraph(this.ratesInWords(reporting), 'note');
    const represented = Object.values(this.run.manifest.totals).flatMap((total) => total.policy_count ?? []);
    if (countsRows && represented.length > 0) {
      const policies = this.inWords(sumOf(represented).toFixed());
      sheet.paragraph(
        say(
          `Policy counts are rows, which stand for ${policies} policies. Amounts are for all of those.`,
          `Jumlah polis adalah jumlah baris, yang mewakili ${policies} polis. Nilai uang mencakup seluruhnya.`,
        ),
        'note',
      );
    }
    sheet.add();
    return sheet;
  }

  /** One that is read to the cent, whatever the report's unit. */
  sheetInFull(name: string, title: string, countsRows = true): Sheet {
    const sheet = this.sheet(name, title, countsRows);
    this.inFull.add(sheet);
    return sheet;
  }

  /** For a finished sheet: hides a column that has only one currency, and says in the title what the amounts are in. */
  stateAmounts(sheet: Sheet): void {
    const { amounts, say } = this;
    const { words } = this.style;
    if (currencyColumn(sheet, words) < 0 && !this.inFull.has(sheet)) return;
    const [only, ...others] = amounts.currencies;
    const isHidden = only !== undefined && others.length === 0 && hideCurrency(sheet, words, only);
    if (!amounts.anyUnit) sheet.pageHeader = isHidden ? only : '';
    else if (!this.inFull.has(sheet)) sheet.pageHeader = amounts.inWords();
    else sheet.pageHeader = `${isHidden ? only : say('amounts', 'nilai')} ${say('in full', 'dalam angka penuh')}`;
    if (sheet.pageHeader)
      sheet.rows[0] = { cells: [text(`${sheet.rows[0].cells[0].value} (${sheet.pageHeader})`, 'title')], spans: true };
  }

  table<Row extends { readonly currency: string }>(
    sheet: Sheet,
    columns: readonly TableColumn<Row>[],
    rows: readonly Row[],
    options?: TableOptions,
  ): PlacedTable {
    const unitFormat = this.inFull.has(sheet) ? undefined : (currency: string) => this.amounts.format(currency);
    return addTable(sheet, { ...this.style, unitFormat }, columns, rows, options);
  }

  /** Lists a table's totals on the controls sheet. */
  tie(sheet: Sheet, currency: string, table: PlacedTable): void {
    for (const measure of MEASURES) {
      const figure = table.total(currency, measure);
      if (figure) this.ties.push({ sheet: sheet.name, currency, measure, figure });
    }
  }

  tieAll(sheet: Sheet, table: PlacedTable): void {
    for (const currency of this.currencies) this.tie(sheet, currency, table);
  }

  /** In the report's unit. */
  money(currency: string, amount: string): Cell {
    const format = this.amounts.format(currency);
    return format ? { value: Number(amount), format } : money(amount, decimalsOf(this.decimals, currency));
  }

  total(currency: string, amounts: readonly (string | number | undefined)[]): string {
    return sumOf(amounts.map((amount) => amount ?? 0)).toFixed(decimalsOf(this.decimals, currency));
  }

  /** A number inside a sentence. */
  inWords(number: string | number): string {
    const english = withThousands(number);
    return this.language === 'id' ? english.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.')) : english;
  }

  private ratesInWords({ currency, rates, opening_rates = {} }: Exchange): string {
    const { say } = this;
    const each = Object.entries(rates).flatMap(([code, rate]) => {
      const before = opening_rates[code] ? ` (${say('opening', 'awal')} ${this.inWords(opening_rates[code])})` : '';
      return code === currency ? [] : `1 ${code} = ${currency} ${this.inWords(rate)}${before}`;
    });
    return `${say('All currencies, in', 'Semua mata uang, dalam')} ${currency}: ${each.join('; ')}.`;
  }

  percent(rate: number): string {
    return `${this.inWords(Number((rate * 100).toPrecision(12)))}%`;
  }
}
