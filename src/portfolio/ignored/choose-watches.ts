import { wordsOf } from '../../files/forms/units.js';
import type { Column } from '../columns.js';
import { FREQUENCIES, STATUS_WORDS } from '../forms/words.js';
import type { FirstRows } from '../header/first-rows.js';
import { type Match, RANKS } from '../header/names.js';
import { type Layout, NOT_A_COLUMN, type ReadingSettings } from '../layout.js';
import { HINTS, type Hint, type HintName, type Watch } from './hints.js';
import { isCurrency, saysLeft, saysRepaid } from './signs.js';

const REMARKS = /remark|note|comment|reason|cause|desc|state|\bket(erangan)?\b|catatan|alasan|sebab|kondisi/;
/** A column whose first rows have more words than this is a list of something else, such as branches. */
const FEW_WORDS = 3;

/** The words that matter may all be in the last rows, so a column is let go only if its first cells are of another kind. */
function mayHoldWords(words: string, cells: readonly string[]): boolean {
  const distinct = [...new Set(cells)];
  if (REMARKS.test(words)) return true;
  if (
    distinct.some(
      (cell) =>
        /\p{L}/u.test(cell) &&
        (isCurrency(cell) ||
          saysLeft(cell) ||
          saysRepaid(cell) ||
          STATUS_WORDS.meaningOf(cell) ||
          FREQUENCIES.meaningOf(cell)),
    )
  )
    return true;
  return distinct.length <= FEW_WORDS && !distinct.some((cell) => /\d\d|^[*!]$/.test(cell));
}

/** The ignored columns that each row must be checked in. Most files have none. */
export function chooseWatches(
  headers: readonly string[],
  ignored: readonly number[],
  columns: Layout['columns'],
  rows: FirstRows,
  settings: ReadingSettings,
): Watch[] {
  const wanted = (Object.entries(HINTS) as [HintName, Hint][]).filter(
    ([, { column, unless }]) =>
      !unless.some((other) => other in columns) &&
      ![column, ...unless].some((each) => settings.columns?.[each] === NOT_A_COLUMN),
  );
  const ofBodies = headers.some((heading) => /height|\bbmi\b|tinggi/.test(wordsOf(heading)));
  return ignored.flatMap((index) => {
    const words = wordsOf(headers[index].replace('%', ' percent '));
    const hints = wanted
      .filter(([, { heading, but }]) => heading.test(words) && !but?.test(words))
      .map(([name]) => name)
      .filter((name) => !(name === 'weight' && words === 'weight' && ofBodies))
      .filter((name) => name !== 'odd_months' || columns.term === index - 1)
      .filter((name) => !name.endsWith('_words') || mayHoldWords(words, rows.filled(index)));
    return hints.length > 0 ? [{ index, hints }] : [];
  });
}

const SAME_FOR_ALL: readonly Column[] = [
  'issue_date',
  'sum_assured',
  'sex',
  'issue_age',
  'sex2',
  'issue_age2',
  'deferment',
  'cash_value',
];

/** The warning for a column that a default stands in for, although the file seems to have it. */
export function passedOver(
  heading: string,
  match: Match | undefined,
  columns: Layout['columns'],
  settings: ReadingSettings,
): string[] {
  if (match?.rank !== RANKS.probable) return [];
  const { column } = match;
  if (!SAME_FOR_ALL.includes(column) || column in columns || !settings.defaults?.[column]) return [];
  return [
    `"${heading}" is ignored, and every row takes portfolio.defaults.${column}. To read it, name it under portfolio.columns.${column}. ` +
      'To dismiss this, list it under portfolio.ignore.',
  ];
}
