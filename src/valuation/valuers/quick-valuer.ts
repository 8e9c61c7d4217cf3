import { BENEFITS, type Benefit } from '../../actuarial/benefits.js';
import { chanceOfDeath, type ExpectedExits } from '../../actuarial/expected-exits.js';
import { instalmentValue, shareDue } from '../../actuarial/instalments.js';
import { INTERIM_RULES } from '../../actuarial/interim.js';
import { type Commutation, NO_LIFE } from '../../actuarial/present-values.js';
import type { YearlyFlows } from '../../actuarial/projection/yearly-flows.js';
import type { RollForward } from '../../actuarial/roll-forward.js';
import type { Basis } from '../../basis/assumptions.js';
import type { CivilDate } from '../../calendar/dates.js';
import { LaterPositions, positionsOn } from '../../calendar/positions.js';
import type { Amount } from '../../money/minor-units.js';
import type { Policy } from '../../portfolio/policy.js';
import { ContractTable } from './contract-table.js';
import { type AddYear, type AnniversaryFigures, Figures, NO_NOTICES, type Valuer } from './valuer.js';

const scratch = new Figures();
const { interpolated } = INTERIM_RULES;

/**
 * NetPremiumValuer for the commonest case, a level benefit on one status with interpolated reserves, read from a row
 * of a ContractTable. It is moved from row to row. A property test holds its figures to the plain valuer's, bit for bit.
 */
export class QuickValuer implements Valuer {
  readonly table = new ContractTable();
  years = 0;
  notices = NO_NOTICES;
  private premiumTerm = 0;
  private modified = 0;
  private premiums = 0;
  private paidUp = false;
  private benefit: Benefit = BENEFITS.term;
  private columns: Commutation = NO_LIFE;
  private readonly acquisition: number;
  private readonly upkeep: number;
  /** By premiums a year: the value of a year's instalments if nobody dies. */
  private readonly certain: number[];
  private readonly later: LaterPositions;

  /** `plain` gives the full valuer, for what has no quick form. */
  constructor(
    private readonly basis: Basis,
    private readonly dates: readonly CivilDate[],
    private readonly plain: (policy: Policy) => Valuer,
  ) {
    this.later = new LaterPositions(dates[0]);
    this.acquisition = basis.acquisition_rate ?? 0;
    this.upkeep = basis.upkeep_rate ?? 0;
    this.certain = Array.from({ length: 13 }, (_, m) => instalmentValue(1 / (1 + basis.interest), 0, m || 1));
  }

  moveTo(row: number, benefit: Benefit, paidUp: boolean): this {
    const { table } = this;
    const terms = table.termsOf(row);
    this.years = terms & 255;
    this.premiumTerm = (terms >> 8) & 255;
    this.modified = (terms >> 16) & 255;
    this.premiums = table.premiumsOf(row);
    this.columns = table.columnsOf(row);
    this.notices = table.noticesOf(row);
    this.benefit = benefit;
    this.paidUp = paidUp;
    return this;
  }

  unitOf(policy: Policy): Amount {
    return policy.sumAssured;
  }

  value(policy: Policy, date: CivilDate, figures: Figures): void {
    const { duration: t, yearGone, unearned } = positionsOn(date).at(policy.issueDate, policy.frequency || 1);
    const premium = this.premiumIn(t);
    const current = this.terminal(t);
    const next = this.terminal(t + 1);
    figures.duration = t;
    figures.netPremium = this.paidUp ? 0 : this.table.floats[this.premiums];
    figures.valuationPremium = premium;
    figures.terminalReserve = current;
    figures.nextTerminalReserve = next;
    figures.unflooredReserve =
      t >= this.years ? current : (1 - yearGone) * current + yearGone * next + unearned * premium;
  }

  reserveAt(policy: Policy, date: CivilDate): number {
    if (date !== this.dates[0] && date !== this.dates[1]) return this.plain(policy).reserveAt(policy, date);
    this.value(policy, date, scratch);
    return scratch.unflooredReserve;
  }

  atAnniversary(_: Policy, t: number): AnniversaryFigures {
    return { terminalReserve: this.terminal(t), valuationPremium: this.premiumIn(t) };
  }

  roll(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): void {
    if (to !== this.dates[0] || from === undefined || from !== this.dates[1] || this.upkeep !== 0) {
      this.plain(policy).roll(policy, from, to, roll);
      return;
    }
    const m = policy.frequency || 1;
    const start = positionsOn(from).at(policy.issueDate, m);
    const end = positionsOn(to).at(policy.issueDate, m);
    const { columns } = this;
    const growth = 1 + this.basis.interest;
    for (let t = start.duration; t <= end.duration && t < this.years; t++) {
      const premium = this.premiumIn(t);
      const share = (t === end.duration ? end.yearGone : 1) - (t === start.duration ? start.yearGone : 0);
      const paid =
        (t === end.duration ? shareDue(m, end.monthsGone) : 1) -
        (t === start.duration ? shareDue(m, start.monthsGone) : 0);
      const spent =
        this.benefit.onDeath * columns.insurance(t, 1) + premium * (this.certain[m] - columns.annuityDue(t, 1));
      roll.premiums += premium * paid;
      roll.interest += share * ((growth - 1) * this.terminal(t) + premium * (this.certain[m] * growth - 1));
      roll.cost -= share * (growth * spent - (1 - columns.status.survival[t]) * this.terminal(t + 1));
    }
  }

  rollToUnpaid(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): number {
    return this.plain(policy).rollToUnpaid(policy, from, to, roll);
  }

  expectExits(policy: Policy, from: CivilDate | undefined, to: CivilDate, exits: ExpectedExits): void {
    if (to !== this.dates[0] || from === undefined || from !== this.dates[1]) {
      this.plain(policy).expectExits(policy, from, to, exits);
      return;
    }
    const { issueDate, frequency } = policy;
    const [start, end] = [
      positionsOn(from).at(issueDate, frequency || 1),
      positionsOn(to).at(issueDate, frequency || 1),
    ];
    exits.deaths += chanceOfDeath(this.columns.status.survival, start, end);
  }

  runOff(policy: Policy, date: CivilDate, addYear: AddYear, flows: YearlyFlows): void {
    if (date !== this.dates[0]) {
      this.plain(policy).runOff(policy, date, addYear, flows);
      return;
    }
    const { issueDate, frequency } = policy;
    const { survival } = this.columns.status;
    const { duration, yearGone } = positionsOn(date).at(issueDate, 1);
    let atStart = 1 / (1 - yearGone * (1 - (survival[duration] ?? 0)));
    for (let t = duration + 1; t < this.years; t++) {
      atStart *= survival[t - 1] ?? 0;
      const chance = atStart * (1 - yearGone * (1 - (survival[t] ?? 0)));
      const then = this.later.at(issueDate, frequency || 1, t - duration);
      const reserve = interpolated(
        this.terminal(then.duration),
        this.terminal(then.duration + 1),
        this.premiumIn(then.duration),
        then,
      );
      addYear(t - duration, chance === 0 ? 0 : chance * reserve);
    }
  }

  private premiumIn(t: number): number {
    if (this.paidUp || t >= this.premiumTerm) return 0;
    const { floats } = this.table;
    return t >= this.modified ? floats[this.premiums] : floats[this.premiums + (t === 0 ? 1 : 2)] - this.upkeep;
  }

  private terminal(t: number): number {
    const { years: n, benefit } = this;
    if (t >= n) return benefit.atMaturity;
    if (t === 0 && !this.paidUp) return -this.acquisition;
    const { D, N, M } = this.columns;
    const alive = D[t];
    let reserve = benefit.onDeath * ((M[t] - M[n]) / alive) + benefit.atMaturity * (D[n] / alive);
    if (this.upkeep !== 0) reserve += this.upkeep * ((N[t] - N[n]) / alive);
    if (this.paidUp || t >= this.premiumTerm) return reserve;
    const { floats } = this.table;
    const level = floats[this.premiums];
    const repayment = floats[this.premiums + 2] - level;
    reserve -= level * ((N[t] - N[this.premiumTerm]) / alive);
    return repayment === 0 || t >= this.modified ? reserve : reserve - repayment * ((N[t] - N[this.modified]) / alive);
  }
}
