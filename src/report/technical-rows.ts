import { LINES } from '../basis/assumptions.js';
import { squashed } from '../files/forms/form.js';
import { type Decimals, decimalsOf, fixed, sumOf } from '../money/money.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import { inOrder, type TechnicalLine, type TechnicalReserves } from '../valuation/technical/technical-lines.js';
import type { Say } from './report.js';
import { businessLineName, kindName } from './technical-names.js';

// The tables of technical reserves, for the workbooks and the console alike.

type When = 'now' | 'previous' | 'year_end';
type Dated = TechnicalLine & { readonly when: When };

export type Cut = 'kind' | 'line' | 'kind_and_line';

export interface TechnicalRow {
  readonly currency: string;
  readonly labels: readonly string[];
  readonly members: readonly Dated[];
}

export interface TechnicalColumn {
  readonly heading: string;
  readonly key: string;
  /** Of an earlier run's figures. */
  readonly date?: string;
  amount(row: Omit<TechnicalRow, 'labels'>): string;
}

export function labelHeadings(say: Say, cut: Cut): string[] {
  const [kind, line] = [say('Kind', 'Jenis cadangan'), say('Line', 'Lini usaha')];
  return { kind: [kind], line: [line], kind_and_line: [kind, line] }[cut];
}

/** An adjustment has a row of its own in every cut. */
function labelsOf(say: Say, cut: Cut, own: TechnicalLine): string[] {
  const [kind, line] = [kindName(say, own), businessLineName(say, own.line)];
  const adjustment = own.line ? `${kind} (${line})` : kind;
  return { kind: [kind], line: [own.kind === 'adjustments' ? adjustment : line], kind_and_line: [kind, line] }[cut];
}

export function technicalRows(
  say: Say,
  technical: TechnicalReserves,
  cut: Cut,
  wanted = (_: TechnicalLine): boolean => true,
): TechnicalRow[] {
  // A product that has changed its line is compared on today's.
  const today = new Map(technical.lines.flatMap(({ product, line }) => (product ? [[product, line]] : [])));
  const dated = (when: When, lines: readonly TechnicalLine[] = []): Dated[] =>
    lines.filter(wanted).map((own) => ({ ...own, line: today.get(own.product ?? '') ?? own.line, when }));
  const all = inOrder([
    ...dated('now', technical.lines),
    ...dated('previous', technical.previous?.lines),
    ...dated('year_end', technical.year_end?.lines),
  ]);
  const place = ({ kind, line }: Dated): number =>
    kind === 'adjustments' || !line ? LINES.length : LINES.indexOf(line);
  if (cut === 'line') all.sort((a, b) => a.currency.localeCompare(b.currency) || place(a) - place(b));
  return groupedBy(all, (own) => own.currency + labelsOf(say, cut, own).map(squashed).join()).map((members) => ({
    currency: members[0].currency,
    labels: labelsOf(say, cut, members[0]),
    members,
  }));
}

/** Gross, ceded and net; then each earlier date's gross, and its net if anything is ceded. */
export function technicalColumns(
  say: Say,
  { lines, previous, year_end }: TechnicalReserves,
  decimals: Decimals,
): TechnicalColumn[] {
  const names = { gross: say('Gross', 'Bruto'), ceded: say('Ceded', 'Reasuransi'), net: say('Net', 'Neto') };
  const column = (when: When, side: keyof typeof names, date?: string): TechnicalColumn => ({
    heading: date ? `${names[side]} ${say('at', 'per')} ${date}` : names[side],
    key: `${when} ${side}`,
    date,
    amount({ currency, members }) {
      const total = (own: 'gross' | 'ceded') => sumOf(members.flatMap((line) => (line.when === when ? line[own] : [])));
      return fixed(side === 'net' ? total('gross').minus(total('ceded')) : total(side), decimalsOf(decimals, currency));
    },
  });
  const anyCeded = [lines, previous?.lines ?? [], year_end?.lines ?? []]
    .flat()
    .some(({ ceded }) => Number(ceded) !== 0);
  const earlier = (when: When, date: string | undefined): TechnicalColumn[] =>
    date ? [column(when, 'gross', date), ...(anyCeded ? [column(when, 'net', date)] : [])] : [];
  return [
    ...(['gross', 'ceded', 'net'] as const).map((side) => column('now', side)),
    ...earlier('previous', previous?.valuation_date),
    ...earlier(
      'year_end',
      year_end?.valuation_date === previous?.valuation_date ? undefined : year_end?.valuation_date,
    ),
  ];
}
