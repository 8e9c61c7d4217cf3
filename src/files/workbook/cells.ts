import { dayNumber, fromDayNumber, fromIso, toIso } from '../../calendar/dates.js';
import { Money } from '../../money/money.js';
import { SERIAL_ZERO } from '../forms/dates.js';
import type { Style } from './styles.js';

/** Text; a number in plain decimals; an ISO date; or a cell that holds no value. `percent`: 0.05 is shown as 5%. */
export type Cell =
  | string
  | { readonly number: string; readonly percent?: true; readonly sign?: string; readonly scale?: string }
  | { readonly date: string }
  | { readonly error: string };

/** A cell as its XML has it. */
export interface WrittenCell {
  type: string;
  style: Style;
  /** Undefined if it has no `<v>`. */
  value: string | undefined;
  /** The text of its `<is>`. */
  inline: string;
  formula: boolean;
}

export interface CellContext {
  readonly strings: readonly string[];
  readonly system: 1900 | 1904;
}

export const NEVER_CALCULATED: Cell = { error: 'a formula that was never calculated' };

/** Excel counts a 29 February 1900 that never was, so earlier serials are no use. */
const FIRST_SERIAL = { 1900: 61, 1904: 1 };
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const BOOLEANS = new Map(Object.entries({ 1: 'TRUE', true: 'TRUE', 0: 'FALSE', false: 'FALSE' }));

export function numberCell(text: string, style: Style, system: 1900 | 1904): Cell {
  const value = Number(text);
  if (!Number.isFinite(value)) return { error: text };
  if (style.date) {
    const day = Math.floor(value + 1e-8);
    const date = day >= FIRST_SERIAL[system] && fromDayNumber(SERIAL_ZERO[system] + day);
    return date ? { date: toIso(date) } : { error: text };
  }
  if (/^\d+$/.test(text)) return { number: text.padStart(style.width, '0') };
  // Excel shows 15 digits; the rest is binary noise, as in 41999999.999999993.
  const plain = new Money(value.toPrecision(15)).toFixed();
  return { number: /^\d+$/.test(plain) ? plain.padStart(style.width, '0') : plain };
}

function isoDateCell(text: string): Cell {
  const [, day, time = ''] = /^(\d{4}-\d\d-\d\d)(?:T([\d:.]+Z?))?/.exec(text) ?? [];
  if (!day) return { error: text };
  // Midnight, less binary noise.
  if (/^23:59:59\.999\d*[1-9]/.test(time) && fromIso(day))
    return { date: toIso(fromDayNumber(dayNumber(fromIso(day)) + 1)) };
  // A time in UTC stays, to be warned about: a local midnight is often written as 17:00 on the day before.
  return { date: /[1-9].*Z$/.test(time) ? `${day}T${time}` : day };
}

export function cellOf({ type, style, value, inline, formula }: WrittenCell, context: CellContext): Cell {
  const isText = type === 'str' || type === 'inlineStr';
  if (isText && (inline || value !== undefined)) return unescaped(inline || (value as string));
  const text = value?.trim() ?? '';
  if (text === '' && inline && !NUMBER.test(inline)) return unescaped(inline);
  if (text === '' && !inline) return formula ? NEVER_CALCULATED : type === 'e' ? { error: 'an error' } : '';
  if (type === 's') return text ? (context.strings[Number(text)] ?? { error: 'missing text' }) : inline;
  if (type === 'b') return BOOLEANS.get(text.toLowerCase()) ?? { error: text };
  if (type === 'd' && !NUMBER.test(text)) return isoDateCell(text);
  if (type === 'e' || !NUMBER.test(text || inline)) return { error: text };
  const cell = numberCell(text || inline, style, context.system);
  if (!(style.unit || style.percent || style.sign || style.scale) || typeof cell === 'string' || !('number' in cell))
    return cell;
  // What the user sees is "5%" or "36 bulan", and the bare number would mean something else.
  if (style.unit) return cell.number + style.unit;
  return style.percent ? { ...cell, percent: true } : { ...cell, sign: style.sign, scale: style.scale };
}

/** 5% for 0.05. */
export const percentText = (number: string): string => `${new Money(number).times(100).toFixed()}%`;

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
