import type { Assumptions } from '../../basis/assumptions.js';
import { InputError } from '../../errors.js';
import { currencyOfHeading } from '../../files/forms/units.js';
import { suggestion } from '../../files/suggestion.js';
import { ANY_COLUMN_NAMES, type AnyColumn, CHANGE_NO_RESERVE, type Column } from '../columns.js';
import { chooseWatches, passedOver } from '../ignored/choose-watches.js';
import { type Layout, NOT_A_COLUMN, type ReadingSettings, supplies } from '../layout.js';
import { checkAmountUnits, isScaled, SCALE_ADVICE } from './amount-units.js';
import type { Header } from './find-header.js';
import type { FirstRows } from './first-rows.js';
import { isWanted, refuseMissingKeys } from './key-columns.js';
import { checkIssueDay, headingsInWords, refuseMissingColumns } from './missing-columns.js';
import { MissingSetting } from './missing-setting.js';
import { isDismissed, keyOf, type Match, probableMatch, RANKS, usualMatch } from './names.js';
import { presumeColumns } from './presume.js';
import { currencyOfTitle } from './stated-currency.js';
import { vagueColumns } from './vague-columns.js';

const WORKED_OUT_GROUPS = ['basis', 'issue_year', 'product'];

export interface Mapping extends Pick<Layout, 'columns' | 'presumed' | 'vague' | 'watches'> {
  readonly warnings: readonly string[];
}

/** The column that each heading names, if any. The configuration comes before the headings that `known` knows. */
export function matchedBy<Name extends AnyColumn>(
  known: (heading: string) => Match<Name> | undefined,
  headers: readonly string[],
  settings: ReadingSettings,
): (Match<Name> | undefined)[] {
  const configured = Object.entries(settings.columns ?? {}) as [Name, string][];
  return headers.map((heading) => {
    const named = configured.find(([, theirs]) => theirs !== NOT_A_COLUMN && keyOf(theirs) === keyOf(heading));
    if (named) return { column: named[0], rank: named[1] === heading ? RANKS.configured : RANKS.configuredAlike };
    if (isDismissed(heading, settings)) return undefined;
    const unscaled = settings.amount_unit ? heading.replace(/\(.*\)/, (unit) => (isScaled(unit) ? '' : unit)) : heading;
    const match = known(unscaled);
    const replaced =
      match && (settings.columns?.[match.column] || (match.column === 'policy_id' && settings.number_rows));
    return replaced ? undefined : match;
  });
}

export function matchHeadings(headers: readonly string[], settings: ReadingSettings): (Match | undefined)[] {
  return matchedBy((heading) => usualMatch(heading) ?? probableMatch(heading), headers, settings);
}

/** The columns that the configuration or a usual heading names. */
export function sureColumns(
  headers: readonly string[],
  matches: readonly (Match<AnyColumn> | undefined)[],
  settings: ReadingSettings,
): Partial<Record<AnyColumn, number>> {
  const columns: Partial<Record<AnyColumn, number>> = {};
  for (const column of ANY_COLUMN_NAMES) {
    const [best, next] = matches
      .flatMap((match, index) =>
        match?.column === column && match.rank < RANKS.probable ? [{ rank: match.rank, index }] : [],
      )
      .sort((a, b) => a.rank - b.rank);
    const theirs = settings.columns?.[column];
    if (!best && theirs && theirs !== NOT_A_COLUMN) {
      throw new InputError(
        `portfolio.columns.${column} names "${theirs}", which the portfolio does not have. ${headingsInWords(headers)}`,
      );
    }
    if (next && next.rank === best.rank) {
      throw new MissingSetting(
        `"${headers[best.index]}" and "${headers[next.index]}" could each be ${column}. ` +
          `Name the right one under portfolio.columns.${column}, or rename the other.`,
        'columns',
        [column],
      );
    }
    if (best) columns[column] = best.index;
  }
  return columns;
}

export function mapColumns(
  header: Header,
  rows: FirstRows,
  settings: ReadingSettings,
  assumptions: Assumptions,
): Mapping {
  const { headers, titles } = header;
  const matches = matchHeadings(headers, settings).map((match) =>
    match && (match.rank < RANKS.own || isWanted(match.column, assumptions)) ? match : undefined,
  );
  const columns = sureColumns(headers, matches, settings);
  const presumed = presumeColumns(columns, matches, headers, rows, settings, assumptions);
  const taken = Object.values(columns);
  const ignored = [...headers.keys()].filter(
    (index) => !taken.includes(index) && !isDismissed(headers[index], settings),
  );

  const ofUnits = checkAmountUnits(header, columns, settings, assumptions);
  for (const index of ignored) refuseUnknownUnit(headers[index], columns, settings, assumptions);
  refuseMissingColumns(headers, columns, settings, assumptions);
  refuseMissingKeys({ headers, columns }, settings, assumptions);
  refuseOtherCurrency('sum_assured', headers, columns, settings, assumptions);
  const ofDays = checkIssueDay(headers, columns, rows, settings);
  const { vague, warnings } = vagueColumns(headers, columns, matches, rows, settings);
  return {
    columns,
    presumed,
    vague,
    watches: chooseWatches(headers, ignored, columns, rows, settings),
    warnings: [
      ...ofUnits,
      ...ofDays,
      ...titleCurrencyWarning(titles, columns, settings, assumptions),
      ...warnings,
      ...ignored.flatMap((index) => passedOver(headers[index], matches[index], columns, settings)),
    ],
  };
}

/** A known heading with an unknown unit, such as weeks or millions, must not be passed over. */
function refuseUnknownUnit(
  heading: string,
  columns: Layout['columns'],
  settings: ReadingSettings,
  assumptions: Assumptions,
): void {
  const bare = heading.replace(/\s*[([].*[)\]]\s*$/, '');
  const column = bare === heading ? undefined : usualMatch(bare)?.column;
  if (!column || !isWanted(column, assumptions) || CHANGE_NO_RESERVE.includes(column)) return;
  if (supplies({ ...settings, columns }, column) || settings.columns?.[column]) return;
  const advice = `If it can be read as it stands, name it under portfolio.columns.${column}; to ignore it, set that to ${NOT_A_COLUMN}.`;
  throw new MissingSetting(
    `"${heading}" looks like ${column}, in a unit that is not known. ${isScaled(heading) ? SCALE_ADVICE : advice}`,
    isScaled(heading) && !settings.amount_unit ? 'amount_unit' : 'columns',
    [column],
  );
}

export function refuseOtherCurrency(
  column: AnyColumn,
  headers: readonly string[],
  columns: Layout['columns'],
  settings: ReadingSettings,
  { currency }: Assumptions,
): void {
  const code = currencyOfHeading(headers[columns[column] ?? -1]);
  if (code && !supplies({ ...settings, columns }, 'currency') && code !== currency)
    throw new InputError(
      `The ${column.replace('_', ' ')} is headed ${code}, but the configuration's currency is ${currency}.`,
    );
}

export function titleCurrencyWarning(
  titles: readonly string[],
  columns: Layout['columns'],
  settings: ReadingSettings,
  { currency }: Assumptions,
): string[] {
  if (supplies({ ...settings, columns }, 'currency')) return [];
  const title = titles.find((each) => (currencyOfTitle(each) ?? currency) !== currency);
  return title
    ? [
        `"${title}" names another currency than ${currency}, in which the policies are valued. Set portfolio.defaults.currency.`,
      ]
    : [];
}

/** Where each `group_by` name is: a heading of the file, or one of our columns under any heading. */
export function groupColumns(
  headers: readonly string[],
  columns: Layout['columns'],
  names: readonly string[],
): number[] {
  return names.map((name) => {
    const index = columns[name as Column] ?? headers.findIndex((heading) => keyOf(heading) === keyOf(name));
    if (index >= 0 || WORKED_OUT_GROUPS.includes(name)) return index;
    throw new InputError(
      `group_by names "${name}", which the portfolio does not have. ${suggestion(name, headers.filter(Boolean))}`,
    );
  });
}
