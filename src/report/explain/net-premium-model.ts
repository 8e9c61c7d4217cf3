import type { Cover } from '../../actuarial/cover.js';
import type { MethodName } from '../../actuarial/methods/index.js';
import { ALL_DEAD } from '../../portfolio/policy.js';
import { isCorrected } from '../../rules.js';
import { BonusValuer } from '../../valuation/valuers/bonus-valuer.js';
import type { NetPremiumValuer } from '../../valuation/valuers/net-premium-valuer.js';
import { Valuers } from '../../valuation/valuers/valuers.js';
import type { Sheet } from '../layout/sheet.js';
import { bonusColumn, COVER, coverSheets } from './cover-sheets.js';
import { methodFormulas } from './method-formulas.js';
import { across, figure, type Model, type ReserveModel, rowOf, type Signed } from './model.js';

/** Columns of the Reserve sheet. */
const RESERVE = { premium: 'E', terminal: 'F', money: 'G', netLevel: 'H', bonus: 'I' } as const;

interface NetModel {
  readonly reserves: Sheet;
  readonly benefits: Sheet;
  /** The statuses still alive. */
  readonly living: Signed;
}

function definePremiums(model: Model, method: MethodName, cover: Cover, parts: Signed, benefits: Sheet): void {
  const { basis } = model;
  const atIssue = (column: string): string => across(parts, column + rowOf(0));
  model.front.section('Premiums, per unit sum assured');
  model.define('benefits_at_issue', 'B(0): benefits at issue', atIssue(COVER.benefits));
  model.define('premium_annuity', 'a(0,h): premium annuity', atIssue(COVER.toH));
  model.define('net_premium', 'P = B(0)/a(0,h): net level premium', 'benefits_at_issue/premium_annuity');
  model.define('first_annuity', 'a₁: the first year’s premium annuity', atIssue(COVER.premium));
  const staged = `discount*${atIssue('C')}*${benefits.reference(`C${rowOf(0)}`)}`;
  model.define(
    'first_cost',
    'c: the first year’s cost',
    `${atIssue(COVER.claims)}${cover.term > 1 ? `+${staged}` : ''}`,
  );
  const { allowance, years, statedCosts: stated } = methodFormulas(model, method, cover);
  model.define('acquisition', 'z: acquisition cost', basis.acquisition_rate ?? 0, undefined, stated);
  model.define('upkeep', 'g: yearly upkeep', basis.upkeep_rate ?? 0, undefined, basis.upkeep_rate !== undefined);
  model.define('modified_years', 'k: modification period', years, '0');
  model.define('modified_annuity', 'a(0,k)', atIssue(COVER.toK));
  model.define('allowance', 'L: allowance', allowance);
  model.define(
    'renewal_premium',
    'β: renewal premium',
    `net_premium+(allowance+upkeep*${atIssue(COVER.toN)})/modified_annuity`,
  );
  model.define(
    'first_premium',
    'α: first-year premium',
    stated ? 'renewal_premium' : 'renewal_premium-allowance/first_annuity',
  );
}

/** From the rates to the terminal reserves. `cover` is the policy as issued, and `term` how long it can now last. */
function terminalReserves(model: Model, method: MethodName, cover: Cover, term: number): NetModel {
  const { paidUp, deaths, vestedBonus } = model.found.policy;
  const headings = ['t', 'B(t)', 'a(t,h−t)', 'a(t,k−t)', 'π', 'V(t)', 'Terminal reserve', 'Net level reserve'];
  if (vestedBonus !== 0) headings.push('Paid-up cover of 1');
  const reserves = model.sheet('Reserve', 'The reserve at each anniversary, before floors', headings);
  const { parts, benefits } = coverSheets(model, cover);
  definePremiums(model, method, cover, parts, benefits);
  const living = deaths === 0 ? parts : deaths === ALL_DEAD ? [] : [parts[deaths === 1 ? 1 : 0]];
  reserves.add();
  for (let t = 0; t <= term; t++) {
    const row = rowOf(t);
    const of = (column: string): string => across(living, column + row);
    const firstYear = t === 0 ? `+(renewal_premium-first_premium)*${of(COVER.premium)}` : '';
    const funded = paidUp ? '' : `-net_premium*C${row}-(renewal_premium-net_premium)*D${row}${firstYear}`;
    const terminal = t === term ? cover.benefit.atMaturity : `B${row}+upkeep*${of(COVER.toN)}${funded}`;
    const premium = `IF(A${row}<modified_years,${t === 0 ? 'first_premium' : 'renewal_premium'}-upkeep,net_premium)`;
    const netLevel = t === term ? `F${row}` : `(B${row}${paidUp ? '' : `-net_premium*C${row}`})`;
    const ofBonus = vestedBonus === 0 ? '' : `+vested_bonus*${RESERVE.bonus}${row}`;
    reserves.add(
      { value: t },
      figure(deaths === ALL_DEAD ? benefits.reference(`D${row}`) : of(COVER.benefits)),
      figure(of(COVER.toH)),
      figure(of(COVER.toK)),
      figure(paidUp || t >= Math.min(term, cover.premiumTerm) ? 0 : premium),
      figure(terminal),
      figure(`sum_assured*F${row}${ofBonus}`, model.money),
      figure(`sum_assured*${netLevel}${ofBonus}`, model.money),
      ...(ofBonus ? [figure(t === term ? 1 : of(bonusColumn(model)))] : []),
    );
  }
  return { reserves, benefits, living };
}

/** Where the policy's own cover is not level, its claims cost is not that of the bonus, which is then a figure. */
function bonusCost({ found }: Model, valuer: BonusValuer, claims: string): string {
  if (!valuer.varying) return `+vested_bonus*(1-cover_gone)*${claims}`;
  return `+vested_bonus*${valuer.unexpiredBonusCost(found.policy, found.valuationDate)}`;
}

/** A vested bonus is paid-up cover, so it has no premium to add between the anniversaries. */
function defineBonusReserve(model: Model, reserves: Sheet, t: number): string {
  const [now, next] = [t, t + 1].map((year) => reserves.reference(RESERVE.bonus + rowOf(year)));
  const value = `vested_bonus*((1-year_gone)*${now}+year_gone*${next})`;
  model.define('bonus_reserve', 'For the vested bonus, as paid-up cover', value, model.money);
  return '+bonus_reserve';
}

/** From the anniversaries to the valuation date. The shares are calendar facts, so they are numbers. */
function defineInterimReserve(
  model: Model,
  { reserves, benefits, living }: NetModel,
  valuer: NetPremiumValuer,
): string {
  const { policy, valuationDate } = model.found;
  const { basis } = model;
  const { duration: t, yearGone, unearned, coverGone, annuityPaid } = valuer.progress(policy, valuationDate);
  model.front.section(`At the valuation date (${basis.interim}), ${t} years after issue`);
  if (t >= valuer.years) {
    const own = valuer instanceof BonusValuer ? valuer.own : valuer;
    model.define(
      'unfloored',
      'Held for a life that has outlived its table',
      `sum_assured*${own.reserveAt(policy, valuationDate)}${own === valuer ? '' : '+vested_bonus'}`,
      model.money,
    );
    return 'unfloored';
  }
  const [now, next] = [rowOf(t), rowOf(t + 1)];
  model.define('reserve_last', 'V(t)', reserves.reference(RESERVE.terminal + now));
  model.define('reserve_next', 'V(t+1)', reserves.reference(RESERVE.terminal + next));
  model.define('year_premium', 'π: this year’s valuation premium', reserves.reference(RESERVE.premium + now));
  model.define('year_gone', 'f: share of the year taken as gone', yearGone);
  model.define('unearned_share', 'u/m: share of π paid and unearned', unearned);
  const claims = across(living, COVER.claims + now);
  let uneven = '';
  if (valuer.varying || basis.cost_of_insurance_floor)
    model.define('cover_gone', 'Share of the year’s death cover gone', coverGone);
  if (valuer.varying) {
    const paying = t >= (valuer.varying.pays.annuity?.from ?? t + 1);
    const staged = t + 1 < valuer.years ? `year_gone*${benefits.reference(`C${now}`)}+` : '';
    model.define(
      'uneven_part',
      'For benefits that are uneven within the year',
      `${staged}${claims}*(year_gone-cover_gone)${paying ? `+year_gone-${annuityPaid}` : ''}`,
    );
    uneven = '+uneven_part';
  }
  const factor = `(1-year_gone)*reserve_last+year_gone*reserve_next+unearned_share*year_premium${uneven}`;
  const ofBonus = valuer instanceof BonusValuer ? defineBonusReserve(model, reserves, t) : '';
  model.define('unfloored', 'Reserve before floors', `sum_assured*(${factor})${ofBonus}`, model.money);

  const { decimals } = policy.currency;
  let held = model.floored('unfloored');
  if (basis.cost_of_insurance_floor) {
    model.define(
      'insurance_floor',
      'The unexpired year’s cost of insurance',
      `sum_assured*(1-cover_gone)*${claims}${valuer instanceof BonusValuer ? bonusCost(model, valuer, claims) : ''}`,
      model.money,
    );
    held = `MAX(${held},insurance_floor)`;
  }
  if (!basis.deficiency_reserve || policy.sumAssured === 0) return held;
  const [first, second] = [now, next].map((row) => across(living, COVER.deficiency + row));
  const deficiency = `(1-year_gone)*${first}+year_gone*${second}-unearned_share*MAX(0,year_premium-gross_premium/sum_assured)`;
  const value = `ROUND(sum_assured*MAX(0,${deficiency}),${decimals})`;
  model.define('deficiency', 'Value of the shortfall in the gross premiums', value, model.money);
  return isCorrected(basis.rules, 'deficiency_with_floor') ? `MAX(${held},unfloored+deficiency)` : `${held}+deficiency`;
}

export function netPremiumModel(model: Model, valuer: NetPremiumValuer): ReserveModel {
  const { policy, assumptions, valuationDate } = model.found;
  if (valuer instanceof BonusValuer) model.amount('vested_bonus', 'Vested bonus', policy.vestedBonus);
  model.defineInterest();
  model.define('discount', 'v = 1/(1+i)', '1/(1+interest)');
  model.define('force', 'δ = ln(1+i)', 'LN(1+interest)');
  // The premiums were set when every life was alive.
  const issued = Object.assign(policy.copy(), { deaths: 0 });
  const { contract } = new Valuers(assumptions.tables, valuationDate).of(issued) as NetPremiumValuer;
  const net = terminalReserves(model, model.basis.method as MethodName, contract.cover, valuer.years);
  const { money: own, netLevel } = RESERVE;
  return {
    held: defineInterimReserve(model, net, valuer),
    chart: { title: 'Terminal reserve by policy year', sheet: net.reserves, own, netLevel },
  };
}
