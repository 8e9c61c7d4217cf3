import { addedFigures, type GroupResults } from '../actuarial/ifrs17/disclosures.js';
import type { GroupPeriod } from '../actuarial/ifrs17/group.js';
import {
  continuesYear,
  type MeasuredGroup,
  measureAtTransition,
  measureGroup,
  spanOf,
} from '../actuarial/ifrs17/measure.js';
import { coveredLosses } from '../actuarial/ifrs17/recovery.js';
import { byName, CASH_TYPES, sumBy } from '../actuarial/ifrs17/vector.js';
import { monthName } from '../calendar/dates.js';
import { choicesOf } from '../configuration/ifrs17-settings.js';
import { InputError } from '../errors.js';
import type { Ifrs17Scope } from '../valuation/ifrs17/summary.js';
import { refuseGaps } from './checks.js';
import { doubtsAbout, resultDoubts } from './doubts.js';
import { KINDS } from './input-rows.js';
import { type BookPeriod, byPortfolio, type Outlook, outlooksOf } from './outlook.js';
import type { Sources } from './sources.js';
import { accountingChoices, type BookState, type PortfolioResults } from './state.js';
import { Supplied } from './supplied.js';
import { Treaties } from './treaties.js';

export interface NamedResults extends PortfolioResults {
  readonly name: string;
}

/** Every group's results at one close, unrounded. */
export interface BookResults extends Ifrs17Scope {
  readonly groups: readonly NamedResults[];
  readonly portfolios: readonly PortfolioResults[];
  /** The same at the close before, if that is of the same year to date. A period's result is the difference. */
  readonly earlier?: { readonly period: string; readonly portfolios: readonly PortfolioResults[] };
}

export interface MeasuredBook {
  readonly results: BookResults;
  readonly state: BookState;
}

/** Measures the groups of one close, those of contracts issued first, since reinsurance held follows their losses. */
class BookMeasurer {
  readonly measured = new Map<Outlook, MeasuredGroup>();
  readonly treaties: Treaties;

  constructor(
    private readonly sources: Sources,
    private readonly period: BookPeriod,
    outlooks: readonly Outlook[],
    private readonly supplied: Supplied,
  ) {
    this.treaties = new Treaties(sources.settings, period, outlooks, this.measured);
  }

  async measure(group: Outlook): Promise<void> {
    const { month, lastClose } = this.period;
    const choices = choicesOf(this.sources.settings, group.portfolio);
    const since = await this.periodOf(group);
    const covered = this.treaties.coveredBy(group);
    if (month > lastClose) {
      const { opening, period } = spanOf(choices, group.last, lastClose, since);
      const underlying = covered ? coveredLosses(covered, choices.recovery_share, opening, period) : period.underlying;
      this.measured.set(group, measureGroup(choices, opening, { ...period, underlying }));
      return;
    }
    const stated = (type: string): number | undefined => this.supplied.amount(group.name, 'opening', type);
    const balances = byName(KINDS.opening, (type) => stated(type) ?? 0);
    if (covered && stated('loss_component') === undefined)
      balances.loss_component =
        choices.recovery_share * sumBy(covered, ({ closing }) => closing.balances.loss_component);
    const locksIn = group.isLive && (choices.model === 'general' || choices.model === 'held');
    const locked = locksIn
      ? await this.sources.lockedCurve(group.currency, group.cohort, month)
      : { month: month + 1, curve: since.curve };
    const nothing = {
      ...since,
      actual: byName(CASH_TYPES, () => 0),
      incurred: { ...since.incurred, past: 0, past_risk: 0, finance: 0 },
    };
    this.measured.set(group, measureAtTransition(choices, balances, locked, nothing));
  }

  private async periodOf({ name, currency, tranches, units, expected, overdue }: Outlook): Promise<GroupPeriod> {
    const { supplied, period } = this;
    return {
      month: period.month,
      curve: await this.sources.closingCurve(currency, period.month),
      tranches,
      actual: byName(CASH_TYPES, (type) => supplied.amount(name, 'actual', type) ?? 0),
      units: supplied.unitsOf(name) ?? units,
      incurred: byName(KINDS.incurred, (type) => supplied.amount(name, 'incurred', type) ?? 0),
      underlying: {
        ...byName(KINDS.underlying, (type) => supplied.amount(name, 'underlying', type) ?? 0),
        new_losses: [],
      },
      expected,
      overdue,
    };
  }
}

function portfolioResults(groups: readonly NamedResults[]): PortfolioResults[] {
  return byPortfolio(groups).map((own) => {
    const { portfolio, currency, model } = own[0];
    return { portfolio, currency, model, results: addedFigures<GroupResults>(own.map(({ results }) => results)) };
  });
}

/** Every group from the last close to this one. Warnings go to `sources`. */
export async function measureBook(sources: Sources, period: BookPeriod): Promise<MeasuredBook> {
  const { settings, warnings } = sources;
  const { month, lastClose, previous, rows } = period;
  const yearStart = month - (month % 12) - 1;
  if (settings.interim === 'year_to_date' && lastClose < yearStart)
    throw new InputError(
      `The previous close is missing: under year_to_date, ${monthName(month)} is measured from the year-end ${monthName(yearStart)}.`,
    );
  const all = await outlooksOf(sources, period);
  const supplied = new Supplied(sources, period, all);
  refuseGaps(settings, period, all, supplied);

  // A group that has ended stays until its year's statement is closed.
  const continues = month > lastClose && continuesYear(settings, lastClose);
  const hasAmounts = ({ name }: Outlook): boolean =>
    (['actual', 'incurred'] as const).some((kind) => KINDS[kind].some((type) => supplied.amount(name, kind, type)));
  const outlooks = all.filter((own) => own.isLive || (own.last && continues) || hasAmounts(own));
  const measurer = new BookMeasurer(sources, period, outlooks, supplied);
  const isHeld = ({ portfolio }: Outlook): number => Number(settings.portfolios[portfolio].model === 'held');
  for (const group of outlooks.toSorted((a, b) => isHeld(a) - isHeld(b))) await measurer.measure(group);

  const measured = outlooks.map((own) => ({ ...own, ...(measurer.measured.get(own) as MeasuredGroup) }));
  const doubts = [
    ...doubtsAbout(settings, period, all, supplied),
    ...resultDoubts(settings, period, measured),
    ...measurer.treaties.doubts(),
  ];
  for (const doubt of doubts) warnings.add(`${monthName(month)}: ${doubt}`);
  const groups = measured.map(({ name, portfolio, currency, results }) => ({
    name,
    portfolio,
    currency,
    model: settings.portfolios[portfolio].model,
    results,
  }));
  const broken = groups.find(({ results }) => !Number.isFinite(results.closing.liability + results.statement.profit));
  if (broken)
    throw new InputError(
      `The figures of ${broken.name} are too large to measure. Check its amounts, months and curves.`,
    );
  const portfolios = portfolioResults(groups);
  const not_actual = [
    ...(previous?.not_actual ?? []),
    ...(rows.some(({ isStandIn }) => isStandIn) ? [monthName(month)] : []),
  ];
  const shared = [...new Set([...(continues ? (previous?.shared ?? []) : []), ...supplied.shared])].sort();
  return {
    results: {
      period: monthName(month),
      from: monthName(continues ? yearStart : lastClose),
      interim: settings.interim,
      not_actual,
      shared,
      groups,
      portfolios,
      earlier: continues && previous ? { period: monthName(lastClose), portfolios: previous.portfolios } : undefined,
    },
    state: {
      format: 1,
      month,
      choices: accountingChoices(settings),
      not_actual,
      shared,
      groups: Object.fromEntries(
        measured.map(({ name, opening, period: own, closing, fund }) => [
          name,
          { opening, period: own, closing, fund },
        ]),
      ),
      portfolios,
    },
  };
}
