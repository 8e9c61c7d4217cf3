import type { Sex } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import type { Grid } from '../../files/grid.js';
import type { TableSettings } from '../table-schema.js';
import { columnsNamed, keyFor, labelsOf, roughNumbers, valuesUnder } from './columns.js';
import { type Column, findHeader, type Header } from './header.js';
import { byDuration, bySex, findDividers } from './long-table.js';
import type { Holds } from './series.js';
import { type Meaning, meaningsOf } from './table-headings.js';
import { ageKindOf, isAgeHeading, sexInTitles, tableWords } from './table-words.js';

// Wide tables have a column for each sex or duration, and long ones a row. Both come out as the same list.

/** A column of figures, or in a long table those of its rows that share a sex and a duration. */
export interface RateColumn extends Meaning {
  readonly kind: Holds;
  readonly column: Column;
  readonly ages: Column;
  readonly body: Grid;
}

export interface TableColumns {
  readonly rates: readonly RateColumn[];
  /** The columns that tell a long table's rows apart. */
  readonly dividers: readonly Column[];
  /** Columns of numbers that may be rates of death, whether their headings say so or say nothing. */
  readonly possible: readonly Column[];
}

export function findTableHeader(grid: Grid): Header | undefined {
  const areGroups = (cells: readonly string[]): boolean =>
    new Set(cells.flatMap((cell) => sexInTitles([cell]) ?? [])).size === 2;
  const header = findHeader(grid, { isKey: isAgeHeading, areGroups });
  // Beside an age, n is the width of its band. Alone, it is the age.
  return header && !header.guessed ? header : findHeader(grid, { isKey: (cell) => /^n$/i.test(cell), areGroups });
}

function ageColumns(header: Header, named: string | undefined): Column[] {
  if (named) return columnsNamed(header, named, 'columns.age');
  const { columns } = header;
  const isWomensAge = ({ heading, index }: Column): boolean =>
    heading === 'y' && /^[ql] ?y\b/.test(tableWords(columns[index + 1]?.heading ?? ''));
  const ages = columns.filter((column) => column.isKey || isWomensAge(column));
  if (ages.length > 0) return ages;
  throw new InputError(
    `It has no column headed age, x, usia or umur. Name one of ${labelsOf(columns)} with columns: { age: … }.`,
  );
}

/** Numbered headings are durations only if they start at 0 or 1 and have company. */
function isGrid(meanings: readonly Meaning[]): boolean {
  const durations = new Set(meanings.flatMap(({ duration, kind }) => (kind === 'other' ? [] : (duration ?? []))));
  return (durations.has(0) || durations.has(1)) && durations.size > 1;
}

/** A column with figures in it, which may or may not be rates. */
type Described = Omit<RateColumn, 'kind'> & Meaning;

const isRates = (each: Described): each is RateColumn => each.kind !== undefined && each.kind !== 'other';

function describe(header: Header, figures: readonly Column[], ages: readonly Column[], isLong: boolean): Described[] {
  const meanings = meaningsOf(figures);
  const grid = isGrid(meanings);
  // Without durations, an issue age or an age group beside the age is only a remark.
  const plainAges = ages.filter(
    ({ heading }) => ageKindOf(heading) !== 'issue_age' && !/group|grp|kelompok/i.test(heading),
  );
  const keys = grid || isLong || plainAges.length === 0 ? ages : plainAges;
  const hasBrackets = figures.some(({ heading }) => /\[\s*x/i.test(heading));
  return figures.flatMap((column, at): Described[] => {
    if (valuesUnder(header, column.index).length === 0) return [];
    const meaning = meanings[at];
    const plain = { ...meaning, column, ages: keyFor(column, keys), body: header.body, duration: undefined };
    // Beside q[x], a plain qx is the ultimate rate.
    const duration = meaning.duration ?? (hasBrackets && meaning.kind === 'q' ? 'ultimate' : undefined);
    if (!grid || duration === undefined) return [plain];
    // The ultimate rates may have their own ages on their right.
    const next = ages.find(({ index, heading }) => index === column.index + 1 && ageKindOf(heading) === 'attained_age');
    const { kind = 'q' } = meaning;
    const rank = kind === 'q' ? 0 : meaning.rank;
    return [{ ...plain, kind, rank, duration, ages: duration === 'ultimate' && next ? next : plain.ages }];
  });
}

/** The columns that the settings name. A heading over several stands for those of them that hold rates. */
function namedColumns(
  header: Header,
  described: readonly Described[],
  names: TableSettings['columns'] = {},
): RateColumn[] {
  const named = (key: 'male' | 'female' | 'both', sex?: Sex): RateColumn[] => {
    const name = names[key];
    if (!name) return [];
    const columns = columnsNamed(header, name, `columns.${key}`);
    const found = described.filter(({ column }) => columns.includes(column));
    if (found.length === 0) throw new InputError(`${labelsOf(columns)}, which columns.${key} names, has no rates.`);
    const rates = found.some(isRates) ? found.filter(isRates) : found.map((each) => ({ ...each, kind: 'q' as const }));
    return rates.map((each) => ({ ...each, sex, duration: rates.length > 1 ? each.duration : undefined }));
  };
  return [...named('male', 'M'), ...named('female', 'F'), ...named('both')];
}

export function tableColumns(header: Header, { columns: names = {}, holds }: TableSettings): TableColumns {
  const ages = ageColumns(header, names.age);
  const others = header.columns.filter((column) => !ages.includes(column) && !column.isKey);
  const { sexes, durations } = findDividers(header, others, names);
  const dividers = [sexes, durations].filter((column) => column !== undefined);
  const figures = others.filter((column) => !dividers.includes(column));
  const described = describe(header, figures, ages, durations !== undefined);

  const chosen = namedColumns(header, described, names);
  // Naming one sex's column leaves the other's to be found by its heading.
  const isOpen = ({ sex, column }: RateColumn): boolean =>
    chosen.length === 0 ||
    (!names.both && sex !== undefined && !chosen.some((each) => each.sex === sex || each.column === column));
  const rates = [...chosen, ...described.filter(isRates).filter(isOpen)]
    // The kind that the settings state comes before all others.
    .map((each) => (each.kind === holds && holds !== 'q' ? { ...each, rank: -1 } : each))
    .flatMap((each) => (sexes ? bySex(each, sexes) : each))
    .flatMap((each) => (durations && each.duration === undefined ? byDuration(each, durations) : each));

  // A P that is far from 1 is no chance of surviving.
  const possible = described.filter(({ kind = 'q', column }) => {
    const [first] = roughNumbers(header, column.index);
    return kind === 'p' ? first < 0.1 : kind === 'q' && first !== undefined;
  });
  return { rates, dividers, possible: chosen.length > 0 ? [] : possible.map(({ column }) => column) };
}
