import { needsOf } from '../../basis/approaches.js';
import { type Assumptions, type Basis, usesPremium } from '../../basis/assumptions.js';
import { InputError } from '../../errors.js';
import { suggestion } from '../../files/suggestion.js';
import { COLUMN_NAMES, COLUMNS, type Column } from '../columns.js';
import type { Layout, ReadingSettings } from '../layout.js';
import { keyOf, LOOKALIKES, type Match, matchHeading } from './names.js';

/** Amounts stated in thousands or millions, by a title or a heading. */
const SCALE = /\b(ribu(an)?|juta(an)?|jt|mil[iy]ar(an)?|thousands?|millions?|billions?)\b|[('’ ]000s?\)|['’]000/i;
const WORKED_OUT_GROUPS = ['basis', 'issue_year', 'product'];
const NOT_A_COLUMN = 'none';

/** The column that each heading names, if any. The configuration comes before the usual names. */
export function matchHeadings(headers: readonly string[], settings: ReadingSettings): (Match | undefined)[] {
  const configured = Object.entries(settings.columns ?? {}) as [Column, string][];
  return headers.map((heading) => {
    const named = configured.find(([, theirs]) => theirs !== NOT_A_COLUMN && keyOf(theirs) === keyOf(heading));
    if (named) return { column: named[0], rank: named[1] === heading ? -2 : -1 };
    const unscaled = settings.amount_unit
      ? heading.replace(/\(.*\)/, (unit) => (SCALE.test(unit) ? '' : unit))
      : heading;
    const match = matchHeading(unscaled);
    return match && !settings.columns?.[match.column] ? match : undefined;
  });
}

/** The required columns, each with its alternatives, that neither the file nor the defaults supply. */
export function missingColumns(
  present: readonly (Column | undefined)[],
  settings: ReadingSettings,
  used: readonly Basis[] = [],
): Column[][] {
  const lifeless = used.length > 0 && used.every(({ method }) => !needsOf(method).usesTable);
  const needed: Column[][] = [['policy_id'], ['product'], ['issue_date'], ['sum_assured']];
  if (!lifeless) needed.push(['sex'], ['issue_age', 'birth_date']);
  if (used.length > 0 && used.every(usesPremium)) needed.push(['gross_premium']);
  if (used.some((basis) => basis.cash_value_floor)) needed.push(['cash_value']);
  return needed.filter((choices) => !choices.some((column) => present.includes(column) || settings.defaults?.[column]));
}

export function mapColumns(
  headers: readonly string[],
  titles: readonly string[],
  settings: ReadingSettings,
  assumptions: Assumptions,
): { columns: Layout['columns']; warnings: string[] } {
  const matches = matchHeadings(headers, settings);
  const shown = `Its headings are: ${headers
    .slice(0, 40)
    .map((heading) => `"${heading.slice(0, 40)}"`)
    .join(', ')}.`;
  const columns: Partial<Record<Column, number>> = {};
  for (const column of COLUMN_NAMES) {
    const [best, next] = matches
      .flatMap((match, index) => (match?.column === column ? [{ rank: match.rank, index }] : []))
      .sort((a, b) => a.rank - b.rank);
    const theirs = settings.columns?.[column];
    if (!best && theirs && theirs !== NOT_A_COLUMN) {
      throw new InputError(
        `portfolio.columns.${column} names "${theirs}", which the portfolio does not have. ${shown}`,
      );
    }
    if (next && next.rank === best.rank) {
      throw new InputError(
        `"${headers[best.index]}" and "${headers[next.index]}" could each be ${column}. ` +
          `Name the right one under portfolio.columns.${column}, or rename the other.`,
      );
    }
    if (best) columns[column] = best.index;
  }

  const supplied = (column: Column): boolean => column in columns || Boolean(settings.defaults?.[column]);
  const unused = headers.filter((_, index) => !Object.values(columns).includes(index));
  const amountHeadings = COLUMN_NAMES.filter((column) => COLUMNS[column] === 'amount' && column !== 'policy_count').map(
    (column) => headers[columns[column] ?? -1] ?? '',
  );
  refuseUnknownUnits(unused, [...titles, ...amountHeadings], supplied, settings);

  const used = assumptions.bases.filter(({ name }) =>
    assumptions.products.some(({ basis }) => basis.some(({ use }) => use === name)),
  );
  const missing = missingColumns(Object.keys(columns) as Column[], settings, used).map((choices) =>
    choices.join(' or '),
  );
  if (!assumptions.currency && !supplied('currency')) missing.push('currency');
  if (missing.length > 0) {
    throw new InputError(
      `The portfolio has no column for ${missing.join(', ')}. ${shown} ` +
        'Name the right one under portfolio.columns, or give every row one value under portfolio.defaults.',
    );
  }
  const marked = /\b(Rp|Rupiah|IDR|USD)\b/i.exec(headers[columns.sum_assured ?? -1] ?? '')?.[1];
  if (marked && !supplied('currency') && (/usd/i.test(marked) ? 'USD' : 'IDR') !== assumptions.currency) {
    throw new InputError(
      `The sum assured is headed ${marked}, but the configuration's currency is ${assumptions.currency}.`,
    );
  }

  const warnings = (Object.entries(LOOKALIKES) as [Column, RegExp][]).flatMap(([column, pattern]) => {
    const lookalike =
      !supplied(column) && !settings.columns?.[column] && unused.find((heading) => pattern.test(keyOf(heading)));
    const advice = `Set portfolio.columns.${column} to that heading, or to ${NOT_A_COLUMN}.`;
    return lookalike ? [`The portfolio has no ${column} column, and "${lookalike}" is ignored. ${advice}`] : [];
  });
  return { columns, warnings };
}

/** A known heading with an unknown unit, such as months or millions, must not be passed over or taken at face value. */
function refuseUnknownUnits(
  unused: readonly string[],
  amountLabels: readonly string[],
  supplied: (column: Column) => boolean,
  settings: ReadingSettings,
): void {
  const scaleAdvice = 'Set portfolio.amount_unit to what 1 stands for: 1, 1000 or 1000000.';
  const scaled = settings.amount_unit ? undefined : amountLabels.find((label) => SCALE.test(label));
  if (scaled) throw new InputError(`"${scaled}" suggests that amounts are not in whole units. ${scaleAdvice}`);
  for (const heading of unused) {
    const bare = heading.replace(/\s*[([].*[)\]]\s*$/, '');
    const column = bare === heading ? undefined : matchHeading(bare)?.column;
    if (!column || supplied(column) || settings.columns?.[column]) continue;
    const advice = `If it can be read as it stands, name it under portfolio.columns.${column}; to ignore it, set that to ${NOT_A_COLUMN}.`;
    throw new InputError(
      `"${heading}" looks like ${column}, in a unit that is not known. ${SCALE.test(heading) ? scaleAdvice : advice}`,
    );
  }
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
