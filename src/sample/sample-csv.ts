import { addMonths, type CivilDate, dayNumber, fromDayNumber, yearOf } from '../calendar/dates.js';
import { day, inBatches, inflationTo, latestSale, sizeOf, YEAR, yearsAfter, yearsToDeath } from './places.js';
import { SALES_MIX, type SamplePlan, Tariff } from './plans.js';
import { Random } from './random.js';

// The book for config/close.yaml: one row for each place.

const HEADER =
  'policy_id,product,issue_date,sex,birth_date,sex2,birth_date2,sum_assured,term,premium_term,frequency,' +
  'gross_premium,status,status_date,previous_status\n';
const FREQUENCIES = ['annual', 'annual', 'semiannual', 'quarterly', 'monthly', 'monthly', 'monthly'];

interface Sale {
  readonly plan: SamplePlan;
  /** Day numbers. */
  readonly issued: number;
  readonly ends: number;
  readonly madePaidUp: number;
  readonly ending: string;
  readonly age: number;
  readonly term: number;
  readonly premiumTerm: number;
}

function sell(random: Random, issued: number): Sale {
  const plan = random.pick(SALES_MIX);
  const [term, premiumTerm] = random.pick(plan.terms);
  const age = Math.round((random.between(18, 55) + random.between(22, 48)) / 2);
  const death = yearsToDeath(random, age);
  const withdrawal = random.wait(0.035);
  const saves = plan.benefit !== 'term';
  const after = (years: number): number => yearsAfter(issued, years);
  const maturity = term > 0 ? dayNumber(addMonths(fromDayNumber(issued), 12 * term)) : Number.POSITIVE_INFINITY;
  const ends = Math.min(maturity, after(Math.min(death, withdrawal, 100 - age)));
  const stopsPaying = 3 + random.wait(0.006);
  let ending = saves && withdrawal > 2 ? 'surrendered' : 'lapsed';
  if (ends === maturity) ending = saves ? 'matured' : 'expired';
  else if (ends !== after(withdrawal)) ending = 'died';
  const madePaidUp = saves && stopsPaying < (premiumTerm || term || 99) ? after(stopsPaying) : Number.POSITIVE_INFINITY;
  return { plan, issued, ends, madePaidUp, ending, age, term, premiumTerm };
}

function row(place: number, today: number, random: Random, tariff: Tariff): string {
  const { sale, person } = latestSale(random, today, (issued) => sell(random, issued));
  const { plan, issued, age, term, premiumTerm } = sale;
  const born = (years: number): string => day(issued - Math.round((years + person.next()) * YEAR));
  const sexes = person.next() < 0.55 ? 'MF' : 'FM';
  const year = yearOf(fromDayNumber(issued));
  const spread = sizeOf(person);
  const sum = Math.max(2, Math.round((plan.millions * spread * inflationTo(year)) / 5)) * 5_000_000;
  const lives = [
    sexes[0],
    born(age),
    ...(plan.lives === 'single' ? ['', ''] : [sexes[1], born(age + person.between(-3, 3))]),
  ];
  const frequency = premiumTerm === 1 ? 'single' : person.pick(FREQUENCIES);
  const premium = Math.round((sum * tariff.rate(plan, age, term, premiumTerm)) / 100) * 100;
  let status = ['in_force', '', ''];
  if (sale.ends <= today) status = [sale.ending, day(sale.ends), sale.madePaidUp < sale.ends ? 'paid_up' : ''];
  else if (sale.madePaidUp <= today) status = ['paid_up', day(sale.madePaidUp), 'in_force'];
  const id = `${year}-${String(place).padStart(7, '0')}`;
  return `${[id, plan.name, day(issued), ...lives, sum, term || '', premiumTerm || '', frequency, premium, ...status]}\n`;
}

/** The extract of a made-up company at a date, in pieces. */
export function sampleCsv(policies: number, date: CivilDate, seed: string): Generator<string> {
  const tariff = new Tariff();
  return inBatches(HEADER, policies, (place) => [row(place, dayNumber(date), new Random(seed, place), tariff)]);
}
