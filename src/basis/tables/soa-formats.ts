import { InputError, messageOf } from '../../errors.js';
import { type Grid, shown } from '../../files/grid.js';
import { XmlReader } from '../../files/workbook/xml-reader.js';

// The Society of Actuaries' table service has two formats, which say the same: a select part, then an ultimate one.

export interface Part {
  scaling: string;
  description: string;
  /** The oldest age that the part says it has. */
  lastAge?: number;
  /** The headings of the CSV export's columns. */
  durations?: string[];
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

const emptyPart = (): Part => ({ scaling: '0', description: '', axes: [], rows: [] });
const emptyTable = (): SoaTable => ({ title: '', contentType: '', description: '', parts: [] });
const rateIn = (text: string): number | null => (text.trim() === '' ? null : Number(text.replace(',', '.')));

export function readXtbml(xml: string): SoaTable {
  const table = emptyTable();
  let part: Part = emptyPart();
  let selectRow: Part['rows'][number] | undefined;
  let key = 0;
  let lastDuration: number | undefined;
  const reader = new XmlReader({
    open(name, { t }) {
      if (name === 'Table') {
        part = emptyPart();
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
      else if (name === 'MaxScaleValue') part.lastAge ??= Number(text);
      else if (name === 'TableDescription') {
        table.description ||= text;
        part.description = text;
      }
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
    const [label = '', ...values] = cells.map(shown);
    const [value = ''] = values;
    const part = table.parts.at(-1);
    if (label === 'Table Name:') table.title = value;
    else if (label === 'Content Type:') table.contentType = value;
    else if (label === 'Table Description:') {
      table.description ||= value;
      if (part) part.description = value;
    } else if (label.startsWith('Table #')) table.parts.push(emptyPart());
    else if (part && label === 'Scaling Factor:') part.scaling = value;
    else if (part && label.endsWith('AxisName:')) part.axes.push(...values.filter(Boolean));
    else if (part && label.endsWith('MaxScaleValue:')) part.lastAge = Number(value);
    else if (part && label === 'Row\\Column') part.durations = values.filter(Boolean);
    else if (part && /^\d+$/.test(label)) {
      part.rows.push([Number(label), values.slice(0, Math.max(1, values.findLastIndex(Boolean) + 1)).map(rateIn)]);
    }
  }
  return table;
}
