import { promisify } from 'node:util';
import { gunzipSync, gzip } from 'node:zlib';
import type { GroupResults } from '../actuarial/ifrs17/disclosures.js';
import type { Model } from '../actuarial/ifrs17/group.js';
import type { Measurement } from '../actuarial/ifrs17/measure.js';
import { type Vector, withRisk } from '../actuarial/ifrs17/vector.js';
import { monthName } from '../calendar/dates.js';
import type { Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { InputError } from '../errors.js';

export interface GroupRecord extends Measurement {
  /** Its policies' unit funds, if it has policies here. */
  readonly fund?: number;
}

/** The groups of one portfolio and currency, added up. */
export interface PortfolioResults {
  readonly portfolio: string;
  readonly currency: string;
  readonly model: Model;
  readonly results: GroupResults;
}

/** All that one close passes to the next. Months are as `monthIndex` counts them. */
export interface BookState {
  readonly format: 1;
  readonly month: number;
  /** By their keys in the configuration. */
  readonly choices: Readonly<Record<string, string>>;
  readonly not_actual: readonly string[];
  readonly shared: readonly string[];
  readonly groups: Readonly<Record<string, GroupRecord>>;
  readonly portfolios: readonly PortfolioResults[];
}

function withVectors(state: BookState, change: (vector: Vector) => Vector): BookState {
  const changed = <Holder extends { readonly expected: Vector }>(own: Holder): Holder => ({
    ...own,
    expected: change(own.expected),
  });
  const groups = Object.entries(state.groups).map(([name, { opening, period, ...rest }]) => [
    name,
    { opening: changed(opening), period: { ...changed(period), tranches: period.tranches.map(changed) }, ...rest },
  ]);
  return { ...state, groups: Object.fromEntries(groups) };
}

/** A risk adjustment that is shares of the other flows is kept as those shares. */
export function stateBytes(state: BookState): Promise<Buffer> {
  const lean = withVectors(state, (vector) => (vector.shares ? { ...vector, risk: undefined } : vector));
  return promisify(gzip)(JSON.stringify(lean), { level: 1 });
}

export function stateIn(bytes: Buffer): BookState {
  const state: BookState = JSON.parse(String(gunzipSync(bytes)));
  if (state.format !== 1) throw new InputError('The IFRS 17 state is of a later release. Upgrade to open it.');
  return withVectors(state, (vector) => (vector.shares ? withRisk(vector, vector.shares) : vector));
}

/** The accounting choices. Estimates, such as the risk adjustment and `recovery_share`, are free to change. */
export function accountingChoices(settings: Ifrs17Settings): Record<string, string> {
  const { interim, discount_risk, discount_units, premium_to_future, transition, currency = '' } = settings;
  const ofPortfolios = Object.entries(settings.portfolios).flatMap(([name, own]) => [
    ...(['model', 'oci', 'expense_acquisition', 'covers'] as const).map((key) => [
      `portfolios.${name}.${key}`,
      own[key] ?? 'none',
    ]),
    ...own.products.map((product) => [`the portfolio of ${product}`, name]),
  ]);
  const ofTransition = transition && {
    'transition.period': monthName(transition.month),
    'transition.approach': transition.approach,
  };
  const general = { currency, interim, discount_risk, discount_units, premium_to_future, ...ofTransition };
  return Object.fromEntries([...Object.entries(general), ...ofPortfolios].map(([key, value]) => [key, String(value)]));
}

export function refuseChangedChoices(settings: Ifrs17Settings, previous: BookState): void {
  const now = accountingChoices(settings);
  const changes = [
    ...Object.entries(previous.choices).flatMap(([key, was]) =>
      key in now && now[key] !== was ? `${key} was ${was}, and is ${now[key]}` : [],
    ),
    ...new Set(
      previous.portfolios.flatMap(({ portfolio }) =>
        Object.hasOwn(settings.portfolios, portfolio) ? [] : `the portfolio ${portfolio} is gone`,
      ),
    ),
  ];
  if (changes.length > 0)
    throw new InputError(
      `An accounting choice has changed since ${monthName(previous.month)}: ${changes.join('; ')}. Put it back, or rerun every close from the first with the new choice.`,
    );
}
