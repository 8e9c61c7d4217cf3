import type { MortalityTable, Rates } from '../../actuarial/mortality-table.js';
import type { AgeBasis } from '../../calendar/policy-time.js';
import { InputError, messageOf } from '../../errors.js';
import { type Grid, shown } from '../../files/grid.js';
import { XmlReader } from '../../files/workbook/xml-reader.js';
import { checkedRates, refuseOtherTables, withoutGaps } from './table-checks.js';

// The Society of Actuaries' table service has two formats, which say the same: a select part, then an ultimate one.

interface Part {
  scaling: string;
  readonly axes: string[];
  /** By age, then by duration. An empty cell is null. */
  readonly rows: [age: number, rates: (number | null)[]][];
}

export interface SoaTable {
  title: string;
  contentType: string;
  description: string;
  readonly parts: Part[];
}

const emptyTable = (): SoaTable => ({ title: '', contentType: '', description: '', parts: [] });
const rateIn = (text: string): number | null => (text.trim() === '' ? null : Number(text.replace(',', '.')));

export function readXtbml(xml: string): SoaTable {
  const table = emptyTable();
  let part: Part = { scaling: '0', axes: [], rows: [] };
  let selectRow: Part['rows'][number] | undefined;
  let key = 0;
  let lastDuration: number | undefined;
  const reader = new XmlReader({
    open(name, { t }) {
      if (name === 'Table') {
        part = { scaling: '0', axes: [], rows: [] };
        table.parts.push(part);
        selectRow = undefined;
      } else if (name === 'Axis' && t !== undefined) {
        selectRow = [Number(t), []];
        part.rows.push(selectRow);
        lastDuration = undefined;
      } else if (name === 'Y') key = Number(t);
    },
    close(name, text) {
      if (name === 'Y' && selectRow) {
        if (
          lastDuration === undefined
            ? key > 1 && part.axes.length > 1 && table.parts.length === 1
            : key !== lastDuration + 1
        ) {
          throw new InputError(`There is a gap in the durations of issue age ${selectRow[0]}.`);
        }
        lastDuration = key;
        selectRow[1].push(rateIn(text));
      } else if (name === 'Y') part.rows.push([key, [rateIn(text)]]);
      else if (name === 'AxisName') part.axes.push(text);
      else if (name === 'ScalingFactor') part.scaling = text;
      else if (name === 'TableName') table.title = text;
      else if (name === 'ContentType') table.contentType = text;
      else if (name === 'TableDescription') table.description ||= text;
    },
  });
  try {
    reader.write(xml);
    reader.end();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Its XML is damaged: ${messageOf(error)}`);
  }
  return table;
}

export const isSoaExport = (grid: Grid): boolean => grid.slice(0, 3).some(({ cells }) => cells[0] === 'Table Name:');

export function readSoaExport(grid: Grid): SoaTable {
  const table = emptyTable();
  for (const { cells } of grid) {
    const [label, ...values] = cells.map(shown);
    const part = table.parts.at(-1);
    if (label === 'Table Name:') table.title = values[0];
    else if (label === 'Content Type:') table.contentType = values[0];
    else if (label === 'Table Description:') table.description ||= values[0];
    else if (label.startsWith('Table #')) table.parts.push({ scaling: '0', axes: [], rows: [] });
    else if (part && label === 'Scaling Factor:') part.scaling = values[0];
    else if (part && label.endsWith('AxisName:')) part.axes.push(...values.filter(Boolean));
    else if (part && /^\d+$/.test(label)) {
      part.rows.push([Number(label), values.slice(0, Math.max(1, values.findLastIndex(Boolean) + 1)).map(rateIn)]);
    }
  }
  return table;
}

function ratesOf(parts: readonly Part[]): Rates {
  const byAge = ({ axes }: Part): boolean => /age/i.test(axes[0] ?? '') && /^(|duration)$/i.test(axes.slice(1).join());
  const last = parts.at(-1);
  if (!last || parts.length > 2 || !parts.every(byAge) || last.rows.some(([, rates]) => rates.length > 1)) {
    throw new InputError('It is neither a table by age nor a select and ultimate table.');
  }
  if (parts.some(({ scaling }) => Number(scaling) !== 0)) {
    throw new InputError('It has a scaling factor. Give the rates as a CSV file of age and q.');
  }
  const { firstAge, values: ultimate } = withoutGaps(last.rows.map(([age, [rate]]) => [age, rate ?? undefined]));
  if (parts.length === 1) return { firstAge, ultimate };
  if (parts[0].axes.length < 2)
    throw new InputError('It holds two tables by age. Give the one to use in a file of its own.');
  const select = withoutGaps(parts[0].rows);
  return { firstAge, ultimate, select: { firstAge: select.firstAge, rows: select.values } };
}

const AGE_BASES: [RegExp, AgeBasis][] = [
  [/\bANB\b|nearest birthday/i, 'nearest_birthday'],
  [/\bALB\b|last birthday/i, 'last_birthday'],
  [/next birthday/i, 'next_birthday'],
];

export function fromSoa({ title, contentType, description, parts }: SoaTable, name: string): MortalityTable {
  refuseOtherTables(contentType);
  if (contentType && !/mortality|CSO|life table/i.test(contentType)) {
    throw new InputError(`It holds "${contentType}", not mortality rates.`);
  }
  const rates = checkedRates(ratesOf(parts));
  const [ageBasis] = [title, description].flatMap(
    (text) => AGE_BASES.find(([pattern]) => pattern.test(text))?.[1] ?? [],
  );
  return { name, title: title ? `${title.trim()} (${name})` : name, ageBasis, male: rates, female: rates };
}
