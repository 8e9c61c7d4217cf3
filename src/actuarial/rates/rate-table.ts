/** One number; a list by policy year, whose last value applies to all later years; or a file. */
export type RateTable = number | readonly number[] | RateFile;

/** A long-format table. The first row whose conditions a policy meets gives its rate. */
export interface RateFile {
  /** As the configuration names it, with any sheet. */
  readonly file: string;
  /** The heading of the figures, and the unit that they were divided by. */
  readonly column: string;
  readonly unit?: string;
  /** The currency signs of its amounts, if it has no key for the currency. */
  readonly signs?: readonly string[];
  readonly keys: readonly RateKey[];
  readonly rows: readonly RateRow[];
}

/** The keys that need nothing of a policy but its first life. */
export const LIFE_KEYS = ['policy_year', 'age', 'issue_age', 'sex'] as const;

export interface RateKey {
  readonly name: string;
  /** Of every key but the LIFE_KEYS. */
  readonly classes?: KeyClasses;
}

export interface RateRow {
  readonly line: number;
  /** One for each key. */
  readonly when: readonly Condition[];
  readonly value: number;
}

/** What a cell asks of a key: this word, in lower case, or a number in this range. Null takes anything. */
export type Condition = { readonly word?: string; readonly range?: readonly [from: number, to: number] } | null;

/** A policy's value of a key. The number is NaN if it is none. */
export interface KeyValue {
  readonly word: string;
  readonly number: number;
}

export const asWord = (word: string): KeyValue => ({ word, number: Number.NaN });
export const asNumber = (number: number): KeyValue => ({ word: '', number });

export function meets(condition: Condition, { word, number }: KeyValue): boolean {
  if (condition === null || condition.word === word) return true;
  return condition.range !== undefined && number >= condition.range[0] && number <= condition.range[1];
}

/** Sorts the values of a key into the classes that some rate file tells apart. */
export interface KeyClasses {
  /** Its place among a policy's `keyValues`. */
  readonly place: number;
  /** A policy's `rateClass` is Σ class × stride, over all the keys. */
  readonly stride: number;
  readonly words: readonly string[];
  /** The ends of the ranges, in rising order. */
  readonly ends: readonly number[];
}

/** No number; then below, at and between the ends, and above the last. */
const numberClasses = ({ ends }: KeyClasses): number => 2 * ends.length + 2;

export const classCount = (classes: KeyClasses): number => (classes.words.length + 1) * numberClasses(classes);

export function classOf(classes: KeyClasses, { word, number }: KeyValue): number {
  const { words, ends } = classes;
  let below = 0;
  while (below < ends.length && ends[below] < number) below++;
  const ofNumber = Number.isNaN(number) ? 0 : 2 * below + (ends[below] === number ? 2 : 1);
  return (words.indexOf(word) + 1) * numberClasses(classes) + ofNumber;
}

/** A value that meets just the conditions that every member of the class does. */
export function memberOf(classes: KeyClasses, own: number): KeyValue {
  const { words, ends } = classes;
  const ofNumber = own % numberClasses(classes);
  const word = words[Math.floor(own / numberClasses(classes)) - 1] ?? '';
  if (ofNumber === 0) return asWord(word);
  const below = (ofNumber - 1) >> 1;
  if (ofNumber % 2 === 0) return { word, number: ends[below] };
  return { word, number: below === 0 ? Number.NEGATIVE_INFINITY : ends[below - 1] / 2 + (ends[below] ?? Infinity) / 2 };
}

export const isRateFile = (table: unknown): table is RateFile =>
  typeof table === 'object' && table !== null && 'rows' in table && 'keys' in table;

/** Every figure that the table holds. */
export function figuresIn(table: RateTable | undefined): readonly number[] {
  if (table === undefined) return [];
  if (typeof table === 'number') return [table];
  return isRateFile(table) ? table.rows.map(({ value }) => value) : table;
}

export const anyAboveZero = (table: RateTable | undefined): boolean => figuresIn(table).some((figure) => figure > 0);

export const hasKey = (table: RateTable | undefined, key: string): boolean =>
  isRateFile(table) && table.keys.some(({ name }) => name === key);

/** The same table with each figure changed. */
export function mapRates(table: RateTable, change: (rate: number) => number): RateTable {
  if (typeof table === 'number') return change(table);
  if (!isRateFile(table)) return table.map(change);
  return { ...table, rows: table.rows.map((row) => ({ ...row, value: change(row.value) })) };
}

/** Of a list by policy year: the rate of year t+1. */
export function inYear(list: readonly number[], t: number): number {
  return list[t < list.length ? t : list.length - 1];
}
