import { lastAge, type Rates, ultimateRate } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { type AgeKind, LAST_DURATION, type TableSettings } from '../table-schema.js';
import { labelsOf } from './columns.js';
import type { RateColumn } from './rate-columns.js';
import type { Reading } from './reading.js';
import { ASK_LAYOUT, byIssueAge, canBeByAttainedAge, joinWarnings, olderBy, type Select } from './select-rates.js';
import { ageKindOf } from './table-words.js';

type Read = (parts: readonly RateColumn[]) => Rates;

/** q[x]+1 and q[x−1]+1 say it exactly. Failing those, the heading of the ages may. */
function layoutOf(columns: readonly RateColumn[]): AgeKind {
  const symbols = columns.flatMap(({ column }) => column.parts.filter((part) => part.includes('[')));
  const layout = [...symbols, columns[0].ages.heading].map(ageKindOf).find(Boolean);
  if (layout) return layout;
  throw new InputError(`It is a select table, and does not say what its ages are. ${ASK_LAYOUT}`);
}

function durationsIn(columns: readonly RateColumn[]): number[] {
  const durations = [...new Set(columns.map(({ duration }) => Number(duration)))].sort((a, b) => a - b);
  const first = Math.min(durations[0] ?? 1, 1);
  const missing = durations.length === 0 ? 0 : durations.findIndex((duration, at) => duration !== first + at);
  if (missing >= 0) throw new InputError(`There is a gap in the durations: ${first + missing} has no rates.`);
  return durations;
}

function rowsOf(byYear: readonly Rates[]): Select {
  const firstAge = Math.min(...byYear.map((rates) => rates.firstAge));
  const length = Math.max(...byYear.map(lastAge)) - firstAge + 1;
  return {
    firstAge,
    rows: Array.from({ length }, (_, at) => byYear.map((rates) => ultimateRate(rates, firstAge + at) ?? null)),
  };
}

/** A column of ultimate rates goes on from its row, unless it has ages of its own or is headed a plain qx. */
function ultimateKey({ ages, column }: RateColumn, selectAges: RateColumn['ages'], layout: AgeKind): AgeKind {
  const isOwnAge =
    ages !== selectAges || /^q ?_?x$/i.test(column.parts.at(-1) ?? '') || ageKindOf(column.heading) === 'attained_age';
  return isOwnAge ? 'attained_age' : layout;
}

/** One sex's select table, from a column for each duration. `given` is the table that the setting `ultimate` names. */
export function selectFromColumns(
  columns: readonly RateColumn[],
  read: Read,
  given: Rates | undefined,
  settings: TableSettings,
  reading: Reading,
): Rates {
  const at = (duration: RateColumn['duration']): RateColumn[] => columns.filter((each) => each.duration === duration);
  if (at(undefined).length > 0)
    throw new InputError(
      `${labelsOf(at(undefined).map(({ column }) => column))} stands among select rates, and has no duration.`,
    );
  if ((settings.holds ?? columns[0].kind) === 'l')
    throw new InputError('It is a select table of survivors. Give the rates of death instead.');
  const numbered = columns.filter(({ duration }) => duration !== 'ultimate');
  const byYear = durationsIn(numbered).map((duration) => read(at(duration)));
  const layout = settings.select_by ?? layoutOf(numbered);
  const [stated, years] = [rowsOf(byYear), byYear.length];
  const select = layout === 'attained_age' ? byIssueAge(stated) : stated;
  reading.layout = `select for ${years} years, in rows by ${layout.replace('_', ' ')}`;

  const [own] = at('ultimate');
  if (!own && !given) {
    if (settings.ultimate !== LAST_DURATION) {
      reading.warnings.push(
        `It marks no ultimate rates, so those of policy year ${years} serve for all later years. Name their table with ultimate: FILE, or set ultimate: ${LAST_DURATION}.`,
      );
    }
    return { ...olderBy(layout === 'issue_age' ? years - 1 : 0, byYear[years - 1]), select };
  }
  const key = settings.ultimate_by ?? (given ? 'attained_age' : ultimateKey(own, numbered[0].ages, layout));
  const ultimate = olderBy(key === 'issue_age' ? years : 0, given ?? read(at('ultimate')));
  if (layout === 'attained_age' && !canBeByAttainedAge(stated, ultimate))
    reading.warnings.push(`Its select rates are above the ultimate rates of the same age. ${ASK_LAYOUT}`);
  reading.warnings.push(...joinWarnings(select, ultimate, settings, false));
  return { ...ultimate, select };
}
