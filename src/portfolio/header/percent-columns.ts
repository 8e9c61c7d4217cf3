import { scaleOf } from '../../files/forms/units.js';
import { LIMITS } from '../../files/limits.js';
import { type Cell, percentText } from '../../files/workbook/cells.js';
import { ANY_COLUMNS } from '../columns.js';
import type { FileKind } from '../file-kind.js';
import type { ReadingSettings } from '../layout.js';

/** A sheet's rates and shares under a heading in per cent. There, the 0.9 that is shown as 90% is not a plain 0.9. */
export class PercentColumns {
  private readonly places = new Set<number>();
  private rows = 0;

  constructor(
    private readonly kind: FileKind,
    private readonly settings: ReadingSettings,
  ) {}

  /** The next row, with the % that its formats show in those columns. */
  signed(cells: readonly Cell[]): readonly Cell[] {
    if (this.rows++ <= LIMITS.titleRows) this.noteHeadings(cells.map((cell) => (typeof cell === 'string' ? cell : '')));
    if (this.places.size === 0) return cells;
    return cells.map((cell, at) =>
      this.places.has(at) && typeof cell === 'object' && 'percent' in cell ? percentText(cell.number) : cell,
    );
  }

  private noteHeadings(texts: readonly string[]): void {
    const inPercent = [...texts.keys()].filter((at) => scaleOf(texts[at], 'rate') === -2);
    for (const at of inPercent) {
      const [match] = this.kind.matchHeadings([texts[at].trim()], this.settings);
      if (match && ANY_COLUMNS[match.column] === 'ratio') this.places.add(at);
    }
  }
}
