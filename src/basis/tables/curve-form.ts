import type { SpotCurve } from '../../actuarial/projection/discounting.js';
import { type CivilDate, dayNumber } from '../../calendar/dates.js';
import { InputError } from '../../errors.js';
import { readDate } from '../../files/forms/dates.js';
import { rateKindOf, type TimeUnit, timeUnitOf } from '../../files/forms/units.js';
import { CURVE_UNITS, type CurveSettings } from '../table-schema.js';
import type { CurveForm, Point } from './curve-points.js';
import { listed, median, quoted } from './reading.js';
import { placesIn } from './table-words.js';

// What a curve's figures are: the unit of its terms, and the kind, unit and compounding of its rates.

export interface CurveLabels {
  readonly term: string;
  readonly rate: string;
  /** The titles, the footnotes and the sheet's name. */
  readonly notes: readonly string[];
}

const ASK_TERM_UNIT = 'Set term_unit: years or term_unit: months.';

function termUnitOf({ term, notes }: CurveLabels, points: readonly Point[], warnings: string[]): TimeUnit {
  const bare = points.filter(({ termUnit, term }) => !termUnit && term > 0).map(({ term }) => term);
  const noted = notes.map(
    (note) => /(?:term|tenor|maturit|jangka)[\w ]{0,12}?(?:\bin |\bdalam |\(|: ?)(\w+)/i.exec(note)?.[1] ?? '',
  );
  const stated = [term, ...noted].map(timeUnitOf).find(Boolean);
  if (bare.length === 0) return 'years';
  if (stated === 'mixed') throw new InputError(`${quoted(term)} names two units. ${ASK_TERM_UNIT}`);
  if (stated) return stated;
  // Months are quoted as 1, 3, 6, 12, 24, 60; years as 1, 2, 5, 10, 20.
  const inQuarters = (from: number): boolean => bare.every((each) => each % 3 === 0 || (each < from && each % 1 === 0));
  if (bare.includes(24) ? inQuarters(12) : inQuarters(5) && bare.some((each) => each % 12 === 0 || each > 50))
    throw new InputError(
      `Its terms (${listed(bare.map(String))}) have no unit, and look like months. ${ASK_TERM_UNIT}`,
    );
  const longest = bare.reduce((most, each) => Math.max(most, each));
  if (longest >= 24 && longest % 12 === 0 && bare.length === longest)
    warnings.push(`Its terms have no unit, and were read as years, up to ${longest}. ${ASK_TERM_UNIT}`);
  return 'years';
}

function placesOf({ rate, notes }: CurveLabels, points: readonly Point[], warnings: string[]): number {
  const bare = points.filter(({ places }) => places === undefined).map(({ figure }) => Math.abs(figure));
  const own = /%/.test(rate) ? CURVE_UNITS.percent : placesIn(rate);
  // A note's unit may be about something else, so it counts only if the figures need it.
  const places = own ?? (bare.some((figure) => figure >= 0.5) ? notes.map(placesIn).find(Boolean) : undefined) ?? 0;
  if (places > 0 && bare.length > 0 && bare.every((figure) => figure < 0.2))
    warnings.push(
      `Under ${quoted(rate)}, a figure such as ${median(bare)} was divided by ${10 ** places}. Set unit: decimal if it is the rate itself, or else unit: percent.`,
    );
  if (places === 0 && median(bare) > 0.2)
    warnings.push(
      `A figure such as ${median(bare)} was read as ${Math.round(100 * median(bare))}%. Set unit: percent or unit: decimal.`,
    );
  return places;
}

const IF_SPOT = 'Give spot rates, or set holds: spot to use these as they are.';

function holdsOf({ rate, notes }: CurveLabels, warnings: string[]): CurveForm['holds'] {
  const own = rateKindOf(rate);
  if (
    own !== 'discount_factor' &&
    /inflat|inflasi|lapse|mortal|spread|exchange|kurs|per (month|bulan|bln)|monthly|bulanan/i.test(rate)
  )
    warnings.push(`${quoted(rate)} does not sound like yearly rates of interest. ${IF_SPOT}`);
  if (own === 'spot' || own === 'discount_factor') return own;
  const saysSpot = notes.some((note) => /spot|zero/i.test(note));
  const labels = saysSpot ? [rate] : [rate, ...notes];
  const forward = labels.find(
    (label) => rateKindOf(label) === 'forward' && (label === rate || /(forward|fwd)s?\W*(rate|curve|$)/i.test(label)),
  );
  if (forward) {
    throw new InputError(
      `It holds forward rates (${quoted(forward)}), and no column headed rate or spot has others. Set holds: forward if each runs from the term before to its own.`,
    );
  }
  if (/\bpar(\b|_)/i.test(rate)) throw new InputError(`It holds par yields (${quoted(rate)}). ${IF_SPOT}`);
  // A plain "yield" may well be a spot rate. The yields that are published for bonds are not.
  const isBondYield = (label: string): boolean =>
    !saysSpot &&
    /IBPA|PHEI|IGSYC|\bS[BU]N\b|bond|obligasi|government|treasury/i.test(label) &&
    labels.some((each) => rateKindOf(each) === 'yield');
  const par = labels.find((label) => rateKindOf(label) === 'par' || isBondYield(label));
  if (par) warnings.push(`${quoted(par)} suggests yields to maturity, which were used as spot rates. ${IF_SPOT}`);
  return 'spot';
}

function refuseOtherCompounding({ rate, notes }: CurveLabels): void {
  const other = /continuous|kontinu|semi.?annual|half.?year|bond.equivalent|\b(cont|cc|nac[cs])\b|\bs\.a\b|\(sa\)/i;
  const label = [rate, ...notes.filter((note) => /compound|majemuk/i.test(note))].find((each) => other.test(each));
  if (label)
    throw new InputError(
      `${quoted(label)} suggests rates that are not effective yearly. Set compounding to continuous, half_yearly or yearly.`,
    );
}

export function curveForm(
  labels: CurveLabels,
  points: readonly Point[],
  settings: CurveSettings,
  warnings: string[],
): CurveForm {
  const { unit, compounding } = settings;
  const holds = settings.holds ?? holdsOf(labels, warnings);
  const areFactors = holds === 'discount_factor';
  if (!compounding && !areFactors) refuseOtherCompounding(labels);
  const termUnit = settings.term_unit ?? termUnitOf(labels, points, warnings);
  if (termUnit === 'days' && points.some((point) => !point.termUnit && !Number.isInteger(point.term)))
    throw new InputError('A term is not a whole number of days. Write the terms without thousands marks.');
  if (termUnit !== 'days' && points.length > 0 && points.every(({ term }) => term >= 1990 && term <= 2200))
    throw new InputError(
      'Its terms look like calendar years. Give the years from the valuation date, such as 1, 2 and 5.',
    );
  const places = unit
    ? CURVE_UNITS[unit]
    : areFactors
      ? (placesIn(labels.rate) ?? 0)
      : placesOf(labels, points, warnings);
  return { holds, compounding, termUnit, places };
}

/** A rate that stands three points above or below both of its neighbours is most likely mistyped. */
export function strayRateWarning(curve: SpotCurve): string[] {
  const stray = curve.find(([, rate], at) => {
    const steps = [curve[at - 1], curve[at + 1]].map((beside) => rate - (beside?.[1] ?? rate));
    return steps.every((step) => step > 0.03) || steps.every((step) => step < -0.03);
  });
  return stray ? [`The rate for ${stray[0]} years is far from those beside it. If it is right, set holds: spot.`] : [];
}

const DATES = /\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?[- ][a-z]{3,9}[- ]\d{4}|[a-z]{3,9} \d\d?, \d{4}/gi;
/** A curve of the month's last trading day is the month's. */
const FRESH_DAYS = 10;

/** The file says which day's curve it is, and that is not the valuation date. */
export function staleWarning({ rate, notes }: CurveLabels, valuationDate: CivilDate): string[] {
  const written = [rate, ...notes].flatMap((label) => label.match(DATES) ?? []);
  const dates = written.flatMap((text) =>
    Object.values(readDate(text, { latest: 20991231, serialsFrom: 1900 })).flatMap((date) => date ?? []),
  );
  // A later date may be the day that it was printed.
  if (dates.length === 0 || dates.some((date) => dayNumber(date) >= dayNumber(valuationDate) - FRESH_DAYS)) return [];
  return [
    `It is dated ${written[0]}, before the valuation date. Give this period's curve, or set holds: spot to keep this one.`,
  ];
}
