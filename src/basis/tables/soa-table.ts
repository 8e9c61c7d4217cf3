import type { Rates } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { Money } from '../../money/money.js';
import { type AgeKind, TABLE_UNITS, type TableSettings } from '../table-schema.js';
import { type FileRates, quoted, type Reading } from './reading.js';
import {
  ASK_LAYOUT,
  byIssueAge,
  canBeByAttainedAge,
  isStaircase,
  joinWarnings,
  olderBy,
  type Select,
  selectYears,
} from './select-rates.js';
import { ratesFrom } from './series.js';
import type { Part, SoaTable } from './soa-formats.js';
import { checkedRates, refuseOtherTables, withoutGaps } from './table-checks.js';
import { IF_MEANT } from './table-sense.js';
import { ageBasesIn, ageKindOf, namesCentralRates, namesOtherSubject, otherTableIn } from './table-words.js';

/** The figures as they stand in the file: select rows, if any, and then the ultimate ones. */
export function statedRates(parts: readonly Part[]): Rates {
  // Some of the SOA's own files have "Duation".
  const byAge = ({ axes }: Part): boolean =>
    /age/i.test(axes[0] ?? '') && /^(|dur?ation|policy year)$/i.test(axes.slice(1).join().trim());
  const last = parts.at(-1);
  if (!last || parts.length > 2 || !parts.every(byAge) || last.rows.some(([, rates]) => rates.length > 1)) {
    const axes = parts.slice(0, 5).map(({ axes }) => quoted(axes.join(' and ')));
    const has = last ? `Its parts go by ${axes.join(', then ')}.` : 'It has no rates.';
    throw new InputError(`It is neither a table by age nor a select and ultimate table. ${has}`);
  }
  const { firstAge, values: ultimate } = withoutGaps(last.rows.map(([age, [rate]]) => [age, rate ?? undefined]));
  if (parts.length === 1) return { firstAge, ultimate };
  if (parts[0].axes.length < 2)
    throw new InputError('It holds two tables by age. Give the one to use in a file of its own.');
  const select = withoutGaps(parts[0].rows);
  return { firstAge, ultimate, select: { firstAge: select.firstAge, rows: select.values } };
}

function checkSubject({ title, contentType }: SoaTable, reading: Reading): void {
  refuseOtherTables(contentType);
  if (contentType && !/mortality|CSO|life table|group life/i.test(contentType))
    throw new InputError(`It holds ${quoted(contentType)}, not mortality rates. ${IF_MEANT}`);
  if (!contentType) refuseOtherTables(title, ` ${IF_MEANT}`);
  if (namesCentralRates(title))
    reading.warnings.push(`Its title speaks of central rates. If they are, set holds: m. ${IF_MEANT}`);
  else if (namesOtherSubject(title) || (otherTableIn(title) && !/\b(with|without|no|projected)\b/i.test(title)))
    reading.warnings.push(`${quoted(title)} does not sound like mortality. ${IF_MEANT}`);
}

/** What a damaged or cut-off file shows. */
function checkParts(parts: readonly Part[], { unit }: TableSettings, reading: Reading): void {
  for (const { scaling, rows, lastAge = 0, durations = [], axes } of parts) {
    if (Number(scaling) !== 0 && !unit)
      throw new InputError('It has a scaling factor. Set unit to what its figures are in, such as unit: per_mille.');
    const unreadable = rows.find(([, rates]) => rates.some((rate) => rate !== null && !Number.isFinite(rate)));
    if (unreadable) throw new InputError(`A rate of age ${unreadable[0]} is not a number.`);
    if (rows.some(([, rates]) => rates.length > Math.min(durations.length || 150, 150)))
      throw new InputError('A row has more rates than there are durations. Is a decimal comma unquoted?');
    const first = Math.min(Number(durations[0]), 1);
    if (axes.length > 1 && durations.length > 1 && durations.some((duration, at) => Number(duration) !== first + at))
      throw new InputError(`There is a gap in the durations ${quoted(durations.join(', '))}.`);
    const holed = rows.find(([, rates]) => /1-+1/.test(rates.map((rate) => (rate === null ? '-' : 1)).join('')));
    if (holed)
      reading.warnings.push(`Age ${holed[0]} lacks a select rate between two others, so the ultimate rate serves.`);
    const oldest = rows.reduce((most, [age]) => Math.max(most, age), 0);
    if (lastAge > oldest)
      reading.warnings.push(`It says that it goes to age ${lastAge}, but stops at ${oldest}. It may be cut off.`);
  }
}

/** The CMI printed its "92" series by attained age, and the SOA's AM92 keeps that without saying so. */
const CMI_92_SERIES = /\b[AT][MF] ?92\b/;

/** Undefined if nothing says: the format's rows are then by issue age. */
function layoutOf(
  { title, description, parts: [part] }: SoaTable,
  select: Select,
  ultimate: Rates,
): AgeKind | undefined {
  const possible = canBeByAttainedAge(select, ultimate);
  const inWords = /\[\s*x\s*[-−–]\s*\w+\s*\]|\b(select rates?|rows?)( \w+){0,2} by attained age/i;
  const axis = ageKindOf(part.axes[0].replace(/select/i, ''));
  if (axis === 'attained_age' || [title, description, part.description].some((text) => inWords.test(text))) {
    if (possible) return 'attained_age';
    throw new InputError(`It says that its rows are by attained age, but its rates do not look so. ${ASK_LAYOUT}`);
  }
  return axis ?? (possible && (CMI_92_SERIES.test(title) || isStaircase(select)) ? 'attained_age' : undefined);
}

function soaRates(table: SoaTable, settings: TableSettings, reading: Reading): Rates {
  const stated = statedRates(table.parts);
  checkParts(table.parts, settings, reading);
  const { firstAge, ultimate: figures } = stated;
  const fallsFromRadix =
    figures.length > 1 && figures[0] >= 1 && figures.every((lives, at) => !(lives > figures[at - 1]));
  const holds = settings.holds ?? (/life table/i.test(table.contentType) && fallsFromRadix ? 'l' : 'q');
  const unit = settings.unit ?? 'decimal';
  Object.assign(reading, { holds, unit });
  const scaled = (figure: number): number => new Money(figure).div(10 ** TABLE_UNITS[unit]).toNumber();
  const ultimate = ratesFrom(holds, firstAge, figures.map(scaled));
  if (!stated.select) return checkedRates(ultimate);
  if (holds !== 'q') throw new InputError(`It is a select table of ${holds}. Give the rates of death instead.`);

  const rows = stated.select.rows.map((row) => row.map((figure) => figure && scaled(figure)));
  const inFile = { firstAge: stated.select.firstAge, rows };
  checkedRates({ ...ultimate, select: inFile });
  const years = selectYears(inFile);
  const joined = olderBy(settings.ultimate_by === 'issue_age' ? years : 0, ultimate);
  const layout = settings.select_by ?? layoutOf(table, inFile, joined);
  const select = layout === 'attained_age' ? byIssueAge(inFile) : inFile;
  reading.layout = `select for ${years} years, in rows by ${(layout ?? 'issue_age').replace('_', ' ')}`;
  reading.warnings.push(...joinWarnings(select, joined, settings, layout === undefined));
  return { ...joined, select };
}

export function soaNames({ title, description }: SoaTable): Pick<FileRates, 'title' | 'ageBasis' | 'labels'> {
  return { title, ageBasis: [title, description].flatMap(ageBasesIn)[0], labels: [title, description] };
}

export function fromSoa(table: SoaTable, settings: TableSettings, reading: Reading): FileRates {
  const idle = (['columns', 'where', 'ultimate'] as const).find((key) => settings[key]);
  if (idle) throw new InputError(`It is in the SOA's format, which has no use for the setting ${idle}.`);
  if (!settings.holds) checkSubject(table, reading);
  const rates = soaRates(table, settings, reading);
  return { ...soaNames(table), male: rates, female: rates };
}
