import { csvText } from '../../files/text/csv-writer.js';
import { type Minor, minorToText } from '../../money/minor-units.js';
import type { Line } from './judge.js';

export const PARALLEL_COLUMNS = [
  'row',
  'reported_row',
  'policy_id',
  'coverage',
  'product',
  'basis',
  'currency',
  'duration',
  'reserve',
  'reported_reserve',
  'difference',
  'relative_difference',
  'outcome',
  'note',
] as const;

/** One line of parallel-run.csv. */
export function csvLine({ pair, outcome, currency, places, reserve, reported, difference, note }: Line): string {
  const { ours, theirs } = pair;
  const { id = '', coverage = '' } = ours ?? theirs ?? {};
  const amount = (minor: Minor | undefined): string => (minor === undefined ? '' : minorToText(minor, places));
  const cells = [
    ours?.row,
    theirs?.row,
    ...[id, coverage, ours?.product ?? '', ours?.valued?.basis ?? ''].map(csvText),
    currency,
    ours?.valued?.duration,
    amount(reserve),
    amount(reported),
    amount(difference?.amount),
    difference?.share?.toFixed(6).replace(/^-(?=0\.0+$)/, ''),
    outcome,
    csvText(note),
  ];
  return `${cells.join()}\n`;
}
