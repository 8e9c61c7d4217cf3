import type { Assumptions } from '../../basis/assumptions.js';
import { scaleOf } from '../../files/forms/units.js';
import { ANY_COLUMN_NAMES, type AnyColumn, isMoney } from '../columns.js';
import { amountUnits, type Layout, type ReadingSettings } from '../layout.js';
import { usesAnyPremium } from '../read-premium.js';
import type { Header } from './find-header.js';
import { MissingSetting } from './missing-setting.js';
import type { Match } from './names.js';

/** A title is free text, where a number or an abbreviation says nothing of the amounts. Only these do. */
const PLAINLY_SCALED =
  /\b(ribu(an)?|juta(an)?|jt|mil[iy]ar(an)?|thousands?|millions?|billions?)\b|[('’ ]000s?\)|['’]000/i;

const SIGN = String.raw`((Rp|IDR|USD)\W*)?`;
const SCALE = String.raw`${SIGN}(1 )?(ribu(an)?|rb|juta(an)?|jt|mil[iy]ar(an)?|thousands?|millions?|billions?|['’]?000s?)\b`;
const THOUSANDS = String.raw`${SIGN}1([.,]000){1,3}(?![.,]?\d)`;
const IN = String.raw`(?<!(bukan|tidak|not) )\b(dalam|dlm|in|satuan)\W+`;
/** A note may spell out a total in millions, and a title may have any number. These say it of the amounts. */
const SAID_OF_AMOUNTS = new RegExp(
  [
    `${IN}(${SCALE}|${THOUSANDS})`,
    String.raw`(\bx|×|\bdikali(kan)?|\btimes)\W*${THOUSANDS}`,
    String.raw`\(${SCALE}[^)\d]{0,8}\)`,
    String.raw`(=\s*|^\W*)(ribuan|jutaan|mil[iy]aran) rupiah`,
  ].join('|'),
  'i',
);

export const isScaledTitle = (title: string): boolean => PLAINLY_SCALED.test(title) || SAID_OF_AMOUNTS.test(title);

/** What the notes below the data, and the formats of the amounts, say of thousands or millions. */
export function unitsElsewhere(
  notes: readonly string[],
  formats: readonly (string | undefined)[],
  matches: readonly (Match<AnyColumn> | undefined)[],
): string[] {
  return [
    ...notes.filter((note) => SAID_OF_AMOUNTS.test(note)),
    ...matches.flatMap((match, at) => (match && isMoney(match.column) && formats[at]) || []),
  ];
}

/** One unit seldom suits both rupiah and dollars. */
export function unitWarnings({ amountUnits }: Layout, currencies: readonly string[]): string[] {
  const unit = Math.max(...Object.values(amountUnits).map((each) => each ?? 1));
  const all = [...new Set(currencies.filter(Boolean))];
  return unit > 1 && all.length > 1
    ? [
        `portfolio.amount_unit multiplies the amounts in ${all.join(' and ')} alike. If only one of them is not in whole units, extract it again in whole units.`,
      ]
    : [];
}

export const SCALE_ADVICE = 'Set portfolio.amount_unit to what 1 stands for: 1, 1000, 1000000 or 1000000000.';

export const isScaled = (heading: string): boolean =>
  PLAINLY_SCALED.test(heading) || scaleOf(heading, 'amount') !== undefined;

/** Amounts in thousands or millions are never taken at face value. Returns the warnings. */
export function checkAmountUnits(
  { headers, titles, unitNotes = [] }: Header,
  columns: Layout['columns'],
  settings: ReadingSettings,
  assumptions: Assumptions,
): string[] {
  const units = amountUnits(settings);
  const headingOf = (column: AnyColumn): string => headers[columns[column] ?? -1];
  const present = ANY_COLUMN_NAMES.filter((column) => isMoney(column) && column in columns);
  const unstated = present.filter((column) => !units[column]).map(headingOf);
  const said = titles.find(isScaledTitle) ?? unitNotes.at(0);
  const scaled = (settings.amount_unit ? undefined : said) ?? unstated.find(isScaled);
  if (scaled)
    throw new MissingSetting(
      `"${scaled}" suggests that amounts are not in whole units. ${SCALE_ADVICE}`,
      'amount_unit',
    );
  if (typeof settings.amount_unit !== 'number' || !present.map(headingOf).some(isScaled)) return [];
  const advice = 'Give portfolio.amount_unit for each column, as in { sum_assured: 1000000, gross_premium: 1 }.';
  return present.flatMap((column) => {
    if (column.endsWith('_premium') && !usesAnyPremium(assumptions)) return [];
    const heading = headingOf(column);
    const named = 10 ** (scaleOf(heading, 'amount') ?? 0);
    return named === units[column]
      ? []
      : `"${heading}" is multiplied by ${units[column]}, which its heading does not say. ${advice}`;
  });
}
