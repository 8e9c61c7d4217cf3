import type { ProfitabilityClass } from '../../actuarial/ifrs17/vector.js';
import { type CivilDate, dayNumber, fromDayNumber, monthIndex } from '../../calendar/dates.js';
import { ANY_CURRENCY, groupName } from '../../configuration/ifrs17-groups.js';
import { type Minor, rounded } from '../../money/minor-units.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';
import type { PolicyReader } from '../../portfolio/policy-reader.js';
import type { Plan } from '../chunk-valuer.js';
import type { Valuer } from '../valuers/valuer.js';
import type { Valuers } from '../valuers/valuers.js';
import { GroupFlows } from './group-flows.js';
import type { Remembered } from './known-classes.js';
import type { MonthlySums } from './monthly-sums.js';
import type { Ifrs17Plan } from './plan.js';
import { type Contract, ForwardCurve, Projector } from './projector.js';
import { type Outcomes, Recognition, startOf } from './recognition.js';

interface Group {
  readonly name: string;
  readonly sums: MonthlySums;
  readonly totals: ReturnType<GroupFlows['totals']['line']>;
}

/** Puts each policy of a chunk in its group, and adds its flows to the group's. */
export class GroupRows implements Outcomes {
  private readonly plan: Ifrs17Plan;
  private readonly date: CivilDate;
  private readonly currency: string | undefined;
  private readonly anyRenews: boolean;
  private readonly recognition: Recognition;
  private readonly projector: Projector;
  private readonly curves: Record<string, ForwardCurve[]> = {};
  private reader!: PolicyReader;
  private flows = new GroupFlows();
  private groups = new Map<string, Map<number, Group>>();

  constructor(
    { ifrs17, assumptions, valuationDate }: Plan,
    private readonly valuers: Valuers,
  ) {
    this.plan = ifrs17 as Ifrs17Plan;
    this.date = valuationDate;
    this.currency = assumptions.currency;
    this.anyRenews = assumptions.products.some(({ renewable }) => renewable);
    this.projector = new Projector(assumptions, valuers, valuationDate);
    this.recognition = new Recognition(this.plan, this.projector, this);
    const first = monthIndex(this.plan.openedAt) + 1;
    for (const [currency, { closing, tranches }] of Object.entries(this.plan.curves)) {
      const dated = tranches.map((curve, at) => ({ month: first + at, curve }));
      this.curves[currency] = [{ month: monthIndex(valuationDate) + 1, curve: closing }, ...dated].map(
        (own) => new ForwardCurve(own),
      );
    }
  }

  start(reader: PolicyReader): this {
    this.reader = reader;
    this.flows = new GroupFlows(this.flows);
    this.groups = new Map();
    this.recognition.entries = [];
    return this;
  }

  finish(): Buffer {
    this.flows.classes.push(Int32Array.from(this.recognition.entries));
    return this.flows.toBytes();
  }

  /** Returns the name of the policy's group, or nothing if it has a fault. Its fingerprint is at `at`. */
  add(policy: Policy, statutory: Valuer, reserve: Minor, fingerprints: Int32Array, at: number): string {
    const contract = this.contractOf(policy, statutory);
    if (typeof contract === 'string') this.fault(contract);
    if (typeof contract !== 'object') return '';
    const term = policy.renewedAfter(this.date);
    const own = this.recognise(contract, term, fingerprints, at);
    if (!own) return '';
    const { product } = contract;
    const { projector } = this;
    projector.project(contract, term, contract.curves[0], false);
    const { own: flows, ceded } = projector;
    const group = this.groupOf(product.portfolio, policy, flows.issued, own.class);
    group.sums.add(flows);
    group.totals.policies.add(1);
    group.totals.reserve.add(reserve);
    group.totals.fund.add(rounded(policy.fundValue));
    group.totals.overdue.add(projector.overdue);
    if (product.held && !ceded.isEmpty) this.groupOf(product.held, policy, flows.issued, own.class).sums.add(ceded);
    if (projector.earlierArrears(policy, term) > 0) {
      projector.projectArrears(policy, term);
      this.groupOf(product.portfolio, policy, flows.issued, own.earlier).sums.add(flows);
    }
    if (policy.cededShare > 0)
      this.doubt('A ceded_share is not measured as reinsurance held, so the figures are gross of it');
    return group.name;
  }

  /** A contract or term that began and left within the period was still recognised. `left` is 0 if it is not known. */
  addLeaver(left: CivilDate, fingerprints: Int32Array, at: number): void {
    const { reader, plan } = this;
    const issued = reader.issueDate();
    if (Math.max(issued, this.anyRenews ? left : 0) <= plan.openedAt || issued > this.date) return;
    const policy = reader.leaver();
    const valuer = policy instanceof Rejection ? policy : this.valuers.borrow(policy);
    const contract = valuer instanceof Rejection ? '' : this.contractOf(policy as Policy, valuer);
    if (typeof contract === 'object') {
      const lastDay = left > issued ? Math.min(fromDayNumber(dayNumber(left) - 1), this.date) : issued;
      const term = contract.policy.renewedAfter(lastDay);
      if (startOf(contract, term) > plan.openedAt) this.recognise(contract, term, fingerprints, at);
    } else if (contract !== undefined && issued > plan.openedAt)
      this.doubt(
        'A policy that was issued and left within the period cannot be projected, so it is not among the new contracts',
      );
  }

  addNew({ policy, product }: Contract, own: ProfitabilityClass): void {
    for (const [portfolio, flows] of [
      [product.portfolio, this.projector.own],
      [product.held, this.projector.ceded],
    ] as const) {
      if (!portfolio || flows.isEmpty) continue;
      this.flows.sumsOf(this.groupOf(portfolio, policy, flows.issued, own).name, true, flows.issued).add(flows);
    }
  }

  fault(sentence: string): undefined {
    this.flows.faults.note('sentence', sentence, this.reader.row.line, this.reader.fields.policy_id);
  }

  doubt(sentence: string): void {
    this.flows.doubts.note('sentence', sentence, this.reader.row.line, this.reader.fields.policy_id);
  }

  private recognise(contract: Contract, term: number, fingerprints: Int32Array, at: number): Remembered | undefined {
    return this.recognition.recognise(contract, term, this.reader.fields.profitability.read(), fingerprints, at);
  }

  /** A text says why it cannot be projected. A product that is outside IFRS 17 has none. */
  private contractOf(policy: Policy, statutory: Valuer): Contract | string | undefined {
    const { name } = policy.productBasis.product;
    const product = this.plan.products[name];
    const curves = this.curves[policy.currency.code] ?? this.curves[ANY_CURRENCY];
    if (!product) return `${name} is in no portfolio; add it to one, or list it under ifrs17.outside`;
    if (!product.portfolio) return undefined;
    if (!curves) return `There is no curve for ${policy.currency.code}; name one under ifrs17.curve`;
    if (product.ratios) {
      if (policy.months === 0 || policy.grossPremium === undefined)
        return `Premium allocation needs the term and the premium of each policy of ${name}`;
      if (policy.months > 12)
        this.doubt(
          `${name} has cover of over a year; show that premium allocation is a fair approximation (53), since it earns no interest here`,
        );
      return { policy, product, curves, valuer: undefined };
    }
    const valuer = this.projector.valuerOf(policy, statutory, product);
    return typeof valuer === 'string' ? valuer : { policy, product, curves, valuer };
  }

  private groupOf(portfolio: string, { currency }: Policy, issued: number, own: ProfitabilityClass): Group {
    const cohort = Math.floor(issued / 12);
    const groups = this.groups.get(portfolio) ?? new Map<number, Group>();
    const key = (currency.number * 10_000 + cohort) * 3 + (own === 'onerous' ? 0 : own === 'resilient' ? 1 : 2);
    let group = groups.get(key);
    if (!group) {
      const name = groupName({ portfolio, cohort, class: own, currency: currency.code }, this.currency);
      const sums = this.flows.sumsOf(name, false, monthIndex(this.date) + 1);
      group = { name, sums, totals: this.flows.totals.line({ group: name }) };
      this.groups.set(portfolio, groups.set(key, group));
    }
    return group;
  }
}
