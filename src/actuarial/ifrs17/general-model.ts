import {
  amortised,
  type Choices,
  type GroupPeriod,
  type GroupState,
  investmentComponents,
  NO_STEPS,
  type RolledGroup,
  shareProvided,
} from './group.js';
import { Margin } from './margin.js';
import { addNewContracts } from './new-contracts.js';
import { closingRates, lockedRates, type Rates, valuesAt, worth } from './rates.js';
import {
  type Amounts,
  dueBy,
  fulfilment,
  joined,
  netOutgo,
  restAfter,
  service,
  sumBy,
  totalOf,
  totalsOf,
  type Vector,
} from './vector.js';

const outgo = (values: Amounts): number => service(values) + values.investment;

/** The general model (32–52), and its two variants: the variable fee approach (45) and reinsurance held (60–70). */
export function rollGeneral(choices: Choices, opening: GroupState, period: GroupPeriod): RolledGroup {
  const { actual, underlying, month } = period;
  const isVariableFee = choices.model === 'vfa';
  const isHeld = choices.model === 'held';
  const before = opening.balances;
  const [start, end] = [opening.month + 1, month + 1];
  const margin = new Margin(before.csm, before.loss_component, isHeld);

  // 1. New contracts.
  const fresh = addNewContracts(margin, choices, opening, period);

  // Steps 2 to 7 use the locked-in rates. Under the variable fee approach, the closing curve takes their place.
  const current = closingRates(month, period.curve);
  const g = isVariableFee ? current : lockedRates(fresh.locked);
  const sources = [{ month: start, expected: opening.expected }, ...period.tranches];
  const starting = sources.map((source) => valuesAt(source.expected, g, source.month, choices));
  const foreseen = joined(sources.map(({ expected }) => expected));
  const due = totalsOf(dueBy(foreseen, month));
  const rest = valuesAt(restAfter(foreseen, month), g, end, choices);
  const closing = valuesAt(period.expected, g, end, choices);
  const provided = valuesAt({ units: period.units }, g, end, choices).units;
  const f = shareProvided(provided, closing.units);

  // 2. Interest (44(b)). On any set of flows it is the value of the rest + the amounts due − the starting value.
  const interestOn = (part: (values: Amounts) => number): number => part(rest) + part(due) - sumBy(starting, part);
  const accreting = isVariableFee ? [] : [{ month: start, csm: before.csm }, ...fresh.added];
  const csm_interest = sumBy(accreting, (own) => own.csm * (worth(g, own.month, end) - 1));
  margin.csm += csm_interest;

  // 3. Expected service.
  const expected_service = due.claims + due.expenses;

  // 4. The loss component's share of the interest and of that service (50(a), 51).
  const startingOutgo = sumBy(starting, outgo);
  const earnsInterest = !isVariableFee && !isHeld && startingOutgo !== 0;
  const loss_interest = earnsInterest ? (margin.loss * interestOn(outgo)) / startingOutgo : 0;
  margin.loss += loss_interest;
  const allService = service(due) + service(rest);
  const allocation = isHeld ? 0 : margin.loss * (allService === 0 ? f : service(due) / allService);
  margin.loss -= allocation;

  // 5. Experience: actual less due (B96(a), (c)). A premium that is only late changes no revenue.
  const extraPremiums = actual.premium - due.premium;
  const premium_experience = (1 - choices.premium_to_future) * (extraPremiums + (period.overdue ?? 0));
  const future_experience =
    actual.acquisition -
    due.acquisition +
    (investmentComponents(opening, period) - due.investment) -
    (extraPremiums - premium_experience);

  // 8. Current rates (40, B97(a)). Interest and the effect of rates are what the other steps leave unexplained.
  const now = isVariableFee ? closing : valuesAt(period.expected, current, end, choices);
  const pvRevised = netOutgo(closing) - netOutgo(rest);
  const riskRevised = closing.risk - rest.risk;
  const newPv = fresh.steps.new_outflows + fresh.steps.new_inflows;
  const pvFinancial = netOutgo(now) - (before.pv + newPv - netOutgo(due) + pvRevised);
  const riskFinancial = now.risk - (before.risk + fresh.steps.new_risk - due.risk + riskRevised);

  // 6. Future service (B96(b), (d)). The variable fee also takes those financial effects, less the return (B110–B114).
  const pv_change = pvRevised + future_experience + (isVariableFee ? pvFinancial - underlying.return : 0);
  const risk_change = riskRevised + (isVariableFee ? riskFinancial : 0);
  const absorbed = margin.absorb(-(pv_change + risk_change));
  const recovery = choices.recovery_share * underlying.loss;
  margin.recover(recovery);

  // 7. Release (44(e), B119). With no cover left, the rest of the loss component is allocated too (52).
  const csm_release = f * margin.csm;
  const stillLoss = isHeld ? choices.recovery_share * underlying.loss_component : margin.loss;
  const loss_component = closing.units > 0 ? stillLoss : 0;
  const amortisation = amortised(f, before, actual.acquisition, totalOf(period.expected.acquisition));

  return {
    steps: {
      ...NO_STEPS,
      ...fresh.steps,
      csm_interest,
      pv_interest: interestOn(netOutgo),
      risk_interest: interestOn(({ risk }) => risk),
      expected_service,
      risk_release: due.risk,
      loss_interest,
      loss_allocated: allocation + margin.loss - loss_component,
      future_experience,
      premium_experience,
      pv_change,
      risk_change,
      csm_change: absorbed.csm + recovery,
      loss_change: absorbed.loss + recovery,
      units_provided: provided,
      units_left: closing.units,
      csm_before_release: margin.csm,
      csm_release,
      amortisation,
      pv_finance: isVariableFee ? underlying.return : pvFinancial,
      risk_finance: isVariableFee ? 0 : riskFinancial,
    },
    balances: {
      pv: netOutgo(now),
      risk: now.risk,
      csm: margin.csm - csm_release,
      loss_component,
      acquisition: before.acquisition + actual.acquisition - amortisation,
      unearned: 0,
      oci: choices.oci ? fulfilment(now) - fulfilment(closing) : 0,
    },
    locked: fresh.locked,
    new_losses: fresh.losses,
    units_by_year: unitsByYear(period.expected, g, end, choices),
  };
}

/** The last year of each of paragraph 109's bands. */
export const RELEASE_BANDS = [1, 2, 3, 4, 5, 10, Number.POSITIVE_INFINITY];

export function unitsByYear({ units = [] }: Vector, g: Rates, date: number, choices: Choices): number[] {
  return RELEASE_BANDS.map((last, band) => {
    const [from, until] = [RELEASE_BANDS[band - 1] ?? 0, last].map((years) => date + 12 * years);
    return valuesAt({ units: units.filter(([month]) => month >= from && month < until) }, g, date, choices).units;
  });
}
