import { Discounting, type SpotCurve } from '../projection/discounting.js';
import { type Amounts, byName, FLOW_TYPES, type Flow, sumBy, totalOf, type Vector } from './vector.js';

/** A spot curve whose terms count from the start of a month. */
export interface DatedCurve {
  readonly month: number;
  readonly curve: SpotCurve;
}

/** A tranche's curve, with the present value of its premiums. */
export interface WeightedCurve extends DatedCurve {
  readonly weight: number;
}

/** g(t): minus the log of the discount factor at a calendar time, in months. */
export type Rates = (time: number) => number;

export function ratesOf({ month, curve }: DatedCurve): Rates {
  const discounting = new Discounting(curve);
  return (time) => discounting.logAt((time - month) / 12);
}

/** The curve at the end of a month. */
export const closingRates = (month: number, curve: SpotCurve): Rates => ratesOf({ month: month + 1, curve });

/** g(t) = Σ wᵢ·gᵢ(t) / Σ wᵢ (B73). Tranches that have no premiums at all count alike. */
export function lockedRates(curves: readonly WeightedCurve[]): Rates {
  const total = sumBy(curves, ({ weight }) => weight);
  const parts = curves.map((own) => ({ g: ratesOf(own), share: total > 0 ? own.weight / total : 1 / curves.length }));
  return (time) => sumBy(parts, ({ g, share }) => share * g(time));
}

/** What 1 due at `time` is worth at `date`. */
export const worth = (g: Rates, time: number, date: number): number => Math.exp(g(date) - g(time));

export function valueAt(flows: readonly Flow[] | undefined, g: Rates, date: number): number {
  const atDate = g(date);
  return sumBy(flows ?? [], (flow) => flow[2] * Math.exp(atDate - g(flow[0] + flow[1])));
}

export interface Discounted {
  readonly discount_risk: boolean;
  readonly discount_units: boolean;
}

/** Each type's value at a date. */
export function valuesAt(vector: Vector, g: Rates, date: number, choices: Discounted): Amounts {
  return byName(FLOW_TYPES, (type) => {
    const isPlain = (type === 'risk' && !choices.discount_risk) || (type === 'units' && !choices.discount_units);
    return isPlain ? totalOf(vector[type]) : valueAt(vector[type], g, date);
  });
}
