import {
  type Balances,
  type GroupPeriod,
  type GroupState,
  type Incurred,
  investmentComponents,
  type Model,
  type RolledGroup,
  type Steps,
} from './group.js';
import { byName, netOutgo, sumBy } from './vector.js';

export const COVERAGE_COLUMNS = ['coverage', 'loss', 'incurred_pv', 'incurred_risk'] as const;
export const COVERAGE_LINES = [
  'revenue',
  'incurred',
  'amortisation',
  'past_service',
  'losses',
  'investment',
  'finance',
  'premiums',
  'acquisition_paid',
  'claims_paid',
] as const;
export const COMPONENT_COLUMNS = ['pv', 'risk', 'csm'] as const;
export const COMPONENT_LINES = [
  'new_contracts',
  'estimates_to_csm',
  'estimates_to_loss',
  'csm_release',
  'risk_release',
  'experience',
  'past_service',
  'finance',
  'cash',
] as const;
export const REVENUE_LINES = ['claims_and_expenses', 'risk', 'csm', 'premium_experience', 'acquisition'] as const;
export const BAND_NAMES = ['1', '2', '3', '4', '5', '6-10', 'later'] as const;

type Row<Columns extends readonly string[]> = Readonly<Record<Columns[number], number>>;
type Reconciliation<Lines extends readonly string[], Columns extends readonly string[]> = Readonly<
  Record<'opening' | Lines[number] | 'closing', Row<Columns>>
>;

export interface Position extends Balances {
  readonly fulfilment: number;
  /** PV and RA together. */
  readonly incurred_claims: number;
  /** For remaining coverage and incurred claims. */
  readonly liability: number;
}

export type Statement = Row<
  ['revenue', 'service_expenses', 'service_result', 'finance_expenses', 'profit', 'oci_expenses']
>;

/** A group's results, with the tables named for their paragraphs. Under `paa`, those after 100 are nil. */
export interface GroupResults {
  readonly opening: Position;
  readonly closing: Position;
  readonly statement: Statement;
  readonly steps: Steps;
  readonly p100: Reconciliation<typeof COVERAGE_LINES, typeof COVERAGE_COLUMNS>;
  readonly p101: Reconciliation<typeof COMPONENT_LINES, typeof COMPONENT_COLUMNS>;
  readonly p106: Row<typeof REVENUE_LINES>;
  readonly p107: Row<['outflows', 'of_which_acquisition', 'inflows', 'risk', 'csm', 'loss']>;
  readonly p109: Row<typeof BAND_NAMES>;
}

type Held = Pick<GroupState, 'balances' | 'incurred'>;

function positionOf(model: Model, { balances, incurred }: Held): Position {
  const { pv, risk, csm, unearned, acquisition, loss_component } = balances;
  const coverage = model === 'paa' ? unearned - acquisition + loss_component : pv + risk + csm;
  const incurred_claims = incurred.pv + incurred.risk;
  return { ...balances, fulfilment: pv + risk, incurred_claims, liability: coverage + incurred_claims };
}

/** The period's new claims and expenses: paid + the rise in the liability − what earlier claims explain. */
function newClaims(before: Incurred, { actual, incurred }: GroupPeriod): { pv: number; risk: number } {
  const rise = incurred.pv - incurred.investment - (before.pv - before.investment);
  return {
    pv: actual.claims + actual.expenses + rise - incurred.past - incurred.finance,
    risk: incurred.risk - before.risk - incurred.past_risk,
  };
}

function filled<Lines extends string, Columns extends string>(
  columns: readonly Columns[],
  lines: Record<Lines, Partial<Record<Columns, number>>>,
): Record<Lines, Record<Columns, number>> {
  return byName(Object.keys(lines) as Lines[], (line) => byName(columns, (column) => lines[line][column] ?? 0));
}

/** Paragraph 106. The allocation comes pro rata out of the service that was due (B124). */
function revenueOf(steps: Steps): GroupResults['p106'] {
  const due = steps.expected_service + steps.risk_release;
  const ofRisk = due === 0 ? 0 : (steps.loss_allocated * steps.risk_release) / due;
  return {
    claims_and_expenses: steps.expected_service - (steps.loss_allocated - ofRisk),
    risk: steps.risk_release - ofRisk,
    csm: steps.csm_release,
    premium_experience: steps.premium_experience,
    acquisition: steps.amortisation,
  };
}

/** Paragraphs 100, 103 and 105. */
function byCoverage(
  model: Model,
  opening: GroupState,
  period: GroupPeriod,
  { steps, balances }: RolledGroup,
  revenue: number,
): GroupResults['p100'] {
  const { actual, incurred } = period;
  const balance = (held: Held): Row<typeof COVERAGE_COLUMNS> => {
    const { liability, incurred_claims, loss_component: loss } = positionOf(model, held);
    const coverage = liability - incurred_claims - loss;
    return { coverage, loss, incurred_pv: held.incurred.pv, incurred_risk: held.incurred.risk };
  };
  const claims = newClaims(opening.incurred, period);
  const investment = investmentComponents(opening, period);
  const finance = steps.pv_finance + steps.risk_finance + steps.csm_interest;
  return filled(COVERAGE_COLUMNS, {
    opening: balance(opening),
    revenue: { coverage: -revenue },
    incurred: { loss: -steps.loss_allocated, incurred_pv: claims.pv, incurred_risk: claims.risk },
    amortisation: { coverage: steps.amortisation },
    past_service: { incurred_pv: incurred.past, incurred_risk: incurred.past_risk },
    losses: { loss: steps.new_loss + steps.loss_change },
    investment: { coverage: -investment, incurred_pv: investment },
    finance: { coverage: finance - steps.loss_interest, loss: steps.loss_interest, incurred_pv: incurred.finance },
    premiums: { coverage: actual.premium },
    acquisition_paid: { coverage: -actual.acquisition },
    claims_paid: { incurred_pv: -(actual.claims + actual.expenses + actual.investment) },
    closing: balance({ balances, incurred }),
  });
}

/** Paragraphs 101, 104 and 105. PV and RA include those of incurred claims. */
function byComponent(opening: GroupState, period: GroupPeriod, { steps, balances }: RolledGroup): GroupResults['p101'] {
  const { actual, incurred } = period;
  const balance = ({ balances: own, incurred: claims }: Held): Row<typeof COMPONENT_COLUMNS> => ({
    pv: own.pv + claims.pv,
    risk: own.risk + claims.risk,
    csm: own.csm,
  });
  const claims = newClaims(opening.incurred, period);

  // What the CSM does not absorb is split between PV and RA pro rata.
  const change = steps.pv_change + steps.risk_change;
  const unabsorbed = steps.loss_change;
  const ofRisk = change === 0 ? 0 : steps.risk_change * Math.min(1, Math.max(0, unabsorbed / change));
  const ofPv = unabsorbed - ofRisk;
  return filled(COMPONENT_COLUMNS, {
    opening: balance(opening),
    new_contracts: { pv: steps.new_outflows + steps.new_inflows, risk: steps.new_risk, csm: steps.new_csm },
    estimates_to_csm: { pv: steps.pv_change - ofPv, risk: steps.risk_change - ofRisk, csm: steps.csm_change },
    estimates_to_loss: { pv: ofPv, risk: ofRisk },
    csm_release: { csm: -steps.csm_release },
    risk_release: { risk: claims.risk - steps.risk_release },
    experience: { pv: claims.pv - steps.expected_service - steps.premium_experience },
    past_service: { pv: incurred.past, risk: incurred.past_risk },
    finance: { pv: steps.pv_finance + incurred.finance, risk: steps.risk_finance, csm: steps.csm_interest },
    cash: { pv: -netOutgo(actual) },
    closing: balance({ balances, incurred }),
  });
}

const acrossRow = (row: Readonly<Record<string, number>>): number => sumBy(Object.values(row), (amount) => amount);

export function resultsOf(model: Model, opening: GroupState, period: GroupPeriod, rolled: RolledGroup): GroupResults {
  const { steps, balances, units_by_year: units } = rolled;
  const isAllocated = model === 'paa';
  const p106 = revenueOf(steps);
  const revenue = isAllocated ? steps.premium_earned : acrossRow(p106);
  const p100 = byCoverage(model, opening, period, rolled, revenue);

  // Profit or loss (83, 84, 87). The change in accumulated OCI is taken out of finance (90, B131).
  const service_expenses = sumBy([p100.incurred, p100.amortisation, p100.past_service, p100.losses], acrossRow);
  const oci_expenses = balances.oci - opening.balances.oci;
  const finance_expenses = acrossRow(p100.finance) - oci_expenses;
  const service_result = revenue - service_expenses;
  const profit = service_result - finance_expenses;

  const p101 = byComponent(opening, period, rolled);
  const allUnits = sumBy(units, (amount) => amount);
  return {
    opening: positionOf(model, opening),
    closing: positionOf(model, { balances, incurred: period.incurred }),
    statement: { revenue, service_expenses, service_result, finance_expenses, profit, oci_expenses },
    steps,
    p100,
    p101: isAllocated ? scaledFigures(p101, 0) : p101,
    p106: isAllocated ? scaledFigures(p106, 0) : p106,
    p107: {
      outflows: steps.new_outflows,
      of_which_acquisition: steps.new_acquisition,
      inflows: steps.new_inflows,
      risk: steps.new_risk,
      csm: steps.new_csm,
      loss: steps.new_loss,
    },
    p109: byName(BAND_NAMES, (band) =>
      allUnits > 0 ? (balances.csm * units[BAND_NAMES.indexOf(band)]) / allUnits : 0,
    ),
  };
}

/** Figures of one shape, at any depth, combined place by place. */
export function combinedFigures<Figures>(all: readonly Figures[], combine: (amounts: number[]) => number): Figures {
  if (typeof all[0] === 'number') return (combine([...all] as number[]) + 0) as Figures;
  const within = (name: string): unknown[] => all.map((own) => (own as Record<string, unknown>)[name]);
  return byName(Object.keys(all[0] as object), (name) => combinedFigures(within(name), combine)) as Figures;
}

export const addedFigures = <Figures>(all: readonly Figures[]): Figures =>
  combinedFigures(all, (amounts) => sumBy(amounts, (amount) => amount));

export const scaledFigures = <Figures>(figures: Figures, factor: number): Figures =>
  combinedFigures([figures], ([amount]) => factor * amount);
