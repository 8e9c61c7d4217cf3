import type { ParallelSettings } from '../../configuration/parallel-schema.js';
import { signFits } from '../../files/forms/amounts.js';
import { type Minor, minus, narrowed, scaled, textToMinor } from '../../money/minor-units.js';
import { type Decimals, decimalsOf, Money, placesIn } from '../../money/money.js';
import type { ParallelOutcome } from '../../valuation/summary/parallel-run.js';
import type { Pair } from './pairs.js';

/** A line of parallel-run.csv. Its amounts are in minor units. */
export interface Line {
  readonly pair: Pair;
  readonly outcome: ParallelOutcome;
  readonly currency: string;
  readonly places: number;
  readonly reserve?: Minor;
  readonly reported?: Minor;
  /** Present if the two were compared. `share` is of the reported figure, and absent if that is zero. */
  readonly difference?: { readonly amount: Minor; readonly share?: number; readonly isRounding: boolean };
  readonly note: string;
}

/** An old system often rounds to whole units. */
const USUAL_AMOUNT = 1;

export const sizeOf = (minor: Minor): Minor => (minor < 0 ? -minor : minor);

export const toleranceIn = ({ tolerance_amount }: ParallelSettings, currency: string): number =>
  tolerance_amount[currency] ?? USUAL_AMOUNT;

/** amount × count, rounded once. */
function minorOf(amount: string, count: number, places: number): Minor {
  const missing = places - placesIn(amount);
  if (count === 1 && missing >= 0) return textToMinor(amount + '0'.repeat(missing));
  return narrowed(
    BigInt(
      new Money(amount)
        .times(count)
        .times(10 ** places)
        .toFixed(0),
    ),
  );
}

/** `usualCurrency` is that of a reported figure which has neither a currency nor a policy to take one from. */
export function judge(pair: Pair, settings: ParallelSettings, decimals: Decimals, usualCurrency: string): Line {
  const { ours, theirs } = pair;
  const currency = ours?.currency || theirs?.currency || (ours ? '' : usualCurrency);
  const places = decimalsOf(decimals, currency);
  const count = settings.figure_for === 'policy' ? (ours?.count ?? 1) : 1;
  let figure = theirs?.figure ?? ours?.figure;
  if (currency && figure && 'amount' in figure && figure.sign && !signFits(figure.sign, currency))
    figure = { problem: `${figure.amount} is marked ${figure.sign}, and not ${currency}.` };
  const problem = figure && 'problem' in figure ? figure.problem : undefined;
  const reported = figure && 'amount' in figure ? minorOf(figure.amount, count, places) : undefined;
  const reserve = ours?.valued && minorOf(ours.valued.reserve, 1, places);
  const unvalued = ours?.unvalued;
  const note = [unvalued && `It is ${unvalued.as}: ${unvalued.code}.`, pair.note, problem].filter(Boolean).join(' ');
  const line = (outcome: ParallelOutcome, difference?: Line['difference']): Line => ({
    pair,
    outcome,
    currency,
    places,
    reserve,
    reported,
    difference,
    note,
  });

  if (pair.outcome) return line(pair.outcome);
  if (problem) return line('unreadable');
  if (unvalued) return line(reported ? `${unvalued.as}_but_reported` : 'not_valued');
  if (reserve === undefined || reported === undefined) return line('no_figure');
  // Within the tolerance: |ours − reported| ≤ the larger of its amount and its share × |reported|.
  const amount = minus(reserve, reported);
  const isRounding = sizeOf(amount) <= Math.round(toleranceIn(settings, currency) * 10 ** places * Math.max(1, count));
  const within = isRounding || sizeOf(amount) <= scaled(sizeOf(reported), settings.tolerance);
  const share = reported === 0 ? undefined : Number(amount) / Number(sizeOf(reported));
  return line(within ? 'within' : 'outside', { amount, share, isRounding });
}
