import type { MortalityTable, Rates, Sex } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { shown } from '../../files/grid.js';
import { TABLE_UNITS, type TableSettings } from '../table-schema.js';
import { adviceOnRepeats, labelOf, labelsOf, notesOf, repeatedTexts, valuesUnder, withRowsWhere } from './columns.js';
import type { Column, Header } from './header.js';
import { type RateColumn, type TableColumns, tableColumns } from './rate-columns.js';
import { type FileRates, quoted, type Reading, unitNamed } from './reading.js';
import { selectFromColumns } from './select-columns.js';
import { cellsOf, ratesIn, type Series } from './series.js';
import { refuseOtherTables } from './table-checks.js';
import { ASK_COLUMNS, placesOf, unusedWarning } from './table-figures.js';
import { IF_MEANT, survivorsWarning } from './table-sense.js';
import { ageBasesIn, namesCentralRates, namesOtherSubject, otherTableIn } from './table-words.js';

/** Reads the rates of a table that has headings: a text file's, or a sheet's. */
class PlainTable {
  private readonly found: TableColumns;
  private readonly used = new Set<Column>();
  private readonly units = new Set<string | undefined>();

  constructor(
    private readonly header: Header,
    private readonly settings: TableSettings,
    private readonly reading: Reading,
  ) {
    this.found = tableColumns(header, settings);
  }

  read(ultimate: MortalityTable | undefined): FileRates {
    const { header, reading } = this;
    const [men, women] = [this.columnsFor('M'), this.columnsFor('F')];
    this.checkSubject([...men, ...women]);
    const isOneSet = men[0] === women[0];
    const male = this.ratesOf(men, ultimate?.male);
    const female = isOneSet && ultimate?.male === ultimate?.female ? male : this.ratesOf(women, ultimate?.female);
    for (const column of this.found.dividers) this.used.add(column);
    if (isOneSet || men[0].duration !== undefined)
      reading.warnings.push(...unusedWarning(header, men[0], this.found, this.used));
    const filled = header.columns.filter(({ index }) => valuesUnder(header, index).length > 0);
    reading.columns_used = filled.filter((column) => this.used.has(column)).map(labelOf);
    reading.columns_not_used = filled.filter((column) => !this.used.has(column)).map(labelOf);
    reading.unit = [...this.units].join(', ');
    reading.holds = [...new Set([this.kindOf(men[0]), this.kindOf(women[0])])].join(', ');
    if (!isOneSet && men[0].column !== women[0].column)
      reading.sexes = `men from ${labelOf(men[0].column)}, women from ${labelOf(women[0].column)}`;
    const [stated, other] = new Set([men[0].ages.heading, ...header.titles].flatMap(ageBasesIn));
    const ageBasis = other ? undefined : stated;
    if (!isOneSet) return { male, female, ageBasis };
    return {
      male,
      female,
      ageBasis,
      sex: men[0].sex,
      labels: [men[0].column.heading, men[0].ages.heading, ...notesOf(header)],
    };
  }

  /** A sex takes its own columns if it has any, and of those the most direct. */
  private columnsFor(sex: Sex): RateColumn[] {
    const { rates } = this.found;
    if (rates.length === 0) {
      for (const { heading } of this.header.columns) refuseOtherTables(heading);
      throw new InputError(
        `None of its headings is q, l, male or female: ${labelsOf(this.header.columns)}. ${ASK_COLUMNS}`,
      );
    }
    const own = rates.filter((column) => column.sex === sex);
    const stated = rates.filter((column) => column.sex === undefined && this.settings.columns?.both);
    const usable = [own, stated, rates].find(({ length }) => length > 0) as RateColumn[];
    const best = usable.reduce((least, { rank }) => Math.min(least, rank), Number.POSITIVE_INFINITY);
    return usable.filter(({ rank }) => rank === best);
  }

  /** `holds: q` ends a doubt about the table, and does not turn a column headed lx or px into q. */
  private kindOf({ kind }: RateColumn): Series['kind'] {
    const { holds = kind } = this.settings;
    return holds === 'q' && kind !== 'm' ? kind : holds;
  }

  private checkSubject(columns: readonly RateColumn[]): void {
    if (this.settings.holds) return;
    for (const title of this.header.titles) refuseOtherTables(title, ` ${IF_MEANT}`);
    const titles = [...this.header.titles, ...repeatedTexts(this.header), this.reading.sheet ?? ''];
    const headings = columns.map(({ column }) => column.heading);
    const saysQ = headings.some((heading) => /(?<![a-z])[ql][xy]?(?![a-z])/i.test(heading));
    const central =
      columns.find(({ kind }) => kind === 'm')?.column.heading ??
      titles.find((title) => !saysQ && namesCentralRates(title));
    if (central) {
      throw new InputError(
        `It holds central death rates (${quoted(central)}), not probabilities. Set holds: m to use q = m / (1 + m/2).`,
      );
    }
    const other = [...headings, ...titles].find((label) => namesOtherSubject(label) || otherTableIn(label));
    if (other) this.reading.warnings.push(`${quoted(other)} does not sound like mortality. ${IF_MEANT}`);
  }

  private ratesOf(columns: readonly RateColumn[], ultimate: Rates | undefined): Rates {
    const read = (parts: readonly RateColumn[]): Rates => ratesIn(this.seriesOf(parts));
    if (columns.some(({ duration }) => duration !== undefined))
      return selectFromColumns(columns, read, ultimate, this.settings, this.reading);
    const rates = read(columns);
    const [{ sex, kind }] = columns;
    const survivors = this.found.rates.find(
      (each) => each.kind === 'l' && each.sex === sex && /lx/.test(each.column.heading),
    );
    if (survivors && kind === 'q' && !this.settings.holds) {
      try {
        const cells = cellsOf(survivors.body, survivors.ages.index, survivors.column.index);
        this.reading.warnings.push(...survivorsWarning(rates, ratesIn({ heading: '', kind: 'l', places: 0, cells })));
      } catch (error) {
        // Survivors that cannot be read are not needed, and check nothing.
        if (!(error instanceof InputError)) throw error;
      }
    }
    return rates;
  }

  /** Several columns are one series only where a long list of ages goes on in the next block. */
  private seriesOf(parts: readonly RateColumn[]): Series {
    const [first] = parts;
    const startOf = ({ body, ages }: RateColumn): string => shown(body[0].cells[ages.index]);
    const goesOn = parts.every(
      ({ column, sex }) => sex === first.sex && column.parts.at(-1) === first.column.parts.at(-1),
    );
    if (!goesOn || new Set(parts.map(startOf)).size < parts.length)
      throw new InputError(`${labelsOf(parts.map(({ column }) => column))} could each be the rates. ${ASK_COLUMNS}`);
    for (const { column, ages } of parts) this.used.add(column).add(ages);
    const kind = this.kindOf(first);
    const places = kind === 'l' ? 0 : placesOf(this.header, first.column, this.settings);
    this.units.add(unitNamed(TABLE_UNITS, places));
    const { heading } = first.column;
    const cells = parts.flatMap(({ body, ages, column }) => cellsOf(body, ages.index, column.index));
    // An amount may start with its currency, but a rate may not.
    const lettered = cells.find(({ age, value }) => /^\d/.test(age) && /^[\p{L}$].*\d/u.test(shown(value)));
    if (lettered)
      throw new InputError(`Row ${lettered.row}: ${quoted(lettered.value)} under ${heading} is not a number.`);
    return {
      heading,
      kind,
      places,
      cells,
      onRepeat: () => adviceOnRepeats(this.header, [...this.used, ...this.found.dividers]),
    };
  }
}

export function plainTable(
  header: Header,
  settings: TableSettings,
  reading: Reading,
  ultimate?: MortalityTable,
): FileRates {
  const width = header.columns.findLastIndex(({ heading }) => heading) + 1;
  const overlong = header.body.find(({ cells }) => /^\d/.test(shown(cells[width])));
  if (overlong)
    throw new InputError(`Row ${overlong.row} has more values than there are headings. Is a decimal comma unquoted?`);
  return new PlainTable(withRowsWhere(header, settings.where), settings, reading).read(ultimate);
}
