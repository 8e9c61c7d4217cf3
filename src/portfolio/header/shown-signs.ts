import { signFits } from '../../files/forms/amounts.js';
import type { Cell } from '../../files/workbook/cells.js';
import { ANY_COLUMNS, type AnyColumn } from '../columns.js';
import type { Layout } from '../layout.js';

/** The currency signs and scales that a sheet's number formats show. They are not read, but are checked. */
export class ShownSigns {
  /** By column: each sign, and the first row that has it. */
  private readonly firstRows: (Map<string, number> | undefined)[] = [];
  /** By column: a format that speaks of thousands or millions. */
  readonly scales: (string | undefined)[] = [];
  /** By column: it has a number that is shown with no sign. */
  private readonly unsigned: boolean[] = [];

  note(row: number, cells: readonly Cell[]): void {
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      if (typeof cell !== 'object' || !('number' in cell)) continue;
      this.unsigned[at] ||= !cell.sign;
      this.scales[at] ??= cell.scale;
      if (!cell.sign || this.firstRows[at]?.has(cell.sign)) continue;
      this.firstRows[at] = (this.firstRows[at] ?? new Map()).set(cell.sign, row);
    }
  }

  /** The sign that every number of a column is shown with, if there is one. */
  onlySign(at = -1): string | undefined {
    const [sign, other] = this.firstRows[at]?.keys() ?? [];
    return other || this.unsigned[at] ? undefined : sign;
  }

  /** `usual` is the configuration's currency. */
  warnings({ columns, headers, defaults }: Layout, usual: string | undefined): string[] {
    const currency = (defaults.currency ?? usual)?.toUpperCase();
    if ('currency' in columns || !currency) return [];
    return Object.entries(columns).flatMap(([column, at]) => {
      const signs = ANY_COLUMNS[column as AnyColumn] === 'amount' ? [...(this.firstRows[at] ?? [])] : [];
      const [sign, row] = signs.find(([each]) => !signFits(each, currency)) ?? [];
      return sign
        ? `"${headers[at]}" is shown in ${sign} by its format, first in row ${row}, but every row is read in ${currency}. If the format is right, add a column of currencies.`
        : [];
    });
  }
}
