import type { Condition } from '../../actuarial/rates/rate-table.js';
import { InputError } from '../../errors.js';
import { squashed, TYPED_NUMBER } from '../../files/forms/form.js';
import { shown } from '../../files/grid.js';
import { COLUMNS, type Column } from '../../portfolio/columns.js';
import { FREQUENCIES, meansForLife, SEXES, STATUS_WORDS } from '../../portfolio/forms/words.js';
import { keyOf, RANKS, usualMatch } from '../../portfolio/header/names.js';
import { currencyCodeIn, frequencyWord, LIFE, numbersIn, wordIn } from '../../portfolio/key-values.js';

// The headings and cells of a rate file's keys, and of a basis rule's `when`.

const OWN_HEADINGS: Record<string, RegExp> = {
  policy_year: /^(policyy(ea)?r|polyear|tahunpolis(ke)?|tahunke)$/,
  age: /^((attained|current)?age|(usia|umur)(dicapai|saatini|sekarang)?)$/,
  product: /^produk$/,
  issue_year: /^issueyear$/,
};

/** Our name for a heading, if it is one of ours in any usual spelling. Otherwise it is a heading of the portfolio. */
export function keyNamed(heading: string): string {
  const own = Object.keys(OWN_HEADINGS).find((name) => OWN_HEADINGS[name].test(keyOf(heading)));
  const match = usualMatch(heading);
  return own ?? (match && match.rank <= RANKS.usual ? match.column : heading);
}

export type DecimalMark = 'point' | 'comma';

export const WHOLE_KEYS = ['policy_year', 'age', 'issue_age', 'term', 'premium_term', 'issue_year'];
const OPEN = Number.MAX_VALUE;
const MONTHS = 'jan|feb|mar|apr|ma[yi]|mei|jun|jul|a[ug][gut]|sep|o[ck]t|nov|de[cs]';
/** What Excel makes of 2-5. */
const DATE = new RegExp(
  String.raw`^(\d\d?[- ](${MONTHS})([- ]\d+)?|(${MONTHS})[- ]\d+|\d+[-/]\d\d?[-/]\d+(t.*| .*)?)$`,
);
const RANGE_OF_DATES = /^[<>≥≤].*\b(19|20)\d\d\b|^[<>≥≤]=? ?\d+[-/.]\w+[-/.]\d+|\d[-/.]\d+[-/.]\d+ ?\+$/;
const USE_YEARS = 'Use the key issue_year, or a basis rule with issued_from and issued_before.';

/** The numbers of a cell such as 7, 2-5, 6+ or <=5, as they are written, and the range that they make. */
export function partsOf(cell: string): { numbers: string[]; range(numbers: number[]): [number, number] } {
  const [, from, to] = /^(.*\d%?) ?(?:[-–—]|\.\.|to|s\/?d|s\.d\.) ?(\d.*)$/i.exec(cell) ?? [];
  if (from && cell[0] !== TYPED_NUMBER) return { numbers: [from, to], range: ([first, last]) => [first, last] };
  const [, sign = '', number, plus] = /^(>=|<=|[≥≤<>])? ?(.*?) ?(\+)?$/s.exec(cell) ?? [];
  const range = ([end]: number[]): [number, number] => {
    const step = /^[<>]$/.test(sign) ? Math.max(1, Math.abs(end)) * 1e-12 : 0;
    if (plus || /[>≥]/.test(sign)) return [end + step, OPEN];
    return sign ? [-OPEN, end - step] : [end, end];
  };
  return { numbers: [number], range };
}

function rangeIn(cell: string, mark: DecimalMark | undefined): [number, number] | undefined {
  const { numbers, range } = partsOf(cell);
  const readings = numbers.map((number) => numbersIn(number, mark));
  if (readings.some(({ length }) => length === 0)) return undefined;
  if (readings.some(({ length }) => length > 1))
    throw new InputError('could have a decimal mark or a mark of thousands. Write it without marks of thousands.');
  const [from, to] = range(readings.flat());
  if (from > to) throw new InputError('can never match, since it runs backwards.');
  return [from, to];
}

function meaningIn<Meaning>(
  words: { meaningOf(text: string): Meaning | undefined; advice: string },
  text: string,
): Meaning {
  const meaning = words.meaningOf(text);
  if (meaning === undefined) throw new InputError(`can never match. Write ${words.advice}.`);
  return meaning;
}

/** `column` is all the cells of the key, since P is perempuan beside L, and pria beside W. */
function sexIn(text: string, column: readonly string[]): string {
  const beside = (letter: string): boolean => column.some((cell) => squashed(cell) === letter);
  if (squashed(text) === 'p' && beside('l') !== beside('w')) return beside('l') ? 'f' : 'm';
  return meaningIn(SEXES, text).toLowerCase();
}

function wholeCondition(key: string, text: string, range: [number, number] | undefined): Condition {
  if (key.endsWith('term') && meansForLife(text)) return { word: LIFE };
  if (!range) throw new InputError('is not a number, a range such as 2-5 or 6+, or *.');
  const [from, to] = [Math.ceil(range[0]), Math.floor(range[1])];
  if (from > to) throw new InputError(`can never match, since ${key} is a whole number.`);
  if (to < 1 && !key.endsWith('age')) throw new InputError(`can never match, since ${key} counts from 1.`);
  if (key === 'policy_year' && from === 0) throw new InputError('starts at 0, but policy_year counts from 1.');
  if (from > 999 && key !== 'issue_year')
    throw new InputError(
      'can never match. If Excel has made a date of a range, format the column as text and type it again.',
    );
  return { range: [from, to] };
}

/** Throws an InputError that continues the sentence "This cell …". */
export function conditionIn(key: string, cell: string, column: readonly string[], mark?: DecimalMark): Condition {
  const text = wordIn(shown(cell)).replace(/^'/, '');
  if (text === '' || text === '*') return null;
  if (key === 'product') return { word: text };
  if (key === 'sex') return { word: sexIn(text, column) };
  if (key === 'currency') {
    const word = currencyCodeIn(text).toLowerCase();
    if (/^[a-z]{3}$/.test(word)) return { word };
    throw new InputError('can never match. Write a code such as IDR.');
  }
  if (key === 'frequency') return { word: frequencyWord(meaningIn(FREQUENCIES, text)) };
  if (key === 'status') return { word: meaningIn(STATUS_WORDS, text) };
  const holds = COLUMNS[key as Column];
  if (holds === 'date') throw new InputError(`is a date, which no key can be. ${USE_YEARS}`);
  if (DATE.test(text))
    throw new InputError(
      'is a date, which no key can be. Excel makes one of a range such as 2-5: format the column as text, and type it again.',
    );
  const range = rangeIn(cell[0] === TYPED_NUMBER ? cell : text, mark);
  if (!range && RANGE_OF_DATES.test(text)) throw new InputError(`is a date, which no key can be. ${USE_YEARS}`);
  if (!range && holds === 'amount')
    throw new InputError('is not an amount. Write it in whole units, as in <2000000000.');
  if (WHOLE_KEYS.includes(key)) return wholeCondition(key, text, range);
  // A portfolio may hold a band's label, such as 18-25, in place of a number.
  return range && range[0] === range[1] ? { range } : { word: text, range };
}
