import { isNil, TYPED_NUMBER } from '../../files/forms/form.js';
import type { Rejection } from '../outcomes.js';
import { Field } from './field.js';

/** A rate or share: 0.25, 0,25 or 25%. It has no thousands, so either mark is decimal. */
export class RatioField extends Field {
  read(least = 0, most = 10): number | Rejection | undefined {
    if (this.absent) return undefined;
    const text = this.text().replace(TYPED_NUMBER, '');
    if (isNil(text)) return undefined;
    const [, digits = '', exponent = 0, percent] = /^([+-]?\d*[.,]?\d+)(?:e([+-]?\d+))?\s*(%)?$/i.exec(text) ?? [];
    const ratio = Number(`${digits.replace(',', '.')}e${Number(exponent) - (percent ? 2 : 0)}`);
    if (ratio >= least && ratio <= most) return ratio;
    return this.reject(
      'invalid_number',
      `${this.column} must be from ${least} to ${most}. Write a quarter as 0.25 or 25%.`,
    );
  }
}
