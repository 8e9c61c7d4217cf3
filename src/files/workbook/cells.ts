import { fromDayNumber, toIso } from '../../calendar/dates.js';
import { Money } from '../../money/money.js';
import { SERIAL_ZERO } from '../forms/dates.js';

/** Text; a number in plain decimals; an ISO date; or a cell that holds no value. */
export type Cell = string | { readonly number: string } | { readonly date: string } | { readonly error: string };

/** What a number format says of the value: a date, the width that zeros pad it to, or nothing (0). */
export type Style = 'date' | number;

const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || (id >= 34 && id <= 36) || (id >= 50 && id <= 58);

export function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined) return isBuiltInDate(id) ? 'date' : 0;
  if (/^0+$/.test(code)) return code.length;
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  return /[dy]|mmm/i.test(bare) && !/[0#]/.test(bare.replace(/s\.0+/i, '')) ? 'date' : 0;
}

/** Excel counts a 29 February 1900 that never was, so earlier serials are no use. */
const FIRST_SERIAL = { 1900: 61, 1904: 1 };

export function numberCell(text: string, style: Style, system: 1900 | 1904): Cell {
  const value = Number(text);
  if (!Number.isFinite(value)) return { error: text };
  if (style === 'date') {
    const day = Math.floor(value + 1e-8);
    const date = day >= FIRST_SERIAL[system] && fromDayNumber(SERIAL_ZERO[system] + day);
    return date ? { date: toIso(date) } : { error: text };
  }
  if (/^\d+$/.test(text)) return { number: text.padStart(style, '0') };
  // Excel shows 15 digits; the rest is binary noise, as in 41999999.999999993.
  const plain = new Money(value.toPrecision(15)).toFixed();
  return { number: /^\d+$/.test(plain) ? plain.padStart(style, '0') : plain };
}

/** A workbook writes a control character as _x000D_. */
export function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** 0 for A1, 27 for AB7. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}
