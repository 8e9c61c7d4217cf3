import { squashed } from '../../files/forms/form.js';
import { FREQUENCIES, SEXES, SINGLE, STATUS_WORDS } from '../../portfolio/forms/words.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { Currency } from '../../portfolio/policy.js';
import { blank, type Entry, quoted, rowCount, sectionOf } from './entries.js';
import { type Extract, headingOf, WORD_COLUMNS, type Word, type WordColumn } from './extract.js';
import { doubtOfForm } from './forms.js';

const MOST_WORDS = 50;

const CHOICES: Record<WordColumn, string> = {
  sex: SEXES.advice,
  sex2: `${SEXES.advice}, or '' for no second life`,
  frequency: FREQUENCIES.advice,
  status: STATUS_WORDS.advice,
  previous_status: STATUS_WORDS.advice,
  exit_reason: `${STATUS_WORDS.advice}, or '' for no exit`,
  currency: 'a code such as IDR or USD',
};

const FREQUENCY_NAMES: Record<number, string> = {
  [SINGLE]: 'single',
  1: 'annual',
  2: 'semiannual',
  4: 'quarterly',
  12: 'monthly',
};

function inOurWords(meaning: unknown): string {
  if (typeof meaning === 'number') return FREQUENCY_NAMES[meaning] ?? String(meaning);
  return typeof meaning === 'object' ? (meaning as Currency).code : String(meaning ?? "''");
}

/** Three or six premiums a year are rare. If the numbers are months, 1 and 12 change places too. */
function mayCountMonths(extract: Extract): boolean {
  if (headingOf(extract, 'frequency') === 'frequency') return false;
  return (
    extract.words.frequency?.some(({ text, meaning }) => /^\d/.test(text) && [3, 6].includes(meaning as number)) ??
    false
  );
}

function doubtOf(extract: Extract, column: WordColumn, { text, meaning }: Word): string | undefined {
  if (column.startsWith('sex') && squashed(text) === 'p') {
    const doubt = doubtOfForm(extract, column);
    return doubt && `${doubt} Write F for perempuan, or M for pria.`;
  }
  if (column === 'frequency' && /^\d/.test(text) && mayCountMonths(extract))
    return `A number may be the premiums in a year, or the months between them. Write ${Object.values(FREQUENCY_NAMES).join(', ')}; or the premiums in a year.`;
  const isUnknown = meaning instanceof Rejection && meaning.code === 'unknown_value';
  return isUnknown ? `The meaning is not known. Write ${CHOICES[column]}.` : undefined;
}

function wordEntries(extract: Extract, column: WordColumn): Entry[] {
  const words = extract.words[column] ?? [];
  const [known, blanks]: Entry[][] = [[], []];
  let lastDoubt: string | undefined;
  for (const word of words) {
    const { text, meaning, rows } = word;
    const doubt = doubtOf(extract, column, word);
    if (doubt) {
      blanks.push(blank(text, doubt === lastDoubt ? '' : doubt, rowCount(rows)));
      lastDoubt = doubt;
    } else if (!(meaning instanceof Rejection))
      known.push({ key: text, value: inOurWords(meaning), beside: rowCount(rows), shown: true });
  }
  const more = blanks.length - MOST_WORDS;
  return sectionOf(column, [
    ...known.slice(0, MOST_WORDS),
    ...blanks.slice(0, MOST_WORDS),
    ...(more > 0
      ? [`${more} more words are not known. Is ${quoted(headingOf(extract, column))} the right column?`]
      : []),
  ]);
}

export function valueEntries(extract: Extract): Entry[] {
  const columns = WORD_COLUMNS.flatMap((column) => wordEntries(extract, column));
  return sectionOf('values', columns, 'Your word, then ours. A word behind a # is understood as it stands.');
}

/** The top-level currency, which is that of the rows that name none. */
export function currencyEntry(extract: Extract): Entry {
  const advice = 'Write a code such as IDR or USD.';
  const { currency: words } = extract.words;
  if (!words && extract.currency)
    return { key: 'currency', value: extract.currency, beside: `from ${quoted(headingOf(extract, 'sum_assured'))}` };
  if (!words) return blank('currency', `No heading is known as the currency. ${advice}`);
  const unnamed = words.filter(({ meaning }) => meaning instanceof Rejection && meaning.code === 'missing_value');
  const rows = unnamed.reduce((sum, word) => sum + word.rows, 0);
  if (rows > 0) return blank('currency', `The currency is empty in ${rowCount(rows)}. ${advice}`);
  return `Every row names its currency, under ${quoted(headingOf(extract, 'currency'))}.`;
}
