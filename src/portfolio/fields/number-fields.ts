import { readAmount, signFits } from '../../files/forms/amounts.js';
import { isNil, TYPED_NUMBER } from '../../files/forms/form.js';
import { type Amount, POWERS_OF_TEN, toAmount } from '../../money/minor-units.js';
import { Money } from '../../money/money.js';
import { isCorrected } from '../../rules.js';
import { meansForLife } from '../forms/words.js';
import { Rejection } from '../outcomes.js';
import type { Currency } from '../policy.js';
import { Field } from './field.js';

export const BLANK = -1;
const POINT = 46;
const COMMA = 44;

const WHOLE = /^\+?0*(\d{1,3})(?:[.,]0+)?\s*(?:years?|yrs?|y|tahun|thn|th)?\.?$/i;
const MONTHS = /^0*(\d{1,4})\s*(?:months?|bulan|bln)?$/i;
const FRACTIONAL = /^(\d{1,3}[.,]\d+|\d[.,]\d+e[+-]?0?[0-2])\s*(?:years?|yrs?|y|tahun|thn|th)?$/i;
const LARGEST = '1e24';

/** An age or a term. */
export class WholeField extends Field {
  /** BLANK if blank. */
  read(): number | Rejection {
    if (this.direct) {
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
    }
    const text = this.text().replace(TYPED_NUMBER, '');
    const digits = (this.column.endsWith('_months') && !/^[\d.,]+$/.test(text) ? MONTHS : WHOLE).exec(text)?.[1];
    if (digits) return Number(digits);
    const scientific = /^\d([.,]\d+)?e\+?0?[0-2]$/i.test(text) ? Number(text.replace(',', '.')) : Number.NaN;
    if (Number.isInteger(scientific)) return scientific;
    if (isNil(text) || (this.column.endsWith('term') && meansForLife(text))) return BLANK;
    return this.reject(
      'invalid_number',
      `${this.column} must be a whole number, such as 20.${this.column.endsWith('term') ? ` Months go in ${this.column}_months.` : ''}`,
    );
  }

  /** The cell as a number with a fraction, such as 60.67; undefined if it is not one. */
  fractional(): number | undefined {
    const digits = FRACTIONAL.exec(this.text().replace(TYPED_NUMBER, ''))?.[1];
    if (!digits || !isCorrected(this.layout.rules, 'portfolio_reading')) return undefined;
    // A workbook's 35 may be stored as 34.999999999999993.
    return Number(Number(digits.replace(',', '.')).toFixed(9));
  }
}

export class AmountField extends Field {
  private readonly unit = this.layout.amountUnits[this.column] ?? 1;

  /** In minor units; undefined if blank. */
  read(currency: Currency): Amount | Rejection | undefined {
    if (this.direct && this.unit === 1) {
      const { bytes, starts, ends } = this.row;
      const start = starts[this.index];
      const end = ends[this.index];
      if (end === start) return undefined;
      let units = 0;
      let point = -1;
      let at = start;
      for (; at < end; at++) {
        const digit = bytes[at] - 48;
        if (digit >>> 0 < 10) units = units * 10 + digit;
        else if (bytes[at] === POINT && point < 0 && at > start && at + 1 < end) point = at;
        else break;
      }
      // Three places could be thousands, and under a decimal comma a point is no decimal mark at all.
      const places = point < 0 ? 0 : end - point - 1;
      const certain = places === 0 || (places < 3 && this.form !== 'decimal_comma');
      if (at === end && certain && places <= currency.decimals) {
        units *= POWERS_OF_TEN[currency.decimals - places];
        if (units <= Number.MAX_SAFE_INTEGER) return units;
      }
    }
    return this.grouped(currency) ?? this.readText(currency);
  }

  /** From the bytes of 1.234.567,89 or 1,234,567.89, once the column's marks are known; undefined if they are anything else. */
  private grouped({ decimals }: Currency): number | undefined {
    const isComma = this.form === 'decimal_comma';
    if (!this.direct || this.unit !== 1 || !(isComma || this.form === 'decimal_point')) return undefined;
    const { bytes, starts, ends } = this.row;
    const [start, end] = [starts[this.index], ends[this.index]];
    const [thousands, decimal] = isComma ? [POINT, COMMA] : [COMMA, POINT];
    let point = start;
    while (point < end && bytes[point] !== decimal) point++;
    const places = Math.max(0, end - point - 1);
    if (places > decimals || point === end - 1 || (point - start) % 4 === 0 || bytes[start] === 48) return undefined;
    let units = 0;
    for (let at = start; at < end; at++) {
      if (at === point) continue;
      const digit = bytes[at] - 48;
      if (at < point && (point - at) % 4 === 0) {
        if (bytes[at] !== thousands) return undefined;
      } else if (digit >>> 0 < 10) units = units * 10 + digit;
      else return undefined;
    }
    units *= POWERS_OF_TEN[decimals - places];
    return units <= Number.MAX_SAFE_INTEGER ? units : undefined;
  }

  /** The plain route, which reads every form. */
  readText({ code, decimals }: Currency): Amount | Rejection | undefined {
    const text = this.text();
    if (isNil(text) && !/^[-–—]/.test(text)) return undefined;
    const { meanings, sign } = readAmount(text);
    // A stored run took such a cell with no survey, and today's currency may have fewer decimals.
    const plain = this.form === undefined && this.layout.surveyed && /^\d+\.\d\d?$/.test(text);
    const decimal = plain ? text : this.choose(meanings, 'invalid_number', 'Give an amount, such as 42000000.');
    if (decimal instanceof Rejection) return decimal;
    if (!signFits(sign, code)) {
      return this.reject(
        'wrong_currency',
        `The amount is marked ${sign}, but the policy is in ${code}. Give its currency.`,
      );
    }
    if (/e/i.test(decimal)) this.row.suspect('rounded_amount', this.column);
    const money = new Money(decimal).times(this.unit);
    return money.abs().lt(LARGEST)
      ? toAmount(money, decimals)
      : this.reject('invalid_number', 'The amount is too large.');
  }
}
