import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { type Cell, columnOf, numberCell, type Style, unescaped } from './cells.js';
import type { Attributes, XmlHandlers } from './xml-reader.js';

export interface SheetRow {
  /** As Excel numbers it. */
  readonly row: number;
  readonly cells: readonly Cell[];
}

/** Cells merged down a column: only the top one holds the value. */
export interface TallMerge {
  readonly range: string;
  readonly top: number;
  readonly column: number;
}

export interface SheetContext {
  readonly strings: readonly string[];
  readonly styles: readonly Style[];
  readonly system: 1900 | 1904;
}

const LAST_ROW = 1_048_576;

/** Gathers the rows that hold anything from a worksheet's XML. */
export function sheetHandlers(context: SheetContext, rows: SheetRow[], merges: Map<number, TallMerge>): XmlHandlers {
  let row = 0;
  let cells: Cell[] = [];
  let column = -1;
  let attributes: Attributes = {};
  let value = '';
  let formula = false;
  let phonetic = false;

  function finishedCell(): Cell {
    const type = attributes.t ?? 'n';
    if (type === 'str' || type === 'inlineStr') return unescaped(value);
    if (value === '') return formula ? { error: 'a formula that was never calculated' } : '';
    if (type === 's') return context.strings[Number(value)] ?? { error: 'missing text' };
    if (type === 'e') return { error: value };
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    if (type === 'd') return /^\d{4}-\d\d-\d\d/.test(value) ? { date: value.slice(0, 10) } : { error: value };
    return numberCell(value, context.styles[Number(attributes.s ?? 0)] ?? 0, context.system);
  }

  return {
    open(name, its) {
      if (name === 'c') {
        const next = its.r ? columnOf(its.r) : column + 1;
        if (next <= column) throw new Error(`the cells of row ${row} are out of order`);
        [column, attributes, value, formula] = [next, its, '', false];
      } else if (name === 'row') {
        const next = its.r ? Number(its.r) : row + 1;
        if (!(next > row && next <= LAST_ROW)) throw new Error(`row ${its.r ?? next} is out of place`);
        [row, cells, column] = [next, [], -1];
      } else if (name === 'f') formula = true;
      else if (name === 'rPh') phonetic = true;
      else if (name === 'mergeCell') {
        const [range, top, bottom] = /^[A-Z]+(\d+):[A-Z]+(\d+)$/.exec(its.ref ?? '') ?? [];
        if (!range || top === bottom) return;
        // The lowest in each column is enough to tell whether any lies among the data.
        const merge = { range, top: Number(top), column: columnOf(range) };
        if (merge.top > (merges.get(merge.column)?.top ?? 0)) merges.set(merge.column, merge);
      }
    },
    close(name, text) {
      if (name === 'v' || (name === 't' && !phonetic)) {
        value += text;
        if (value.length > LIMITS.rowBytes) throw new InputError(`A cell of row ${row} is longer than the limit.`);
      } else if (name === 'c') {
        const cell = finishedCell();
        if (cell === '') return;
        if (column >= LIMITS.columns) throw new InputError(`Row ${row} passes the limit of ${LIMITS.columns} columns.`);
        while (cells.length < column) cells.push('');
        cells.push(cell);
      } else if (name === 'row' && cells.length > 0) rows.push({ row, cells });
      else if (name === 'rPh') phonetic = false;
    },
  };
}
