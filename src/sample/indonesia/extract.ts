import {
  addMonths,
  type CivilDate,
  completedMonths,
  dayNumber,
  fromDayNumber,
  toIso,
  yearOf,
} from '../../calendar/dates.js';
import { day, inBatches, latestSale, sizeOf } from '../places.js';
import { Random } from '../random.js';
import { CashValues } from './cash-values.js';
import { baseCoverage, type Choices, riderCoverage } from './coverages.js';
import { PLAN_MIX } from './plans.js';
import { anniversary, type Sale, sell } from './sale.js';
import { Tariff } from './tariff.js';

// The book for config/indonesia. A place keeps its plan and its riders, so it has the same rows in every period.

const HEADER =
  'policy_id,coverage,product,channel,currency,issue_date,sex,birth_date,sum_assured,term,premium_term,frequency,' +
  'gross_premium,paid_to_date,loan_rate,cash_value,vested_bonus,fund_value,status,status_date,previous_status\n';
const FREQUENCIES: Record<number, string> = {
  0: 'single',
  1: 'annual',
  2: 'semiannual',
  4: 'quarterly',
  12: 'monthly',
};
const RIDER_TAKE_UP = 0.35;
const LATE_PAYERS = 0.08;

function statusOf({ ends, ending, stops, stopping }: Sale, today: number): string {
  if (ends <= today) return `${ending},${day(ends)},${stops < ends ? stopping : ''}`;
  return stops <= today ? `${stopping},${day(stops)},in_force` : 'in_force,,';
}

/** The day that the first unpaid premium falls due. A late payer is up to a month behind. */
function paidTo(sale: Sale, frequency: number, isLate: boolean, date: CivilDate): string {
  if (frequency === 0 || Math.min(sale.ends, sale.stops) <= dayNumber(date)) return '';
  const [issueDate, step] = [fromDayNumber(sale.issued), 12 / frequency];
  const months = completedMonths(issueDate, date);
  const paid = isLate && months > 0 && months % step === 0 ? months : months - (months % step) + step;
  const payable = sale.plan.product === 'HEALTH' ? 0 : 12 * (sale.premiumTerm || sale.term);
  return toIso(addMonths(issueDate, Math.min(paid, payable || paid)));
}

function rowsAt(place: number, date: CivilDate, random: Random, tariff: Tariff, cashValues: CashValues): string[] {
  const today = dayNumber(date);
  const plan = random.pick(PLAN_MIX);
  const riders = plan.riders?.filter(() => random.next() < RIDER_TAKE_UP) ?? [];
  const { sale: base, person } = latestSale(random, today, (issued) => sell(random, plan, issued));
  const choices: Choices = {
    sex: person.next() < 0.55 ? 'M' : 'F',
    size: sizeOf(person),
    frequency: person.pick(plan.instalmentsAYear ?? [0]),
  };
  const id = `${yearOf(fromDayNumber(base.issued))}-${String(place).padStart(7, '0')}`;
  const born = day(anniversary(base.issued, -base.age) - person.between(1, 360));
  const shared = `${base.channel},${plan.currency},${day(base.issued)},${choices.sex},${born}`;
  const loanRate = plan.loanRates ? `${person.pick(plan.loanRates)}%` : '';
  const isLate = person.next() < LATE_PAYERS;
  return [
    baseCoverage(base, choices, date, tariff),
    ...riders.map((rider) => riderCoverage(base, rider, choices, tariff)),
  ].map((coverage) => {
    const { sale, rider, sum, premium, bonus = '', fund = '' } = coverage;
    const savings = `${cashValues.of(coverage, choices, date)},${bonus},${fund}`;
    const cover = `${sum},${sale.term || ''},${sale.premiumTerm || ''}`;
    const premiums = `${FREQUENCIES[choices.frequency]},${premium},${paidTo(sale, choices.frequency, isLate, date)}`;
    const names = `${id},${rider ?? 'BASE'},${rider ?? plan.product}`;
    return `${names},${shared},${cover},${premiums},${loanRate},${savings},${statusOf(sale, today)}\n`;
  });
}

/** The extract of a made-up Indonesian company at a date, in pieces. */
export function indonesianCsv(rows: number, date: CivilDate, seed: string): Generator<string> {
  const [tariff, cashValues] = [new Tariff(), new CashValues()];
  return inBatches(HEADER, rows, (place) => rowsAt(place, date, new Random(seed, place), tariff, cashValues));
}
