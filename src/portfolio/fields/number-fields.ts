import { readAmount, signFits } from '../../files/forms/amounts.js';
import { type Form, isNil, type Meanings, TYPED_NUMBER } from '../../files/forms/form.js';
import { currencyOfHeading } from '../../files/forms/units.js';
import { type Amount, POWERS_OF_TEN, toAmount } from '../../money/minor-units.js';
import { Money } from '../../money/money.js';
import { isCorrected } from '../../rules.js';
import { isMoney } from '../columns.js';
import { meansForLife } from '../forms/words.js';
import { Rejection } from '../outcomes.js';
import type { Currency } from '../policy.js';
import { Field } from './field.js';

export const BLANK = -1;
const POINT = 46;
const COMMA = 44;
const HYPHEN = 45;
const ZERO = 48;
const SPACE = 32;
const NO_MARK = -1;
/** Of an amount that is read from its bytes. */
const LONGEST = 30;
const MARKS: Partial<Record<Form | 'mixed', readonly [thousands: number, decimal: number]>> = {
  decimal_point: [COMMA, POINT],
  decimal_comma: [POINT, COMMA],
};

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

function spells(bytes: Buffer, at: number, word: string): boolean {
  for (let index = 0; index < word.length; index++) if (bytes[at + index] !== word.charCodeAt(index)) return false;
  return true;
}

/** Past the currency's code, or the Rp of rupiah, and one space. */
function afterSign(bytes: Buffer, start: number, code: string): number {
  let at = start;
  if (spells(bytes, at, code)) at += code.length;
  else if (code === 'IDR' && spells(bytes, at, 'Rp')) at += bytes[at + 2] === POINT ? 3 : 2;
  return at > start && bytes[at] === SPACE ? at + 1 : at;
}

/** As 600.000 is, when it is read with a decimal point. */
function mayBeThousands(meanings: Meanings<string>, chosen: string): boolean {
  return /\.\d{3}$/.test(chosen) && Object.values(meanings).includes(chosen.replace('.', ''));
}

export class AmountField extends Field {
  private readonly thousandsMark = MARKS[this.form ?? 'mixed']?.[0] ?? NO_MARK;
  private readonly decimalMark = MARKS[this.form ?? 'mixed']?.[1] ?? NO_MARK;
  private readonly unit = this.layout.amountUnits[this.column] ?? 1;
  /** The currency that the heading names. */
  readonly headed = isMoney(this.column) ? currencyOfHeading(this.heading) : undefined;

  /** In minor units; undefined if blank. */
  read(currency: Currency): Amount | Rejection | undefined {
    if (this.headed !== undefined && this.headed !== currency.code) return this.readText(currency);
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
    return this.marked(currency) ?? this.readText(currency);
  }

  /**
   * From the bytes of Rp 1.234.567,89 or 1234567,89, with the marks of the column's form and any sign of the policy's own
   * currency. Undefined if they are anything else.
   */
  private marked({ code, decimals }: Currency): number | undefined {
    if (!this.direct || this.unit !== 1) return undefined;
    const { bytes, starts, ends } = this.row;
    const { thousandsMark, decimalMark } = this;
    const end = ends[this.index];
    const start = afterSign(bytes, starts[this.index], code);
    let units = 0;
    let at = start;
    // The place of the last thousands mark. The first group has 1 to 3 digits, and every other has 3.
    let mark = -1;
    for (; at < end && bytes[at] !== decimalMark; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 < 10) units = units * 10 + digit;
      else if (bytes[at] !== thousandsMark) return undefined;
      else if (mark < 0 ? at > start && at <= start + 3 && bytes[start] !== ZERO : at === mark + 4) mark = at;
      else return undefined;
    }
    if (at === start || at > end || (mark >= 0 && at !== mark + 4)) return undefined;
    const places = at === end || (at === end - 2 && bytes[end - 1] === HYPHEN) ? 0 : end - at - 1;
    if (places > decimals || at === end - 1) return undefined;
    for (let place = 1; place <= places; place++) {
      const digit = bytes[at + place] - ZERO;
      if (digit >>> 0 >= 10) return undefined;
      units = units * 10 + digit;
    }
    units *= POWERS_OF_TEN[decimals - places];
    return units <= Number.MAX_SAFE_INTEGER && end - start <= LONGEST ? units : undefined;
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
    const corrected = isCorrected(this.layout.rules, 'portfolio_reading');
    if (corrected && !sign && (this.headed ?? code) !== code && this.isFilled() && Number(decimal) !== 0) {
      const reason = `The amount is headed ${this.headed}, but the row is in ${code}. Give each row's amounts in its own currency, under a heading that names none.`;
      return this.reject('wrong_currency', reason);
    }
    if (decimals < 3 && mayBeThousands(meanings, decimal) && corrected) {
      const reason = `The column's form makes this less than a thousand, with three decimals, which ${code} does not have. Write the whole column in one way.`;
      if (sign) return this.reject('invalid_number', reason);
      this.suspect('perhaps_thousands');
    }
    if (/e/i.test(decimal)) this.row.suspect('rounded_amount', this.column);
    const money = new Money(decimal).times(this.unit);
    return money.abs().lt(LARGEST)
      ? toAmount(money, decimals)
      : this.reject('invalid_number', 'The amount is too large.');
  }
}
