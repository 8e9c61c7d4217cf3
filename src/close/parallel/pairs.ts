import { sumOf } from '../../money/money.js';
import type { ParallelOutcome } from '../../valuation/summary/parallel-run.js';
import type { Figure } from './figures.js';
import type { OurRow } from './our-rows.js';
import type { ReportedRow } from './reported-file.js';

/** A line of parallel-run.csv before it is judged: a row of the portfolio, a reported figure, or both. */
export interface Pair {
  readonly ours?: OurRow;
  readonly theirs?: ReportedRow;
  /** Where several rows of the second file were added into `theirs`, how many. */
  readonly reportedRows?: number;
  /** Present if the matching has already decided it. */
  readonly outcome?: ParallelOutcome;
  readonly note?: string;
}

const BASE_COVER = /^(base|basic|main|dasar|utama|)$/i;

/** The figures of a policy's coverages as one. It is unreadable if any of them is. */
function together(figures: readonly Figure[]): Figure | undefined {
  const amounts = figures.filter((figure) => 'amount' in figure);
  if (figures.length < 2 || amounts.length < figures.length)
    return figures.find((figure) => 'problem' in figure) ?? figures[0];
  const signs = [...new Set(amounts.flatMap(({ sign }) => sign ?? []))];
  if (signs.length > 1) return { problem: `Its coverages are marked ${signs.join(' and ')}.` };
  return { amount: sumOf(amounts.map(({ amount }) => amount)).toFixed(), sign: signs[0] };
}

/** Pairs the rows of the portfolio and of the second file that have one key. Every row is in exactly one pair. */
export function pairsOf(ours: readonly OurRow[], theirs: readonly ReportedRow[]): Pair[] {
  const apart = (outcome: ParallelOutcome): Pair[] => [
    ...ours.map((own) => ({ ours: own, outcome: own.valued && outcome })),
    ...theirs.map((own) => ({ theirs: own, outcome })),
  ];
  if (theirs.length === 0) return apart('only_ours');
  if (theirs.length > 1 && new Set(theirs.map(({ coverage }) => coverage)).size < theirs.length)
    return apart('duplicate');
  if (ours.length === 0) return apart('only_reported');

  const valued = ours.filter((own) => own.valued);
  const lead = valued.find(({ coverage }) => BASE_COVER.test(coverage)) ?? valued[0] ?? ours[0];
  const currencies = [...valued, lead, ...theirs].map(({ currency }) => currency).filter(Boolean);
  if (currencies.some((currency) => currency !== currencies[0])) return apart('other_currency');
  if (ours.length === 1 && theirs.length === 1) return [{ ours: lead, theirs: theirs[0] }];

  const reserve = sumOf(valued.map((own) => own.valued?.reserve ?? 0)).toFixed();
  const coverages = Math.max(valued.length, theirs.length);
  const whole: Pair = {
    ours: { ...lead, valued: lead.valued && { ...lead.valued, reserve } },
    theirs: { ...theirs[0], figure: together(theirs.flatMap(({ figure }) => figure ?? [])) },
    reportedRows: theirs.length,
    note: coverages > 1 ? `${coverages} coverages together.` : undefined,
  };
  const rest = (own: OurRow): Pair =>
    own.valued
      ? {
          ours: { ...own, valued: { ...own.valued, reserve: '0' } },
          outcome: 'with_policy',
          note: `Its reserve is in row ${lead.row}.`,
        }
      : { ours: own };
  return ours.map((own) => (own === lead ? whole : rest(own)));
}
