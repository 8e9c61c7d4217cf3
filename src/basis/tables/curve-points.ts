import type { SpotCurve } from '../../actuarial/projection/discounting.js';
import { InputError } from '../../errors.js';
import { IN_A_YEAR, type TimeUnit, timeUnitOf } from '../../files/forms/units.js';
import { type Grid, shown } from '../../files/grid.js';
import { CURVE_UNITS, type CurveSettings } from '../table-schema.js';
import { quoted } from './reading.js';

/** A row's figures, with the units that its own cells state. */
export interface Point {
  readonly row: number;
  readonly term: number;
  readonly termUnit?: TimeUnit;
  readonly figure: number;
  readonly places?: number;
}

const NUMBER = String.raw`(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?`;
const TERM = new RegExp(String.raw`^(${NUMBER})[\s-]*([a-z]*)$`, 'i');
const FIGURE = new RegExp(String.raw`^(-?${NUMBER})\s*(%|bps?)?$`, 'i');

/** `5`, `0,5`, `6M` or `10 Yr`. */
export function termIn(cell: string): Pick<Point, 'term' | 'termUnit'> | undefined {
  const [, length, word] = TERM.exec(cell.replace(',', '.')) ?? [];
  const termUnit = word ? timeUnitOf(word.toLowerCase()) : undefined;
  if (!length || termUnit === 'mixed' || (word && !termUnit)) return undefined;
  return { term: Number(length), termUnit };
}

/** A row with no term and no number is a note. */
export function pointsIn(body: Grid, termAt: number, rateAt: number): Point[] {
  return body.flatMap(({ row, cells }): Point[] => {
    const [term, rate] = [termAt, rateAt].map((index) => shown(cells[index]));
    if (!/^[\d.,]/.test(term) && !/\d/.test(rate)) return [];
    const [, figure, sign] = FIGURE.exec(rate.replace(',', '.').replace('−', '-')) ?? [];
    const length = termIn(term);
    if (!length || !figure) {
      const advice = /^\d+[-/.]\w+[-/.]\d+/.test(term) ? ' A term is a length of time, not a date.' : '';
      throw new InputError(`Row ${row} is not a term and a rate: it has ${quoted(term)} and ${quoted(rate)}.${advice}`);
    }
    const places = sign ? CURVE_UNITS[sign === '%' ? 'percent' : 'basis_points'] : undefined;
    return [{ row, ...length, figure: Number(figure), places }];
  });
}

export interface CurveForm extends Pick<CurveSettings, 'holds' | 'compounding'> {
  readonly termUnit: TimeUnit;
  readonly places: number;
  /** What to do if a term comes twice. */
  readonly onRepeat?: () => string;
}

const EFFECTIVE = {
  yearly: (rate: number) => rate,
  half_yearly: (rate: number) => (1 + rate / 2) ** 2 - 1,
  continuous: Math.expm1,
};

const LONGEST_TERM = 200;

export function spotCurve(points: readonly Point[], form: CurveForm): SpotCurve {
  const { holds = 'spot', compounding = 'yearly' } = form;
  const curve = points.flatMap(({ row, term, termUnit = form.termUnit, figure, places = form.places }) => {
    const years = term / IN_A_YEAR[termUnit];
    if (!(years <= LONGEST_TERM))
      throw new InputError(
        `Row ${row}: ${term} ${termUnit} is too long a term. Set term_unit, such as term_unit: months.`,
      );
    const value = figure / 10 ** places;
    // v = (1 + i)^−t
    const rate = holds === 'discount_factor' ? value ** (-1 / years) - 1 : EFFECTIVE[compounding](value);
    if (years === 0) return [];
    if (rate >= -0.05 && rate < 0.5) return [[years, rate] as [number, number]];
    if (holds === 'discount_factor') throw new InputError(`Row ${row}: ${figure} is not a likely discount factor.`);
    throw new InputError(
      `Row ${row}: ${figure} is not a likely rate. Write 6.5% or 0.065, or set unit: percent, unit: basis_points or holds: discount_factor.`,
    );
  });
  curve.sort(([a], [b]) => a - b);
  const repeated = curve.find(([years], index) => years === curve[index - 1]?.[0]);
  if (repeated) throw new InputError(`The term ${repeated[0]} is given twice. ${form.onRepeat?.() ?? ''}`.trim());
  if (curve.length === 0) throw new InputError('It holds no rates.');
  if (holds !== 'forward') return curve;
  // Each forward rate runs from the term before to its own: t·ln(1 + spot) = Σ Δt·ln(1 + forward).
  let growth = 0;
  return curve.map(([years, forward], at) => {
    growth += (years - (curve[at - 1]?.[0] ?? 0)) * Math.log1p(forward);
    return [years, Math.expm1(growth / years)];
  });
}
