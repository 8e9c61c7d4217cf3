import type { UnreadRateFile } from '../../basis/rates-schema.js';
import { TABLE_UNITS } from '../../basis/table-schema.js';
import { quoted, unitNamed } from '../../basis/tables/reading.js';
import { InputError } from '../../errors.js';
import { readAmount } from '../../files/forms/amounts.js';
import { scaleOf, wordsOf } from '../../files/forms/units.js';
import { shown } from '../../files/grid.js';
import { amount } from '../../files/yaml/scalars.js';
import { Money } from '../../money/money.js';
import type { DecimalMark } from './conditions.js';

const SIGN = /\s*[%‰]$/;
const PER_MONTH = /\bper ?(month|bulan|bln)\b/;
const MONTHLY = /\b(per ?month|monthly|(per ?|se)?bulan(an)?|bln)\b/;

/** The decimal places that a heading's unit moves. "Per Rp 1.000" and "o/oo" are per mille. */
function unitPlacesIn(heading: string): number {
  const plain = heading.replace(/[o0°]\/oo/i, '‰').replace(/per[ _]?(rp\.?|idr|usd|\$)[ _]?/i, 'per ');
  return 0 - (scaleOf(plain, 'rate') ?? 0);
}

/** As plain decimal text under each mark; undefined where the cell does not fit it. */
export function readingsOf(cell: string): Record<DecimalMark, string | undefined> {
  const { meanings } = readAmount(/^[-–—]+$/.test(cell) ? '' : cell.replace(SIGN, ''));
  if ('always' in meanings) return { point: meanings.always, comma: meanings.always };
  // A percentage has no thousands, and a workbook's has a point whatever its other cells have.
  const either = SIGN.test(cell) && /^-?\d*[.,]\d+\D*$/.test(cell) && cell.replace(SIGN, '').replace(',', '.');
  return either ? { point: either, comma: either } : { point: meanings.decimal_point, comma: meanings.decimal_comma };
}

/** The mark that some cell can only have been written with, if no cell needs the other. */
export function markShownBy(cells: readonly string[]): DecimalMark | undefined {
  const readings = cells.map(readingsOf);
  const point = readings.some((each) => each.point !== undefined && each.comma === undefined);
  const comma = readings.some((each) => each.comma !== undefined && each.point === undefined);
  return point === comma ? undefined : point ? 'point' : 'comma';
}

/** Reads the figures of one column, and holds each to what its assumption allows. */
export class FigureReader {
  readonly unit: string | undefined;
  private readonly places: number;
  private readonly anySigned: boolean;

  constructor(
    private readonly source: UnreadRateFile,
    heading: string,
    titles: readonly string[],
    cells: readonly string[],
    private readonly mark: DecimalMark | undefined,
  ) {
    const { unit } = source.settings;
    const isMoney = source.figure === amount;
    const scaled = isMoney && [heading, ...titles].find((text) => /\b(ribu|juta|thousand|million)|['(]000/i.test(text));
    if (scaled)
      throw new InputError(`${quoted(scaled)} suggests thousands or millions. Write the amounts in whole units.`);
    const monthly = MONTHLY.test(wordsOf(heading)) ? heading : titles.find((text) => PER_MONTH.test(wordsOf(text)));
    if (monthly)
      throw new InputError(
        `${quoted(monthly)} suggests monthly figures, but rates and amounts are yearly. Give the yearly figures, and remove those words.`,
      );
    const headed = isMoney ? 0 : unitPlacesIn(heading);
    const title = titles.find((text) => unitPlacesIn(text) > 2);
    if (title && !unit && !headed && !isMoney)
      throw new InputError(
        `${quoted(title)} may give the unit of ${quoted(heading)}. Set unit: per_mille, or unit: decimal.`,
      );
    if (unit && headed && TABLE_UNITS[unit] !== headed)
      throw new InputError(`The heading ${quoted(heading)} contradicts unit: ${unit}. Change one of them.`);
    this.places = unit ? TABLE_UNITS[unit] : headed;
    this.anySigned = cells.some((cell) => SIGN.test(cell));
    this.unit = this.places > 0 ? unitNamed(TABLE_UNITS, this.places) : undefined;
  }

  /** Throws an InputError that continues the sentence "This cell …". */
  read(cell: string): number {
    if (shown(cell) === '') throw new InputError('is blank. Give a figure, or remove the row.');
    const signed = cell.endsWith('%') ? 2 : cell.endsWith('‰') ? 3 : 0;
    if (signed && this.places && signed !== this.places)
      throw new InputError(`is not in ${this.unit}, as its column is.`);
    const readings = readingsOf(cell);
    const texts = new Set(this.mark ? [readings[this.mark]] : Object.values(readings));
    const results = [...texts].flatMap((text) =>
      text === undefined
        ? []
        : this.source.figure.safeParse(
            new Money(text)
              .toSignificantDigits(15)
              .div(10 ** (signed || this.places))
              .toFixed(),
          ),
    );
    if (results.length === 0)
      throw new InputError('is not a number. If the figures are in another column, name it with value.');
    const sound = results.filter(({ success }) => success);
    if (sound.length > 1)
      throw new InputError(
        'could have a decimal mark or a mark of thousands. Set decimal_mark: point, or decimal_mark: comma.',
      );
    if (sound[0]?.data && this.anySigned && !signed && !this.places)
      throw new InputError('has no % sign, although others in its column do. Write the whole column in one way.');
    if (sound.length === 1) return sound[0].data as number;
    const advice =
      this.places || signed || this.source.figure === amount
        ? ''
        : ' If the whole column is per cent or per mille, set unit.';
    throw new InputError(`is out of range: ${results[0].error?.issues[0].message}${advice}`);
  }
}
