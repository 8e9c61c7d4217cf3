import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { type Cell, type CellContext, columnOf, type WrittenCell } from './cells.js';
import { GENERAL, type Style } from './styles.js';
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
}

/** What a sheet says besides its values. Only rows that hold anything count. */
export interface SheetNotes {
  /** By column. The lowest in each is enough to tell whether any lies among the data. */
  readonly merges: Map<number, TallMerge>;
  hiddenRows: number;
  firstHiddenRow?: number;
  lastRow: number;
  formulas: boolean;
}

export const emptyNotes = (): SheetNotes => ({ merges: new Map(), hiddenRows: 0, lastRow: 0, formulas: false });

export interface SheetContext extends CellContext {
  readonly styles: readonly Style[];
  readonly uncorrected: boolean;
  cellOf(written: WrittenCell, context: CellContext): Cell;
}

export const LAST_ROW = 1_048_576;

/** Gathers the rows that hold anything from a worksheet's XML. */
export class SheetReader implements XmlHandlers {
  readonly rows: SheetRow[] = [];
  /** Where a formula has the result 0. */
  readonly zeroFormulas: [cells: Cell[], column: number][] = [];
  private row = 0;
  private inRow = false;
  private hidden = false;
  private cells: Cell[] = [];
  private column = -1;
  private written: WrittenCell = { type: 'n', style: GENERAL, value: undefined, inline: '', formula: false };
  /** Within a pronunciation guide, which is no part of the text. */
  private phonetic = false;

  constructor(
    private readonly context: SheetContext,
    private readonly notes: SheetNotes,
  ) {}

  readonly open = (name: string, attributes: Attributes): void => {
    if (name === 'c') this.openCell(attributes);
    else if (name === 'row') this.openRow(attributes);
    else if (name === 'f') this.written.formula = true;
    else if (name === 'rPh') this.phonetic = true;
    else if (name === 'mergeCell') this.noteMerge(attributes.ref ?? '');
  };

  readonly close = (name: string, text: string): void => {
    const { written } = this;
    if (name === 'v') written.value = this.bounded((written.value ?? '') + text);
    else if (name === 'c') this.closeCell();
    else if (name === 't' && !this.phonetic) written.inline = this.bounded(written.inline + text);
    else if (name === 'row') this.closeRow();
    else if (name === 'rPh') this.phonetic = false;
  };

  private bounded(text: string): string {
    if (text.length > LIMITS.rowBytes) throw new InputError(`A cell of row ${this.row} is longer than the limit.`);
    return text;
  }

  private openRow({ r, hidden }: Attributes): void {
    const next = r ? Number(r) : this.row + 1;
    const sound = this.context.uncorrected || (Number.isInteger(next) && !this.inRow);
    if (!(sound && next > this.row && next <= LAST_ROW)) throw new Error(`row ${r ?? next} is out of place`);
    this.row = next;
    this.inRow = true;
    this.hidden = hidden === '1' || hidden === 'true';
    this.cells = [];
    this.column = -1;
  }

  private closeRow(): void {
    const { row, cells, notes } = this;
    this.inRow = false;
    if (cells.length === 0) return;
    this.rows.push({ row, cells });
    notes.lastRow = row;
    if (!this.hidden) return;
    notes.hiddenRows++;
    notes.firstHiddenRow ??= row;
  }

  private openCell({ r, t = 'n', s }: Attributes): void {
    const next = r ? columnOf(r) : this.column + 1;
    if (next <= this.column) throw new Error(`the cells of row ${this.row} are out of order`);
    this.column = next;
    const style = this.context.styles[Number(s ?? 0)] ?? GENERAL;
    this.written = { type: t, style, value: undefined, inline: '', formula: false };
  }

  private closeCell(): void {
    const { cells, column, written, context } = this;
    const cell = context.cellOf(written, context);
    this.notes.formulas ||= written.formula;
    if (cell === '') return;
    if (!this.inRow && !context.uncorrected) throw new Error(`a cell after row ${this.row} is in no row`);
    if (column >= LIMITS.columns)
      throw new InputError(`Row ${this.row} passes the limit of ${LIMITS.columns} columns.`);
    while (cells.length < column) cells.push('');
    cells.push(cell);
    if (written.formula && written.value && Number(written.value) === 0) this.zeroFormulas.push([cells, column]);
  }

  private noteMerge(reference: string): void {
    const [range, top, right, bottom] = /^[A-Z]+(\d+):([A-Z]+)(\d+)$/.exec(reference) ?? [];
    if (!range || top === bottom) return;
    const { merges } = this.notes;
    const first = columnOf(range);
    const last = this.context.uncorrected ? first : Math.max(first, columnOf(right));
    for (let column = first; column <= Math.min(last, LIMITS.columns); column++) {
      if (Number(top) > (merges.get(column)?.top ?? 0)) merges.set(column, { range, top: Number(top) });
    }
  }
}
