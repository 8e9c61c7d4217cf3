import { lastAge, ratesOf } from '../actuarial/mortality-table.js';
import { asNumber, asWord, classOf, type KeyValue, meets } from '../actuarial/rates/rate-table.js';
import type { Assumptions, PortfolioKey, Requirement } from '../basis/assumptions.js';
import { yearOf } from '../calendar/dates.js';
import { isNil } from '../files/forms/form.js';
import { COLUMNS, type Column } from './columns.js';
import type { AmountField } from './fields/number-fields.js';
import type { Row } from './fields/row.js';
import { WordField } from './fields/word-field.js';
import { keyOf } from './header/names.js';
import { frequencyWord, LIFE, numbersIn, wordIn } from './key-values.js';
import type { Layout } from './layout.js';
import { need, Rejection } from './outcomes.js';
import type { Policy } from './policy.js';
import type { RowFields } from './row-fields.js';

type ReadValue = (policy: Policy) => KeyValue;

/** Looks up the value of something that has few, and works each out once. */
function remembered<From>(of: (policy: Policy) => From, value: (from: From) => KeyValue): ReadValue {
  const known = new Map<From, KeyValue>();
  return (policy) => {
    const from = of(policy);
    let found = known.get(from);
    if (!found) {
      found = value(from);
      known.set(from, found);
    }
    return found;
  };
}

/** In years, rounded up. A term for life is `life`, and also the years until the first life's table ends. */
function termValue(years: (policy: Policy) => number, { tables }: Assumptions): ReadValue {
  const forLife = ({ productBasis, sex, issueAge }: Policy): number =>
    lastAge(ratesOf(tables[productBasis.basis.table], sex)) + 1 - issueAge;
  return remembered(
    (policy) => years(policy) || -forLife(policy),
    (signed) => (signed > 0 ? asNumber(signed) : { word: LIFE, number: -signed }),
  );
}

/** The keys whose values are taken from the policy as it was read, so that no heading is needed. */
const WORKED_OUT: Record<string, (assumptions: Assumptions) => ReadValue> = {
  product: () =>
    remembered(
      (policy) => policy.productBasis.product.name,
      (name) => asWord(wordIn(name)),
    ),
  currency: () =>
    remembered(
      (policy) => policy.currency.code,
      (code) => asWord(code.toLowerCase()),
    ),
  issue_year: () => remembered((policy) => yearOf(policy.issueDate), asNumber),
  status: () =>
    remembered<string>(({ paidUp, waived }) => (waived ? 'waiver' : paidUp ? 'paid_up' : 'in_force'), asWord),
  sex: () =>
    remembered(
      (policy) => policy.sex,
      (sex) => asWord(sex.toLowerCase()),
    ),
  issue_age: () => remembered((policy) => policy.issueAge, asNumber),
  frequency: () =>
    remembered(
      (policy) => policy.frequency,
      (frequency) => asWord(frequencyWord(frequency)),
    ),
  term: (assumptions) => termValue((policy) => policy.term, assumptions),
  premium_term: (assumptions) => termValue((policy) => policy.premiumTerm || policy.term, assumptions),
};

/** These are known only once the lives and terms have been read. */
export const CONTRACT_KEYS = ['sex', 'issue_age', 'frequency', 'term', 'premium_term'];

export const isWorkedOut = (name: string): boolean => Object.hasOwn(WORKED_OUT, name);

/** Where a key's cells are: one of our columns under any heading, or else a heading of the file. −1 if there is none. */
export function keyColumn(name: string, { columns, headers }: Pick<Layout, 'columns' | 'headers'>): number {
  const ours = Object.hasOwn(columns, name) ? columns[name as Column] : undefined;
  return ours ?? headers.findIndex((heading) => keyOf(heading) === keyOf(name));
}

function valueInCell(text: string, { name, numeric, words, usedBy }: PortfolioKey): KeyValue | Rejection {
  const word = wordIn(text);
  if (!numeric || isNil(word) || words.includes(word)) return asWord(word);
  const numbers = numbersIn(text);
  if (numbers.length > 1)
    return new Rejection(
      'ambiguous_value',
      name,
      `"${word}" may have a decimal mark or a mark of thousands. Write it without marks of thousands.`,
    );
  // A key of numbers alone gives no meaning to a word with digits in it, such as 12 jt.
  if (numbers.length === 0 && /\d/.test(word) && words.every((other) => /^[<>≤≥]?=? ?\d/.test(other)))
    return new Rejection('invalid_number', name, `${usedBy} needs a number under ${name}, and "${word}" is none.`);
  return { word, number: numbers[0] ?? Number.NaN };
}

const NOT_KNOWN = asWord('');

/** Reads the values that rate files and basis rules ask of a row. Each method may throw a Rejection. */
export class KeyReader {
  private readonly readers: readonly ReadValue[];
  private readonly places = new Map<string, number>();
  private readonly keys: readonly PortfolioKey[];
  /** The class of each value that was met lately, times its stride. */
  private readonly classes: Map<KeyValue, number>[];

  constructor(assumptions: Assumptions, row: Row, layout: Layout, fields: RowFields) {
    this.keys = assumptions.portfolioKeys;
    this.classes = this.keys.map(() => new Map());
    this.readers = this.keys.map((key): ReadValue => {
      const { name, usedBy } = key;
      if (isWorkedOut(name)) return WORKED_OUT[name](assumptions);
      const ours = Object.hasOwn(COLUMNS, name) && !fields[name as Column].absent ? (name as Column) : undefined;
      if (ours && COLUMNS[ours] === 'amount') {
        return ({ currency }) => {
          const amount = need((fields[ours] as AmountField).read(currency));
          return amount === undefined ? NOT_KNOWN : asNumber(Number(amount) / 10 ** currency.decimals);
        };
      }
      const index = keyColumn(name, layout);
      const lacking = new Rejection('no_assumption', name, `${usedBy} needs ${name}, which the policy does not have.`);
      if (!ours && index < 0) return () => need<KeyValue>(lacking);
      // Any other heading is read as a column of plain text would be.
      const own = ours ? layout : { ...layout, columns: { coverage: index }, values: {}, defaults: {} };
      const field = new WordField(row, own, ours ?? 'coverage', (_, cell) => valueInCell(cell.text(), key));
      return () => need(field.read());
    });
  }

  meetsAll(requirements: readonly Requirement[], policy: Policy): boolean {
    for (const { key, anyOf } of requirements) {
      const value = this.readers[this.placeOf(key)](policy);
      if (!anyOf.some((condition) => meets(condition, value))) return false;
    }
    return true;
  }

  /** Fills in the policy's `keyValues` and `rateClass`. */
  read(policy: Policy): void {
    let rateClass = 0;
    for (let place = 0; place < this.keys.length; place++) {
      const { classes } = this.keys[place];
      const value = this.readers[place](policy);
      policy.keyValues[place] = value;
      if (!classes) continue;
      const known = this.classes[place];
      let own = known.get(value);
      if (own === undefined) {
        own = classOf(classes, value) * classes.stride;
        if (known.size < MOST_REMEMBERED) known.set(value, own);
      }
      rateClass += own;
    }
    policy.rateClass = rateClass;
  }

  private placeOf(name: string): number {
    if (!this.places.has(name))
      this.places.set(
        name,
        this.keys.findIndex((key) => keyOf(key.name) === keyOf(name)),
      );
    return this.places.get(name) as number;
  }
}

const MOST_REMEMBERED = 2000;
