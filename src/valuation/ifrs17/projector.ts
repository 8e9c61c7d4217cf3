import { PolicyFlows } from '../../actuarial/ifrs17/flows/policy-flows.js';
import { addCededFlows, addProjectedFlows } from '../../actuarial/ifrs17/flows/projected-flows.js';
import { addShortTermFlows } from '../../actuarial/ifrs17/flows/short-term-flows.js';
import { type DatedCurve, type Rates, ratesOf } from '../../actuarial/ifrs17/rates.js';
import { anniversary } from '../../actuarial/projection/moment.js';
import { type Assumptions, type Basis, named } from '../../basis/assumptions.js';
import { type CivilDate, completedMonths, monthIndex } from '../../calendar/dates.js';
import type { Minor } from '../../money/minor-units.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';
import { expensesFit } from '../../portfolio/read-amounts.js';
import { overduePremium } from '../held-reserve.js';
import { type GrossPremiumValuer, heldAfterEnd } from '../valuers/gross-premium-valuer.js';
import type { Valuer } from '../valuers/valuer.js';
import type { Valuers } from '../valuers/valuers.js';
import type { ProductPlan } from './plan.js';

/** A curve, and the monthly growth of a unit fund at its forward rates. */
export class ForwardCurve {
  readonly g: Rates;
  private readonly byDay = new Map<number, number[]>();

  constructor(readonly dated: DatedCurve) {
    this.g = ratesOf(dated);
  }

  /** By policy month, for a policy whose months begin on this `day`. */
  growth(issued: number, day: number): (month: number) => number {
    const known = this.byDay.get(day) ?? [];
    this.byDay.set(day, known);
    return (month) => {
      // Before its own date, a curve has one rate.
      const at = Math.max(0, issued + month - this.dated.month + 2);
      while (known.length <= at) {
        const time = this.dated.month - 2 + known.length + day;
        known.push(Math.exp(this.g(time + 1) - this.g(time)));
      }
      return known[at];
    };
  }
}

/** A policy, and what its flows are worked out from. Short cover has no valuer. */
export interface Contract {
  readonly policy: Policy;
  readonly product: ProductPlan;
  readonly valuer: GrossPremiumValuer | undefined;
  /** The closing curve, then that of each month's tranche. */
  readonly curves: readonly ForwardCurve[];
}

const NO_GROWTH = (): number => 1;

/** Works out one policy's flows at a time, and its treaty's, on the best estimate. */
export class Projector {
  readonly own = new PolicyFlows();
  readonly ceded = new PolicyFlows();
  /** The premiums within `own` that are due and unpaid. */
  overdue: Minor = 0;
  private readonly bases = new Map<string, Basis>();

  constructor(
    private readonly assumptions: Assumptions,
    private readonly valuers: Valuers,
    private readonly date: CivilDate,
  ) {
    valuers.projection.keepsDeaths = true;
  }

  /** Its valuer on the IFRS 17 basis, or why there is none. `statutory` is the one on its own basis. */
  valuerOf(policy: Policy, statutory: Valuer, { basis: name }: ProductPlan): GrossPremiumValuer | string {
    if (name === undefined || name === policy.productBasis.basis.name)
      return (statutory.bestEstimate ?? statutory) as GrossPremiumValuer;
    const basis = this.bases.get(name) ?? { ...named(this.assumptions.bases, name), margins: undefined };
    this.bases.set(name, basis);
    if (policy.grossPremium === undefined && !policy.paidUp) return `Basis ${name} needs each policy's gross_premium`;
    if (!expensesFit(basis, policy.currency))
      return `The expenses of basis ${name} are not in ${policy.currency.code}; give them by currency, or name another ifrs17_basis for the product`;
    const valuer = this.valuers.of(policy, basis);
    return valuer instanceof Rejection
      ? `Basis ${name} cannot value a policy. ${valuer.reason.replace(/\.$/, '')}`
      : (valuer as GrossPremiumValuer);
  }

  /** The contract as it was sold, if its premiums have since stopped or been waived. Undefined if that cannot be told. */
  asSold(contract: Contract): Contract | undefined {
    const { policy: stated, valuer: own } = contract;
    if (!stated.paidUp) return contract;
    if (!stated.grossPremium) return undefined;
    const policy = Object.assign(stated.copy(), { paidUp: false, waived: false, premiumsPaid: undefined });
    const valuer = own && this.valuers.of(policy);
    const best = valuer instanceof Rejection ? '' : valuer && this.valuerOf(policy, valuer, contract.product);
    return typeof best === 'string' ? undefined : { ...contract, policy, valuer: best };
  }

  /** From the valuation date, or else from just before the start of the term that begins `term` months after issue. */
  project({ policy, product, valuer }: Contract, term: number, curve: ForwardCurve, fromIssue: boolean): void {
    this.overdue = 0;
    if (valuer) this.projectCover(policy, valuer, curve, fromIssue);
    else this.projectTerm(policy, product, term, fromIssue);
  }

  /** How many of a policy's overdue instalments are for terms that have ended. */
  earlierArrears({ issueDate, overdueInstalments, frequency, months }: Policy, term: number): number {
    if (term === 0 || overdueInstalments === 0) return 0;
    const step = frequency === 0 ? months : 12 / frequency;
    return Math.max(0, overdueInstalments - 1 - Math.floor((completedMonths(issueDate, this.date) - term) / step));
  }

  /** Those instalments alone, as the flows of the term before. */
  projectArrears(policy: Policy, term: number): void {
    const start = monthIndex(policy.issueDate) + term - policy.months;
    this.own.clear(start, 0.5, monthIndex(this.date) + 1 - start);
    this.addOverdue(policy, this.earlierArrears(policy, term));
  }

  private addOverdue({ grossPremium, frequency }: Policy, overdueInstalments: number): void {
    if (overdueInstalments === 0) return;
    this.overdue = overduePremium({ overdueInstalments, grossPremium, frequency });
    this.own.lines.premium.addOnDay(this.own.first, Number(this.overdue));
  }

  /** A fund grows along `curve`. */
  private projectCover(stated: Policy, valuer: GrossPremiumValuer, curve: ForwardCurve, fromIssue: boolean): void {
    const { own, ceded } = this;
    const hasFund = valuer.contract.rates.fund !== undefined;
    const policy = fromIssue && hasFund ? Object.assign(stated.copy(), { fundValue: 0, statedAt: 0 }) : stated;
    const today = valuer.today(policy);
    const issued = monthIndex(policy.issueDate);
    const day = 1 - today.gone;
    const from = fromIssue ? anniversary(0) : today;
    own.clear(issued, day, fromIssue ? 0 : today.month + 1);
    ceded.clear(issued, day, own.first);

    const growth = hasFund ? curve.growth(issued, day) : NO_GROWTH;
    // On the policy's own basis, its reserve has just been projected, and IFRS 17 takes those very months.
    const { latest, settings } = valuer.contract.basis;
    const isFresh = !fromIssue && !hasFund && settings.name === policy.productBasis.basis.name;
    const reserve = isFresh && latest?.statuses === valuer.statuses ? latest : valuer.reserveOf(policy, growth);
    const { treaty, annuity } = reserve.policy;
    if (!valuer.covers(policy, from)) {
      own.lines.claims.addOnDay(own.first, heldAfterEnd(policy, reserve.policy));
      own.lines.investment.addOnDay(own.first, Number(policy.fundValue));
      return;
    }
    const rules = { growth, repaysSurvivors: !annuity && policy.productBasis.product.benefit !== 'pure_endowment' };
    for (const status of reserve.statuses) {
      const future = fromIssue ? reserve.projected(status, from) : reserve.future(status);
      addProjectedFlows(own, future, status.sign, rules);
      if (treaty) addCededFlows(ceded, future, status.sign, treaty);
    }
    // An unpaid premium of a unit-linked policy would buy units, so it is no gain.
    if (!fromIssue && !hasFund) this.addOverdue(policy, policy.overdueInstalments);
  }

  private projectTerm(policy: Policy, { ratios }: ProductPlan, renewedAfter: number, fromIssue: boolean): void {
    const { issueDate, months, frequency, premiumMonths, productBasis } = policy;
    const start = monthIndex(issueDate) + renewedAfter;
    const own = this.own.clear(start, 0.5, fromIssue ? 0 : monthIndex(this.date) + 1 - start);
    this.ceded.clear(start, 0.5, own.first);
    const step = frequency === 0 ? months : 12 / frequency;
    addShortTermFlows(own, {
      issueDate,
      renewedAfter,
      months,
      instalment: Number(policy.grossPremium) / (frequency || 1),
      instalments: Math.ceil(((productBasis.product.renewable ? 0 : premiumMonths) || months) / step),
      step,
      pays: !policy.paidUp,
      claimsRatio: ratios?.claimsRatio ?? 0,
      expenseRatio: ratios?.expenseRatio ?? 0,
    });
    if (!fromIssue) this.addOverdue(policy, policy.overdueInstalments - this.earlierArrears(policy, renewedAfter));
  }
}
