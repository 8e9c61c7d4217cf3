import type { Assumptions } from '../../basis/assumptions.js';
import type { Ifrs17Settings } from '../../configuration/ifrs17-schema.js';
import { columnName } from '../../files/workbook/column-name.js';
import type { BookResults } from '../../ifrs17/book.js';
import type { PortfolioResults } from '../../ifrs17/state.js';
import { type Decimals, decimalsOf } from '../../money/money.js';
import type { Manifest } from '../../record/manifest.js';
import { notActualInWords } from '../../valuation/ifrs17/summary.js';
import { groupedBy } from '../../valuation/summary/grouped-by.js';
import type { Summary } from '../../valuation/summary/summary.js';
import { type Cell, moneyFormat, text } from '../layout/cell.js';
import { Sheet } from '../layout/sheet.js';
import { type Language, type Say, sayIn } from '../report.js';

/** Everything that the pack is made from. */
export interface PackInputs {
  readonly company?: string;
  readonly language: Language;
  readonly decimals: Decimals;
  readonly ifrs17: Ifrs17Settings;
  readonly results: BookResults;
  readonly warnings: readonly string[];
  /** Absent if it is measured from a file alone. */
  readonly close?: {
    readonly manifest: Omit<Manifest, 'outputs'>;
    readonly summary: Summary;
    readonly assumptions: Assumptions;
  };
}

/** A formula, with its value. */
export interface Figure {
  readonly formula: string;
  readonly amount: number;
}

export interface Control {
  readonly currency: string;
  readonly label: string;
  readonly sides: readonly [Figure, Figure];
}

/** A line's amount in each column; or else the sum of earlier lines, by their keys. */
export type Line = { readonly key?: string; readonly label: string; readonly isBold?: boolean } & (
  | { readonly amounts: readonly number[] }
  | { readonly sum: readonly string[] }
);

/** Finds a cell of a table by its line's key. Without a column, it is the last one. */
export type Placed = (key: string, column?: number) => Figure;

export function added(figures: readonly Figure[], ...less: Figure[]): Figure {
  return {
    formula: [
      figures.map(({ formula }) => formula).join('+') || '0',
      ...less.map(({ formula }) => `(${formula})`),
    ].join('-'),
    amount: figures.reduce((sum, { amount }) => sum + amount, 0) - less.reduce((sum, { amount }) => sum + amount, 0),
  };
}

/** Rows that follow one another are a range, since a formula's length is limited. */
function sumFormula(column: string, rows: readonly number[]): string | undefined {
  const [first, last] = [rows[0], rows.at(-1) as number];
  if (rows.length > 2 && last - first === rows.length - 1) return `SUM(${column}${first}:${column}${last})`;
  return rows.map((row) => `${column}${row}`).join('+') || undefined;
}

/** One currency's portfolios. */
export interface Book {
  readonly currency: string;
  readonly issued: readonly PortfolioResults[];
  readonly held: readonly PortfolioResults[];
}

/** What every sheet of the pack shares. Its cells hold unrounded amounts. */
export class Pack {
  readonly say: Say;
  readonly books: readonly Book[];
  readonly controls: Control[] = [];
  readonly isAtTransition: boolean;

  constructor(readonly inputs: PackInputs) {
    const { portfolios, from, period } = inputs.results;
    const order = Object.keys(inputs.ifrs17.portfolios);
    const sorted = portfolios.toSorted(
      (a, b) => a.currency.localeCompare(b.currency) || order.indexOf(a.portfolio) - order.indexOf(b.portfolio),
    );
    this.say = sayIn(inputs.language);
    this.isAtTransition = from === period;
    this.books = groupedBy(sorted, ({ currency }) => currency).map((own) => ({
      currency: own[0].currency,
      issued: own.filter(({ model }) => model !== 'held'),
      held: own.filter(({ model }) => model === 'held'),
    }));
  }

  /** A sheet under its title. Each one says what it rests on, since each may be printed alone. */
  sheet(name: string, title: string, note?: string): Sheet {
    const { say } = this;
    const { company, results, close, warnings } = this.inputs;
    const { from, period, not_actual } = results;
    const sheet = new Sheet(name);
    sheet.paragraph(title, 'title');
    const span = this.isAtTransition
      ? say(`at transition, the end of ${period}`, `pada tanggal transisi, akhir ${period}`)
      : say(`from the end of ${from} to the end of ${period}`, `dari akhir ${from} sampai akhir ${period}`);
    const about = [
      company,
      say('IFRS 17', 'PSAK 117'),
      span,
      close && `${say('run', 'proses')} ${close.manifest.run_id}`,
    ];
    sheet.paragraph(about.filter(Boolean).join(' · '), 'note');
    if (not_actual.length > 0) {
      const indonesian = `BUKAN AKTUAL (NOT ACTUAL): angka ini memakai jumlah ekspektasian sebagai pengganti jumlah aktual, untuk ${not_actual.join(', ')}.`;
      sheet.paragraph(say(notActualInWords(results), indonesian), 'alarm');
    }
    if (close?.manifest.review?.length)
      sheet.paragraph(
        say(
          'REVIEW: see the findings in the Summary of the report.',
          'TINJAU (REVIEW): lihat temuan di Ringkasan laporan.',
        ),
        'warning',
      );
    if (warnings.length > 0)
      sheet.paragraph(
        say(
          `Warnings: ${warnings.length}. See the sheet Choices.`,
          `Peringatan: ${warnings.length}. Lihat lembar Kebijakan.`,
        ),
        'warning',
      );
    if (note) sheet.paragraph(note, 'note');
    return sheet;
  }

  money(currency: string, amount: number, formula?: string): Cell {
    const places = decimalsOf(this.inputs.decimals, currency);
    // The dust of floating point would show as -0.00.
    return { value: Math.abs(amount) < 10 ** -places / 1000 ? 0 : amount, format: moneyFormat(places), formula };
  }

  /** Lines down and `headings` across, under a title. A last column, headed `total`, adds the others. */
  table(
    sheet: Sheet,
    currency: string,
    title: string,
    headings: readonly string[],
    lines: readonly Line[],
    total: string | false = this.say('Total', 'Jumlah'),
  ): Placed {
    const adds = total && headings.length > 1;
    const all = adds ? [...headings, total] : headings;
    sheet.add();
    sheet.add(
      text([title, currency].filter(Boolean).join(', '), 'heading'),
      ...all.map((heading) => text(heading, 'figureHeading')),
    );
    const placed = new Map<string | undefined, { row: number; amounts: readonly number[] }>();
    for (const line of lines) {
      const row = sheet.nextRow;
      const parts = 'sum' in line ? line.sum.flatMap((key) => placed.get(key) ?? []) : [];
      const own =
        'sum' in line ? headings.map((_, at) => parts.reduce((sum, part) => sum + part.amounts[at], 0)) : line.amounts;
      const amounts = adds ? [...own, own.reduce((sum, amount) => sum + amount, 0)] : own;
      const cells = amounts.map((amount, at) => {
        const down = sumFormula(
          columnName(at + 1),
          parts.map((part) => part.row),
        );
        return this.money(currency, amount, at < own.length ? down : `SUM(B${row}:${columnName(at)}${row})`);
      });
      const style = 'sum' in line || line.isBold ? 'total' : undefined;
      sheet.add(text(line.label, style ?? 'wrapped'), ...cells.map((cell): Cell => ({ ...cell, style })));
      placed.set(line.key, { row, amounts });
    }
    return (key, column = all.length - 1) => {
      const { row, amounts } = placed.get(key) as { row: number; amounts: readonly number[] };
      return { formula: sheet.reference(`${columnName(column + 1)}${row}`), amount: amounts[column] };
    };
  }

  control(currency: string, label: string, first: Figure, second: Figure): void {
    this.controls.push({ currency, label, sides: [first, second] });
  }
}
