import { Money, placesIn, withThousands } from '../../money/money.js';
import type { CellStyle } from './cell-styles.js';

export interface Cell {
  /** With a formula, its cached result. */
  readonly value: string | number | Date | null;
  readonly formula?: string;
  readonly format?: string;
  readonly style?: CellStyle;
  /** The amount in full, if it has more digits than Excel keeps. */
  readonly exact?: string;
  /** The cell of the workbook that a click goes to. */
  readonly link?: string;
}

export const EMPTY: Cell = { value: null };
export const COUNT_FORMAT = '#,##0';
export const SHARE_FORMAT = '0.00%';

export function moneyFormat(decimals: number): string {
  return decimals > 0 ? `#,##0.${'0'.repeat(decimals)}` : COUNT_FORMAT;
}

export const text = (value: string, style?: CellStyle): Cell => ({ value, style });
export const count = (value: number): Cell => ({ value, format: COUNT_FORMAT });
export const date = (iso: string): Cell => ({ value: new Date(iso), format: 'yyyy-mm-dd', style: 'left' });

/** For a table that gives its long amounts in columns of their own. */
export function nearestMoney(amount: string, decimals: number): Cell {
  return { value: Number(amount), format: moneyFormat(decimals) };
}

export function money(amount: string, decimals: number): Cell {
  const cell = nearestMoney(amount, decimals);
  if (!passesExcel(amount)) return cell;
  return { ...cell, exact: withThousands(new Money(amount).toFixed(Math.max(decimals, placesIn(amount)))) };
}

/** Excel keeps 15 significant digits. */
export function passesExcel(amount: string): boolean {
  return amount.length > 15 && new Money(amount).sd() > 15;
}

/** Roughly how many characters the cell shows. */
export function lengthOf({ value, format = '' }: Cell): number {
  if (value === null) return 0;
  if (typeof value === 'string') return value.length;
  if (value instanceof Date) return 10;
  const unit = format.endsWith('%') ? 0.01 : 1000 ** (format.length - format.replace(/,+$/, '').length);
  const digits = Math.abs(value / unit).toFixed(0).length;
  const fraction = /\.0+%?/.exec(format)?.[0].length ?? 0;
  return digits + (format.includes(',') ? Math.floor((digits - 1) / 3) : 0) + fraction + 1;
}
