import * as z from 'zod';
import { fromIso } from '../../calendar/dates.js';
import { suggestion } from '../suggestion.js';
import { type Spelling, spelt } from './spellings.js';

// The YAML is read with every scalar as text, so that a product called 007 or NO stays what was typed.

export type Scalar<Value> = z.ZodType<Value, string>;

class Complaint {
  constructor(readonly message: string) {}
}

function scalar<Value>(spelling: Spelling, read: (text: string) => Value | Complaint): Scalar<Value> {
  return spelt(z.string(), spelling).transform((text, context) => {
    const value = text.trim() === '' ? new Complaint('has no value.') : read(text.trim());
    if (!(value instanceof Complaint)) return value;
    context.issues.push({ code: 'custom', message: value.message, input: text });
    return z.NEVER;
  });
}

const WHOLE = /^[+-]?\d+$/;
const RATE = /^([+-]?\d*[.,]?\d+)(?:[eE]([+-]?\d+))?\s*(%)?$/;
const DECIMAL = /^([+-]?\d*\.?\d+)\s*(%)?$/;
const AMOUNT = /^\d{1,15}(\.\d\d?)?$/;
const CURRENCY = /^[A-Za-z]{3}$/;

export const text: Scalar<string> = scalar({}, (value) => value);

/** In any case: Excel writes FALSE, and an actuary may write CRVM. */
export function oneOf<const Word extends string>(words: readonly Word[]): Scalar<Word> {
  return scalar(
    { words },
    (value) =>
      words.find((word) => word.toLowerCase() === value.toLowerCase()) ??
      new Complaint(`"${value}" is not known. ${suggestion(value, words)}`),
  );
}

export function keysOf<Table extends object>(table: Table): Scalar<keyof Table & string> {
  return oneOf(Object.keys(table) as (keyof Table & string)[]);
}

export function whole<const Word extends string = never>(
  least: number,
  most: number,
  word?: Word,
): Scalar<number | Word> {
  const range = { type: 'integer', minimum: least, maximum: most } as const;
  return scalar<number | Word>({ range, pattern: WHOLE, advice: 'a whole number', words: word && [word] }, (value) => {
    if (value.toLowerCase() === word) return word;
    const number = WHOLE.test(value) ? Number(value) : Number.NaN;
    if (number >= least && number <= most) return number;
    return new Complaint(
      `must be a whole number from ${least} to ${most}${word ? `, or ${word}` : ''}, not "${value}".`,
    );
  });
}

/** `0.05` or `5%`. Shifting the decimal point in the text makes both the same float. */
export function rate(least: number, limit: number, upper: 'below' | 'at most' = 'below'): Scalar<number> {
  const fits = (number: number): boolean => number >= least && (upper === 'below' ? number < limit : number <= limit);
  const range = {
    type: 'number',
    minimum: least,
    [upper === 'below' ? 'exclusiveMaximum' : 'maximum']: limit,
  } as const;
  return scalar({ range, pattern: RATE, advice: 'a number such as 0.05 or 5%' }, (value) => {
    const [, digits, exponent = '0', percent] = RATE.exec(value) ?? [];
    if (!digits) return new Complaint(`must be a number such as 0.05 or 5%, not "${value}".`);
    const shifted = (places: number): number => Number(`${digits.replace(',', '.')}e${Number(exponent) - places}`);
    const number = shifted(percent ? 2 : 0);
    if (fits(number)) return number;
    if (!percent && fits(shifted(2))) {
      return new Complaint(`${value} would mean ${shifted(-2)}%. Write ${shifted(2)} or ${value}%.`);
    }
    return new Complaint(`must be at least ${least * 100}% and ${upper} ${limit * 100}%, not ${value}.`);
  });
}

export const upTo = (most: number): Scalar<number> => rate(0, most, 'at most');

export const date: Scalar<number> = scalar(
  { pattern: /^\d{4}-\d\d-\d\d$/, advice: 'a date such as 2020-01-01' },
  (value) => fromIso(value) || new Complaint(`must be a date such as 2020-01-01, not "${value}".`),
);

export const currencyCode: Scalar<string> = scalar({ pattern: CURRENCY, advice: 'a code such as IDR' }, (value) =>
  CURRENCY.test(value) ? value.toUpperCase() : new Complaint(`must be a code such as IDR, not "${value}".`),
);

/** The value is not quoted back: it may be a secret in the wrong place. */
export function pattern(shape: RegExp, what: string): Scalar<string> {
  return scalar({ pattern: shape, advice: what }, (value) =>
    shape.test(value) ? value : new Complaint(`must be ${what}.`),
  );
}

export const encodingName: Scalar<string> = scalar({}, (value) => {
  try {
    return new TextDecoder(value).encoding;
  } catch {
    return new Complaint(`"${value}" is not a known encoding. Write one such as utf-8, utf-16le or windows-1252.`);
  }
});

export const timeZone: Scalar<string> = scalar({}, (value) => {
  try {
    new Intl.DateTimeFormat('en', { timeZone: value });
    return value;
  } catch {
    return new Complaint('must be a time zone such as Asia/Jakarta.');
  }
});

export function decimal(least: number, most: number): Scalar<number> {
  return scalar(
    {
      range: { type: 'number', minimum: least, maximum: most },
      pattern: DECIMAL,
      advice: 'a number such as 1.1 or 110%',
    },
    (value) => {
      const [, digits, percent] = DECIMAL.exec(value) ?? [];
      const number = Number(`${digits}e${percent ? -2 : 0}`);
      return number >= least && number <= most
        ? number
        : new Complaint(`must be a number from ${least} to ${most}, not "${value}".`);
    },
  );
}

/** A map with these keys and no others. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `is not a known key. ${suggestion(issue.keys[0], Object.keys(shape))}`
        : undefined,
  });
}

/** One of several forms, which `choose` picks by what was written. A mistake is reported for that form alone. */
export function formOf<Value>(
  forms: readonly z.ZodType[],
  choose: (input: unknown) => z.ZodType<Value>,
): z.ZodType<Value> {
  return spelt(z.unknown(), { forms }).transform((input, context) => {
    const result = choose(input).safeParse(input, { reportInput: true });
    if (result.success) return result.data;
    context.issues.push(...(result.error.issues as z.core.$ZodRawIssue[]));
    return z.NEVER;
  });
}

/** A short form (one value) or a long form (a map or list). */
export function shortOrLong<Short, Long>(short: z.ZodType<Short>, long: z.ZodType<Long>): z.ZodType<Short | Long> {
  return formOf<Short | Long>([short, long], (input) => (typeof input === 'object' ? long : short));
}

/** One value, or a list of them. */
export function listOf<Value>(value: Scalar<Value>): z.ZodType<Value[]> {
  return shortOrLong(
    value.transform((one) => [one]),
    z.array(value),
  );
}

const TRUE_WORDS = ['true', 'yes', 'on'];
export const FALSE_WORDS = ['false', 'no', 'off'];

const trueOrFalse: Scalar<boolean> = oneOf([...TRUE_WORDS, ...FALSE_WORDS]).transform((word) =>
  TRUE_WORDS.includes(word),
);

export const flag: z.ZodDefault<Scalar<boolean>> = trueOrFalse.default(false);
export const flagOn: z.ZodDefault<Scalar<boolean>> = trueOrFalse.default(true);
export const isOff = (input: unknown): boolean => trueOrFalse.safeParse(input).data === false;

export const flagOrAuto: Scalar<'true' | 'false' | 'auto'> = oneOf([...TRUE_WORDS, ...FALSE_WORDS, 'auto']).transform(
  (word) => (word === 'auto' ? word : TRUE_WORDS.includes(word) ? 'true' : 'false'),
);

/** 250.000 is refused, since it may mean thousands. */
export const amount: Scalar<number> = scalar(
  { range: { type: 'number', minimum: 0 }, pattern: AMOUNT, advice: 'a plain amount such as 250000 or 12.50' },
  (value) =>
    AMOUNT.test(value)
      ? Number(value)
      : new Complaint(`must be a plain amount such as 250000 or 12.50, not "${value}".`),
);

export const urlVariable: Scalar<string> = pattern(
  /^[A-Za-z_]\w*$/,
  'the name of an environment variable, not the URL itself',
);
