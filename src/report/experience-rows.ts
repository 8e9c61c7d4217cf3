import type { ProductKey } from '../valuation/movement/lines.js';
import { experienceByProduct } from '../valuation/summary/movement.js';
import type { Experience, YearMovement } from '../valuation/summary/summary.js';
import type { Say } from './report.js';

export const EXITS = {
  deaths: { count: 'deaths', amount: 'death_amount' },
  lapses: { count: 'lapses', amount: 'lapse_amount' },
} as const;
export type Exit = keyof typeof EXITS;

export const exitNames = (say: Say): Record<Exit, string> => ({
  deaths: say('Deaths', 'Kematian'),
  lapses: say('Lapses and surrenders', 'Batal dan tebus'),
});

/** Products whose basis expects no such exit stand apart, or they would swell the total's ratio. */
export function experienceRows(
  movement: readonly YearMovement[],
  exit: Exit,
): Record<'expected' | 'others', (ProductKey & Experience)[]> {
  const rows = experienceByProduct(movement);
  const isExpected = (row: Experience): boolean =>
    Number(row[`expected_${exit}`]) + Number(row[`expected_${EXITS[exit].amount}`]) > 0;
  return {
    expected: rows.filter(isExpected),
    others: rows.filter((row) => !isExpected(row) && Number(row[exit]) !== 0),
  };
}
