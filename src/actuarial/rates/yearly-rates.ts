import type { Sex } from '../mortality-table.js';
import {
  asNumber,
  asWord,
  classCount,
  isRateFile,
  type KeyValue,
  meets,
  memberOf,
  type RateFile,
  type RateKey,
  type RateTable,
} from './rate-table.js';
import { RowIndex } from './row-index.js';

/** All that a policy's rates can depend on. */
export interface RateSubject {
  readonly sex: Sex;
  readonly issueAge: number;
  /** Its class under every other key: see KeyClasses. */
  readonly rateClass: number;
}

/** Longer than any mortality table. */
const MOST_YEARS = 160;

let count = 0;

/** A copy that V8 keeps as floats even if they are whole, so that the projection meets only one kind of list. */
export function asFloats(list: readonly number[]): readonly number[] {
  return [0.5, ...list].slice(1);
}

/** One policy's rates by policy year. Policies with the same rates share one. */
export class YearlyRates {
  readonly id = ++count;
  readonly list: readonly number[];
  private shares?: readonly number[];
  private growth?: readonly number[];

  /** `gaps` are the years t that have no row. Each holds the nearest later rate, which only a past year may use. */
  constructor(
    list: readonly number[],
    readonly gaps: readonly number[] = [],
  ) {
    this.list = asFloats(list);
  }

  /** 1 − (1 − rate)^(1/12): the share that leaves in a month. */
  get monthlyShares(): readonly number[] {
    this.shares ??= asFloats(this.list.map((rate) => 1 - (1 - rate) ** (1 / 12)));
    return this.shares;
  }

  /** (1 + rate)^(1/12) */
  get monthlyGrowth(): readonly number[] {
    this.growth ??= asFloats(this.list.map((rate) => (1 + rate) ** (1 / 12)));
    return this.growth;
  }

  /** The first year t with no row, from ≤ t < until; −1 if there is none. */
  firstGap(from: number, until: number): number {
    for (const t of this.gaps) if (t >= from) return t < until ? t : -1;
    return -1;
  }
}

/** Without the years that only repeat the last rate. */
function trimmed(list: readonly number[]): number[] {
  return list.slice(0, list.findLastIndex((rate) => rate !== list.at(-1)) + 2);
}

function withGapsFilled(found: (number | undefined)[]): YearlyRates {
  const gaps = found.flatMap((rate, t) => (rate === undefined ? t : []));
  let later = found.findLast((rate) => rate !== undefined) ?? 0;
  const list = new Array<number>(found.length).fill(0.5);
  for (let t = found.length - 1; t >= 0; t--) list[t] = later = found[t] ?? later;
  return new YearlyRates(trimmed(list), gaps);
}

/** Finds each policy's rates in one file, once for all the policies that it cannot tell apart. */
class RateLookup {
  private readonly known = new Map<number, YearlyRates>();
  private readonly byContent = new Map<string, YearlyRates>();
  private readonly index: RowIndex;
  private readonly bySex: boolean;
  private readonly byAge: boolean;
  private readonly classed: readonly { stride: number; count: number }[];

  constructor(private readonly file: RateFile) {
    const names = file.keys.map(({ name }) => name);
    this.index = new RowIndex(file.rows);
    this.bySex = names.includes('sex');
    this.byAge = names.includes('age') || names.includes('issue_age');
    this.classed = file.keys.flatMap(({ classes }) =>
      classes ? { stride: classes.stride, count: classCount(classes) } : [],
    );
  }

  of(subject: RateSubject): YearlyRates {
    let key = 0;
    for (const { stride, count } of this.classed) key = key * count + (Math.floor(subject.rateClass / stride) % count);
    if (this.byAge) key = 1024 * key + subject.issueAge;
    if (this.bySex) key = 2 * key + Number(subject.sex === 'F');
    let rates = this.known.get(key);
    if (rates === undefined) {
      const found = this.search(subject);
      const content = found.join();
      rates = this.byContent.get(content) ?? withGapsFilled(found);
      this.byContent.set(content, rates);
      this.known.set(key, rates);
    }
    return rates;
  }

  private search(subject: RateSubject): (number | undefined)[] {
    const { keys, rows } = this.file;
    const values = keys.map((key) => lastingValue(key, subject));
    const found = new Array<number | undefined>(MOST_YEARS).fill(undefined);
    for (const place of this.index.candidates(values)) {
      const { when, value } = rows[place];
      let [first, last] = [0, MOST_YEARS - 1];
      for (const [key, condition] of when.entries()) {
        const own = values[key];
        if (own && !meets(condition, own)) last = -1;
        if (own || !condition?.range) continue;
        // policy_year is t + 1, and age is the issue age + t.
        const atIssue = keys[key].name === 'age' ? subject.issueAge : 1;
        first = Math.max(first, Math.ceil(condition.range[0] - atIssue));
        last = Math.min(last, condition.range[1] - atIssue);
      }
      for (let t = first; t <= last; t++) found[t] ??= value;
    }
    return found;
  }
}

/** Undefined for a key that changes with the policy year. */
function lastingValue({ name, classes }: RateKey, { sex, issueAge, rateClass }: RateSubject): KeyValue | undefined {
  if (classes) return memberOf(classes, Math.floor(rateClass / classes.stride) % classCount(classes));
  if (name === 'sex') return asWord(sex.toLowerCase());
  return name === 'issue_age' ? asNumber(issueAge) : undefined;
}

const lookups = new WeakMap<object, RateLookup | YearlyRates>();
const levelRates = new Map<number, YearlyRates>();

export function yearlyRates(table: RateTable, subject: RateSubject): YearlyRates {
  if (typeof table === 'number') {
    if (!levelRates.has(table)) levelRates.set(table, new YearlyRates([table]));
    return levelRates.get(table) as YearlyRates;
  }
  let known = lookups.get(table);
  if (known === undefined) {
    known = isRateFile(table) ? new RateLookup(table) : new YearlyRates(table.length > 0 ? trimmed(table) : [0]);
    lookups.set(table, known);
  }
  return known instanceof RateLookup ? known.of(subject) : known;
}
