import type { Contract } from '../../actuarial/contract.js';
import { chanceOfDeath, type ExpectedExits } from '../../actuarial/expected-exits.js';
import { monthsWithin, shareDue } from '../../actuarial/instalments.js';
import { INTERIM_RULES, type InterimName, type InterimRule } from '../../actuarial/interim.js';
import { NO_LIFE } from '../../actuarial/present-values.js';
import { isGuaranteed } from '../../actuarial/products/product.js';
import type { RollForward } from '../../actuarial/roll-forward.js';
import { tabularYear } from '../../actuarial/tabular-year.js';
import { VaryingCover } from '../../actuarial/varying-cover.js';
import { addMonths, type CivilDate, completedMonths } from '../../calendar/dates.js';
import { positionAt } from '../../calendar/policy-time.js';
import type { Amount } from '../../money/minor-units.js';
import { ALL_DEAD, type Policy } from '../../portfolio/policy.js';
import { type AnniversaryFigures, Figures, NO_NOTICES, type Valuer } from './valuer.js';
import { progressAt, type YearProgress } from './year-progress.js';

const scratch = new Figures();

/** Terminal reserves from the contract, and the basis's interim rule between them. Per unit sum assured. */
export class NetPremiumValuer implements Valuer {
  readonly approach = 'net_premium';
  readonly years: number;
  survivorYears: number | undefined = undefined;
  notices = NO_NOTICES;
  private readonly rule: InterimRule;
  readonly varying: VaryingCover | undefined;
  private byStatus?: { sign: number; survival: readonly number[]; valuer: NetPremiumValuer }[];
  private afterDeath?: NetPremiumValuer;

  constructor(
    readonly contract: Contract,
    private readonly interim: InterimName,
  ) {
    this.years = contract.cover.term;
    this.rule = INTERIM_RULES[interim];
    this.varying = contract.cover instanceof VaryingCover ? contract.cover : undefined;
  }

  unitOf(policy: Policy): Amount {
    return policy.sumAssured;
  }

  progress(policy: Policy, date: CivilDate, interim = this.interim): YearProgress {
    return progressAt(this.contract.cover, interim, policy.issueDate, date);
  }

  value(policy: Policy, date: CivilDate, figures: Figures): void {
    const { contract, varying } = this;
    const at = varying ? this.progress(policy, date) : positionAt(policy.issueDate, date, policy.frequency || 1);
    const t = at.duration;
    const premium = contract.valuationPremium(t);
    const current = contract.terminalReserve(t);
    const next = contract.terminalReserve(t + 1);
    figures.duration = t;
    figures.netPremium = contract.netPremium;
    figures.valuationPremium = premium;
    figures.terminalReserve = current;
    figures.nextTerminalReserve = next;
    // A life that has outlived its table is still owed the sum assured, exactly.
    if (t >= contract.cover.term)
      figures.unflooredReserve =
        varying?.pays.annuity && policy.months === 0 && policy.deaths !== ALL_DEAD ? 1 : current;
    else if (!varying) figures.unflooredReserve = this.rule(current, next, premium, at);
    else {
      const { yearGone, coverGone, annuityPaid } = at as YearProgress;
      const annuityAccrued = t >= (varying.pays.annuity?.from ?? t + 1) ? yearGone : 0;
      const uneven = varying.claims(t) * (yearGone - coverGone) + annuityAccrued - annuityPaid;
      figures.unflooredReserve = this.rule(current, next + varying.staged(t), premium, at) + uneven;
    }
  }

  reserveAt(policy: Policy, date: CivilDate): number {
    this.value(policy, date, scratch);
    return scratch.unflooredReserve;
  }

  atAnniversary(_: Policy, t: number): AnniversaryFigures {
    return { terminalReserve: this.contract.terminalReserve(t), valuationPremium: this.contract.valuationPremium(t) };
  }

  roll(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): void {
    this.rollUntil(policy, from, this.progress(policy, to), roll);
  }

  rollToUnpaid(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): number {
    const month = completedMonths(policy.issueDate, to);
    const m = policy.frequency || 1;
    const due = addMonths(policy.issueDate, month) === to && (month * m) % 12 === 0;
    if (due && month % 12 === 0) {
      this.rollUntil(policy, from, this.progress(policy, to, 'terminal'), roll);
      return this.contract.terminalReserve(month / 12);
    }
    this.roll(policy, from, to, roll);
    // Only an interpolated reserve takes in each instalment on its own day.
    const credited = due && this.interim === 'interpolated' && month < (this.varying?.premiumMonths ?? month + 1);
    const unpaid = credited ? this.contract.valuationPremium(Math.floor(month / 12)) / m : 0;
    roll.premiums -= unpaid;
    return this.reserveAt(policy, to) - unpaid;
  }

  private rollUntil(policy: Policy, from: CivilDate | undefined, end: YearProgress, roll: RollForward): void {
    const { contract, varying } = this;
    const start = from === undefined ? undefined : this.progress(policy, from);
    if (!start) {
      // Issue charges the acquisition cost, or brings a paid-up policy its whole reserve.
      const atIssue = contract.terminalReserve(0);
      roll[atIssue < 0 ? 'expenses' : 'premiums'] += atIssue;
    }
    for (let t = start?.duration ?? 0; t <= end.duration && t < contract.cover.term; t++) {
      const [since, until] = [t === start?.duration ? start : undefined, t === end.duration ? end : undefined];
      const { interest, cost, upkeep } = tabularYear(contract, t);
      const share = (until?.yearGone ?? 1) - (since?.yearGone ?? 0);
      const inYear = varying ? shareDue(policy.frequency || 1, 11, monthsWithin(varying.premiumMonths, t)) : 1;
      roll.premiums += contract.valuationPremium(t) * ((until?.premiumsPaid ?? inYear) - (since?.premiumsPaid ?? 0));
      roll.interest += share * interest;
      roll.cost -= share * cost;
      roll.expenses -= share * upkeep;
      if (!varying) continue;
      roll.cost -= varying.claims(t) * ((until?.coverGone ?? 1) - (since?.coverGone ?? 0) - share);
      if (t >= (varying.pays.annuity?.from ?? t + 1))
        roll.payments -= (until?.annuityPaid ?? 1) - (since?.annuityPaid ?? 0);
      if (!until) roll.payments -= varying.staged(t);
    }
  }

  /** Each status's reserve times its chance of lasting, with deaths uniform; and what is certain after death. */
  runOff(policy: Policy, date: CivilDate, addYear: (years: number, reserve: number) => void): void {
    const { contract, varying } = this;
    const parts = this.statusValuers();
    const { duration, yearGone } = positionAt(policy.issueDate, date, 1);
    const left = (varying?.months ?? 12 * contract.cover.term) - completedMonths(policy.issueDate, date);
    const qOf = (survival: readonly number[], t: number): number => 1 - (survival[t] ?? 0);
    const atStart = parts.map(({ survival }) => 1 / (1 - yearGone * qOf(survival, duration)));
    const annuity = varying?.pays.annuity;
    let vested = 1;
    for (let years = 1; 12 * years < left; years++) {
      const [t, then] = [duration + years, addMonths(date, 12 * years)];
      let [reserve, alive, aliveAtStart] = [0, 0, 0];
      for (let index = 0; index < parts.length; index++) {
        const { sign, survival, valuer } = parts[index];
        atStart[index] *= survival[t - 1] ?? 0;
        const chance = sign * atStart[index] * (1 - yearGone * qOf(survival, t));
        if (chance !== 0) reserve += chance * valuer.reserveAt(policy, then);
        alive += chance;
        aliveAtStart += sign * atStart[index];
      }
      if (t === annuity?.from) vested = aliveAtStart;
      if (annuity && isGuaranteed(annuity, t)) {
        this.afterDeath ??= new NetPremiumValuer(contract.continuedBy(NO_LIFE, annuity.certainUntil), this.interim);
        reserve += (vested - alive) * this.afterDeath.reserveAt(policy, then);
      }
      addYear(years, reserve);
    }
  }

  expectExits(policy: Policy, from: CivilDate | undefined, to: CivilDate, exits: ExpectedExits): void {
    const [start, end] = [from ?? policy.issueDate, to].map((date) => positionAt(policy.issueDate, date, 1));
    let allDie = 1;
    for (const { sign, survival } of this.statusValuers()) if (sign > 0) allDie *= chanceOfDeath(survival, start, end);
    exits.deaths += allDie;
  }

  private statusValuers(): NonNullable<NetPremiumValuer['byStatus']> {
    this.byStatus ??= this.contract.parts.map(({ sign, contract }) => ({
      sign,
      survival: contract.cover.values.parts[0].columns.status.survival,
      valuer: contract === this.contract ? this : new NetPremiumValuer(contract, this.interim),
    }));
    return this.byStatus;
  }
}
