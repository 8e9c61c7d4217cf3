import { type Amount, toAmount } from '../../money/minor-units.js';
import { Money } from '../../money/money.js';
import type { Rejection } from '../outcomes.js';
import { Field } from './field.js';

export const BLANK = -1;
const POINT = 46;
const POWERS_OF_TEN = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];

/** An age or a term. */
export class WholeField extends Field {
  /** BLANK if blank. */
  read(): number | Rejection {
    const { bytes, starts, ends } = this.row;
    const at = starts[this.index];
    const length = ends[this.index] - at;
    if (length === 0) return BLANK;
    const first = bytes[at] - 48;
    if (first >>> 0 < 10) {
      if (length === 1) return first;
      const second = bytes[at + 1] - 48;
      if (length === 2 && second >>> 0 < 10) return first * 10 + second;
    }
    const text = this.text();
    if (text === '') return BLANK;
    if (/^\d{1,3}$/.test(text)) return Number(text);
    return this.reject('invalid_number', `${this.column} must be a whole number of years, such as 20.`);
  }
}

export class AmountField extends Field {
  /** In minor units; undefined if blank. */
  read(decimals: number): Amount | Rejection | undefined {
    const { bytes, starts, ends } = this.row;
    const start = starts[this.index];
    const end = ends[this.index];
    let units = 0;
    let point = -1;
    let at = start;
    for (; at < end; at++) {
      const digit = bytes[at] - 48;
      if (digit >>> 0 < 10) units = units * 10 + digit;
      else if (bytes[at] === POINT && point < 0 && at > start && at + 1 < end) point = at;
      else break;
    }
    const places = point < 0 ? 0 : end - point - 1;
    if (at === end && end > start && places <= decimals) {
      units *= POWERS_OF_TEN[decimals - places];
      if (units <= Number.MAX_SAFE_INTEGER) return units;
    }
    const text = this.text();
    if (text === '') return undefined;
    if (/^-?\d{1,24}(\.\d{1,24})?$/.test(text)) return toAmount(new Money(text), decimals);
    return this.reject('invalid_number', 'This is not an amount. Write it as 42000000 or 42000000.50.');
  }
}
