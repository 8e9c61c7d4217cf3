import * as z from 'zod';
import { LINES } from '../../basis/assumptions.js';
import { monthsNamed } from '../../calendar/period.js';
import {
  amount,
  currencyCode,
  decimal,
  formOf,
  oneOf,
  rate,
  type Scalar,
  section,
  shortOrLong,
  text,
  upTo,
  whole,
} from '../../files/yaml/scalars.js';

export const GRAIN_MONTHS = { month: 1, quarter: 3, year: 12 } as const;
export type Grain = keyof typeof GRAIN_MONTHS;

export const tailFactor: Scalar<number> = decimal(1, 10);
export const confidenceLevel: Scalar<number> = rate(0.5, 0.9999, 'at most');

const isPeriod = (name: string): boolean => monthsNamed(name) !== undefined;
const PERIOD_FORMS = 'a month (2025-12), a quarter (2025-Q4) or a year (2025)';

/** A choice holds in every currency of its line, unless it names one. */
const chosen = { currency: currencyCode.optional(), reason: text };

const byPeriod = z
  .record(z.string(), amount)
  .refine((amounts) => Object.keys(amounts).every(isPeriod), `must have ${PERIOD_FORMS} as each key.`);
/** One amount for each origin, or amounts by period. */
const expectedClaims = shortOrLong(amount, byPeriod);
export type ExpectedClaims = z.output<typeof expectedClaims>;

const keysIn = (input: unknown): string[] => Object.keys(input ?? {});
const inOwnCurrency = expectedClaims.transform((own): Record<string, ExpectedClaims> => ({ '': own }));
const byCurrency = z.record(z.string(), expectedClaims);
const expected = formOf([inOwnCurrency, byCurrency], (input) =>
  typeof input === 'object' && keysIn(input).every((key) => /^[A-Z]{3}$/.test(key)) ? byCurrency : inOwnCurrency,
);

const onTriangle = {
  grain: oneOf(['month', 'quarter', 'year']).default('quarter'),
  periods: whole<never>(1, 120).default(12),
  tail: tailFactor.default(1),
  confidence: confidenceLevel.optional(),
  leave_out: z.array(section({ origin: text.refine(isPeriod, `must be ${PERIOD_FORMS}.`), ...chosen })).default([]),
  factors: z.array(section({ development: whole<never>(1, 119), factor: decimal(0.1, 1000), ...chosen })).default([]),
};

const named = <const Name extends string>(name: Name): Scalar<Name> => oneOf([name]);

const METHODS = {
  chain_ladder: section({ method: named('chain_ladder'), ...onTriangle }),
  // `expected` goes by currency; '' stands for that of the configuration.
  bornhuetter_ferguson: section({ method: named('bornhuetter_ferguson'), ...onTriangle, expected }),
  share_of_claims: section({ method: named('share_of_claims'), share: upTo(1.5) }),
  none: section({ method: named('none') }),
};

export type IbnrMethod = keyof typeof METHODS;
export type IbnrSettings = z.output<(typeof METHODS)[IbnrMethod]>;
export type TriangleSettings = Extract<IbnrSettings, { grain: Grain }>;

const methodName = oneOf(Object.keys(METHODS) as IbnrMethod[]);

/** The method says which other keys there may be. */
function methodOf(input: unknown): z.ZodType<IbnrSettings> {
  const { data } = methodName.safeParse((input as { method?: unknown } | null)?.method);
  return data ? METHODS[data] : (z.looseObject({ method: methodName }) as never);
}

const oneMethod = formOf(Object.values(METHODS), methodOf);
const LINE_KEYS = [...LINES, 'default'] as const;
export type IbnrByLine = Partial<Record<(typeof LINE_KEYS)[number], IbnrSettings>>;

export const ibnrOf = (ibnr: IbnrByLine | undefined, line: keyof IbnrByLine): IbnrSettings | undefined =>
  ibnr?.[line] ?? ibnr?.default;

const byLine: z.ZodType<IbnrByLine> = section(
  Object.fromEntries(LINE_KEYS.map((line) => [line, oneMethod.optional()])),
);
const forAll = oneMethod.transform((settings): IbnrByLine => ({ default: settings }));

/** One method for every line, or one under each line's name. */
export const ibnrSchema: z.ZodType<IbnrByLine> = formOf([forAll, byLine], (input) =>
  typeof input !== 'object' || keysIn(input).some((key) => key === 'method' || key in onTriangle) ? forAll : byLine,
);
