import { isNil, TYPED_NUMBER } from '../../files/forms/form.js';
import { scaleOf, wordsOf } from '../../files/forms/units.js';
import type { Rejection } from '../outcomes.js';
import { Field } from './field.js';

const PER_MONTH = /\b(per (month|mth|bulan|bln)|(per|se)bulan|monthly|bulanan|p (per )?m)\b/;
const PER_YEAR = /year|annual|annum|tahun|\b(thn|th|p ?a)\b/;

/** A rate or share: 0.25, 0,25 or 25%. It has no thousands, so either mark is decimal. */
export class RatioField extends Field {
  readonly perMonth = PER_MONTH.test(wordsOf(this.heading.replace(/[/(]/g, ' per ')));
  /** Our own heading means a year. */
  readonly namesNoPeriod = this.heading !== this.column && !this.perMonth && !PER_YEAR.test(wordsOf(this.heading));
  private readonly headedPercent = scaleOf(this.heading, 'rate') === -2;

  read(least = 0, most = 10): number | Rejection | undefined {
    if (this.absent) return undefined;
    const text = this.text().replace(TYPED_NUMBER, '');
    if (isNil(text)) return undefined;
    const [, digits = '', exponent = 0, percent] = /^([+-]?\d*[.,]?\d+)(?:e([+-]?\d+))?\s*(%)?$/i.exec(text) ?? [];
    const ratio = Number(`${digits.replace(',', '.')}e${Number(exponent) - (percent ? 2 : 0)}`);
    const inPercent = !percent && this.headedPercent;
    if (inPercent && ratio !== 0 && ratio <= most) this.suspect('perhaps_percent');
    if (ratio >= least && ratio <= most) return ratio;
    // Too large to be a share, so it is the percentage that its heading says.
    if (inPercent && ratio > most && ratio <= 100 * most)
      return Number(`${digits.replace(',', '.')}e${Number(exponent) - 2}`);
    return this.reject(
      'invalid_number',
      `${this.column} must be from ${least} to ${most}. Write a quarter as 0.25 or 25%.`,
    );
  }
}
