import { COLUMN_NAMES, type Column } from '../../portfolio/columns.js';
import { FREQUENCIES, frequencyNamedBy, STATUS_WORDS } from '../../portfolio/forms/words.js';
import { RANKS } from '../../portfolio/header/names.js';
import { HINTS, type HintName } from '../../portfolio/ignored/hints.js';
import { SUSPICIONS } from '../../portfolio/suspicions.js';
import { asText, blank, type Entry, quoted, type Setting, sectionOf } from './entries.js';
import { type Extract, headingOf, questionOn } from './extract.js';
import { isAlwaysRead } from './header.js';

const OR_DEFAULT = 'If there is none, write none, and give one value for every row under portfolio.defaults.';

const IF_MISSING: Partial<Record<Column, string>> = {
  issue_date:
    'If the file has the year and month, or the months since, change this key to issue_year or months_in_force.',
  issue_age: `If it has dates of birth, change this key to birth_date. ${OR_DEFAULT}`,
};

/** Without one of these a row is still valued, so the draft says how, and asks if another column may be it. */
const ASSUMED = {
  status: {
    otherwise: 'every policy is taken as in force, unless an exit date or reason says otherwise',
    hints: ['exit_flag', 'in_force_flag', 'status_codes'],
    vocabulary: STATUS_WORDS,
  },
  frequency: {
    otherwise: 'every premium is taken as paid once a year',
    hints: ['frequency'],
    vocabulary: FREQUENCIES,
  },
} as const;

const hintsOf = ({ layout }: Extract, index: number): readonly HintName[] =>
  layout.watches.find((watch) => watch.index === index)?.hints ?? [];

function ignoredPlaces({ layout: { headers, columns } }: Extract): number[] {
  return [...headers.keys()].filter((index) => headers[index] && !Object.values(columns).includes(index));
}

function likelyPlaces(extract: Extract, column: keyof typeof ASSUMED): number[] {
  const { hints, vocabulary } = ASSUMED[column];
  return ignoredPlaces(extract).filter((index) => {
    const own = hintsOf(extract, index);
    const isWord = (cell: string): boolean => /\p{L}/u.test(cell) && vocabulary.meaningOf(cell) !== undefined;
    return (
      extract.matches[index]?.column === column ||
      hints.some((hint) => own.includes(hint)) ||
      (own.includes(`${column}_words`) && extract.firstRows.filled(index).some(isWord))
    );
  });
}

/** No column gives the frequency, and none is asked about. */
export function lacksFrequency(extract: Extract): boolean {
  if ('frequency' in extract.layout.columns || questionOn(extract, 'columns', 'frequency')) return false;
  return Boolean(extract.given.columns?.frequency) || likelyPlaces(extract, 'frequency').length === 0;
}

function assumedColumn(extract: Extract, column: keyof typeof ASSUMED): Entry {
  const { otherwise } = ASSUMED[column];
  const likely = likelyPlaces(extract, column);
  if (column === 'frequency' && lacksFrequency(extract))
    return 'No heading is known as frequency: see defaults, below.';
  if (likely.length === 0) return `No heading is known as ${column}, so ${otherwise}.`;
  const headings = likely.map((index) => quoted(extract.layout.headers[index])).join(' or ');
  return blank(
    column,
    `${headings} may be the ${column}. If so, write that heading, and say what its codes mean under portfolio.values.${column}. If not, write none: ${otherwise}.`,
  );
}

function absentColumn(extract: Extract, column: Column): Entry[] {
  const rivals = questionOn(extract, 'columns', column);
  if (rivals) return [blank(column, rivals.message)];
  // These have their blanks elsewhere.
  if (['policy_id', 'product', 'issue_month'].includes(column)) return [];
  if (questionOn(extract, 'defaults', column)) {
    const advice = IF_MISSING[column] ?? OR_DEFAULT;
    return [blank(column, `No heading is known as ${column}. Write the heading of its column. ${advice}`)];
  }
  if (column === 'status' || column === 'frequency') return [assumedColumn(extract, column)];
  const hasEnd = ['term_months', 'end_date'].some((other) => other in extract.layout.columns);
  if (column === 'term' && !hasEnd) return ['No heading is known as term, so only cover for life can be valued.'];
  if (column === 'premium_term' && !('premium_term_months' in extract.layout.columns))
    return ['No heading is known as premium_term, so regular premiums are taken as paid for the whole term.'];
  return [];
}

function termMayBeMonths(extract: Extract): boolean {
  return extract.mapping.warnings.includes(`${SUSPICIONS.term_perhaps_months(headingOf(extract, 'term'))}.`);
}

/** Why a heading's meaning is open, and how to give each answer. */
function doubtOf(extract: Extract, column: Column): string | undefined {
  const { layout, words } = extract;
  const heading = quoted(headingOf(extract, column));
  const isVague = layout.vague.includes(column);
  const either = (usual: string, other: string, key: Column): string =>
    `${heading} may be ${usual}, or ${other}. For the first, write ${heading} here. For the second, do that and change this key to ${key}.`;
  if (column === 'term' && termMayBeMonths(extract)) return either('in years', 'in months', 'term_months');
  if (column === 'premium_term' && isVague && (layout.forms.term || termMayBeMonths(extract)))
    return either('in years', 'in months', 'premium_term_months');
  if (column === 'issue_age' && isVague && !('birth_date' in layout.columns))
    return `${heading} may be the age at issue, or the age today. If it is the age at issue, write ${heading} here. If not, the extract needs a column of ages at issue, or of birth dates.`;
  const isYearly = words.frequency?.every(({ meaning }) => typeof meaning === 'number' && meaning <= 1) ?? false;
  if (column === 'gross_premium' && isVague && !isYearly && frequencyNamedBy(heading) === undefined)
    return either("a year's premium", 'one instalment', 'modal_premium');
  return undefined;
}

/** How a heading that is left to the reader is understood. */
function readingOf({ layout }: Extract, column: Column): string {
  const [form, isVague] = [layout.forms[column], layout.vague.includes(column)];
  if (column === 'term' && form) return `read ${form === 'mixed' ? 'in years or' : 'in'} months, as the end dates show`;
  if (isVague && column.endsWith('term')) return 'read in years';
  if (isVague && column === 'issue_age')
    return 'the age at issue, unless the birth dates show that it is the age today';
  if (isVague && column === 'gross_premium') return "read as a year's premium, or the single premium";
  if (!isAlwaysRead(column)) return 'read if a product can use it';
  return layout.presumed.includes(column) ? 'a probable heading: see that it is right' : 'checked in each extract';
}

function presentColumn(extract: Extract, column: Column): Setting {
  const value = asText(headingOf(extract, column));
  if (extract.given.columns?.[column]) return { key: column, value };
  const doubt = doubtOf(extract, column);
  if (doubt) return blank(column, doubt);
  // A later extract may have a 3 or a 6, which is questioned only under a heading that is not named.
  const isNumbered = column === 'frequency' && extract.words.frequency?.some(({ text }) => /^\d/.test(text));
  const isFirm = extract.firm.includes(column) && !isNumbered;
  return isFirm ? { key: column, value } : { key: column, value, shown: true, beside: readingOf(extract, column) };
}

export function columnEntries(extract: Extract): Entry[] {
  const entries = COLUMN_NAMES.flatMap((column): Entry[] => {
    if (column in extract.layout.columns) return [presentColumn(extract, column)];
    const dismissed = extract.given.columns?.[column];
    return dismissed ? [{ key: column, value: dismissed }] : absentColumn(extract, column);
  });
  const anyShown = entries.some((entry) => typeof entry !== 'string' && entry.shown);
  const ofShown =
    ' A line behind a # is read too, and its meaning is checked in each extract. Without the #, the heading is taken at its word.';
  return sectionOf('columns', entries, `Our name, then your heading.${anyShown ? ofShown : ''}`);
}

export function ignoredEntries(extract: Extract): Entry[] {
  const lines = ignoredPlaces(extract).map((index) => {
    const match = extract.matches[index];
    const hint = hintsOf(extract, index).find((name) => !name.endsWith('_words'));
    const holds = hint ? HINTS[hint].holds : match && match.rank < RANKS.possible && match.column;
    return `- ${quoted(extract.layout.headers[index])}${holds ? `, which may hold ${holds}` : ''}`;
  });
  return lines.length > 0 ? ['These columns are ignored. To read one, name it under columns.', ...lines] : [];
}
