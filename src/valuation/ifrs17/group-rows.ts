import { valuesAt } from '../../actuarial/ifrs17/rates.js';
import { classOf, type ProfitabilityClass, withRisk } from '../../actuarial/ifrs17/vector.js';
import { addMonths, type CivilDate, monthIndex, toIso } from '../../calendar/dates.js';
import { ANY_CURRENCY, groupName } from '../../configuration/ifrs17-groups.js';
import { isNil, squashed } from '../../files/forms/form.js';
import { type Minor, rounded } from '../../money/minor-units.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';
import type { PolicyReader } from '../../portfolio/policy-reader.js';
import type { Plan } from '../chunk-valuer.js';
import type { GrossPremiumValuer } from '../valuers/gross-premium-valuer.js';
import type { Valuer } from '../valuers/valuer.js';
import type { Valuers } from '../valuers/valuers.js';
import { GroupFlows } from './group-flows.js';
import { classEntry, KnownClasses } from './known-classes.js';
import { MonthlySums } from './monthly-sums.js';
import type { Ifrs17Plan, ProductPlan } from './plan.js';
import { ForwardCurve, Projector } from './projector.js';

const CLASS_WORDS: Record<string, ProfitabilityClass> = {
  onerous: 'onerous',
  merugi: 'onerous',
  resilient: 'resilient',
  remaining: 'remaining',
  lainnya: 'remaining',
};

/** A policy, and what its flows are worked out from. Short cover has no valuer. */
interface Contract {
  readonly policy: Policy;
  readonly product: ProductPlan;
  readonly valuer: GrossPremiumValuer | undefined;
  /** The closing curve, then that of each month's tranche. */
  readonly curves: readonly ForwardCurve[];
}

interface Group {
  readonly name: string;
  readonly sums: MonthlySums;
  readonly totals: ReturnType<GroupFlows['totals']['line']>;
}

/** Puts each policy of a chunk in its group, and adds its flows to the group's. */
export class GroupRows {
  private readonly plan: Ifrs17Plan;
  private readonly date: CivilDate;
  private readonly currency: string | undefined;
  private readonly known: KnownClasses;
  private readonly projector: Projector;
  private readonly curves: Record<string, ForwardCurve[]> = {};
  private reader!: PolicyReader;
  private flows = new GroupFlows();
  private groups = new Map<string, Map<number, Group>>();
  private entries: number[] = [];

  constructor(
    { ifrs17, assumptions, valuationDate }: Plan,
    private readonly valuers: Valuers,
  ) {
    this.plan = ifrs17 as Ifrs17Plan;
    this.date = valuationDate;
    this.currency = assumptions.currency;
    this.known = new KnownClasses(Buffer.from(this.plan.classes, 'base64'));
    this.projector = new Projector(assumptions, valuers, valuationDate);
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
    this.entries = [];
    return this;
  }

  finish(): Buffer {
    this.flows.classes.push(Int32Array.from(this.entries));
    return this.flows.toBytes();
  }

  /** Returns the name of the policy's group, or nothing if it has a fault. Its fingerprint is at `at`. */
  add(policy: Policy, statutory: Valuer, reserve: Minor, fingerprints: Int32Array, at: number): string {
    const contract = this.contractOf(policy, statutory);
    if (typeof contract !== 'object') return contract ? this.fault(contract) : '';
    const own = this.recognise(contract, policy.renewedAfter(this.date), fingerprints, at);
    if (!own) return '';
    const { product } = contract;
    this.project(contract, policy.renewedAfter(this.date), contract.curves[0], false);
    const { own: flows, ceded } = this.projector;
    const group = this.groupOf(product.portfolio, policy, flows.issued, own);
    group.sums.add(flows);
    group.totals.policies.add(1);
    group.totals.reserve.add(reserve);
    group.totals.fund.add(rounded(policy.fundValue));
    if (product.held && !ceded.isEmpty) this.groupOf(product.held, policy, flows.issued, own).sums.add(ceded);
    if (policy.cededShare > 0)
      this.doubt('A ceded_share is not measured as reinsurance held, so the figures are gross of it');
    return group.name;
  }

  /** A contract that was issued and left within the period was still recognised. */
  addLeaver(fingerprints: Int32Array, at: number): void {
    const { reader, plan } = this;
    const issued = reader.issueDate();
    if (issued <= plan.openedAt || issued > this.date) return;
    const policy = reader.leaver();
    const valuer = policy instanceof Rejection ? policy : this.valuers.borrow(policy);
    const contract = valuer instanceof Rejection ? '' : this.contractOf(policy as Policy, valuer);
    if (typeof contract === 'object') this.recognise(contract, 0, fingerprints, at);
    else if (contract !== undefined)
      this.doubt(
        'A policy that was issued and left within the period cannot be projected, so it is not among the new contracts',
      );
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

  private project({ policy, product, valuer }: Contract, term: number, curve: ForwardCurve, fromIssue: boolean): void {
    if (valuer) this.projector.project(policy, valuer, curve, fromIssue);
    else this.projector.projectTerm(policy, product, term, fromIssue);
  }

  /** The policy's class, once any of its terms that are new have joined their tranches. `term` is the latest. */
  private recognise(contract: Contract, term: number, fingerprints: Int32Array, at: number): ProfitabilityClass | '' {
    const { policy } = contract;
    const { stage, openedAt, newSince, transition } = this.plan;
    const word = this.reader.fields.profitability.read();
    const stated = word === '' || isNil(word) ? undefined : CLASS_WORDS[squashed(word)];
    if (word !== '' && !isNil(word) && typeof stated !== 'string')
      return this.fault(
        'The profitability of a policy must be onerous, resilient, remaining or blank; say what another word means under portfolio.values.profitability',
      );
    const remembered = this.known.classOf(fingerprints, at);
    const startOf = (months: number): CivilDate =>
      months === 0 ? policy.issueDate : addMonths(policy.issueDate, months);
    if (stage === 'first' && policy.issueDate <= openedAt)
      return this.fault(
        `The previous close is missing: a policy was in force at ${toIso(openedAt)}. Close that date first, or set ifrs17.transition`,
      );

    let own = stated ?? remembered;
    if (startOf(term) > (remembered ? openedAt : newSince)) {
      let first = term;
      while (first > 0 && startOf(first - policy.months) > openedAt) first -= policy.months;
      for (let each = first; each <= term; each += policy.months || 1) own = this.addToTranche(contract, each, stated);
    } else if (stage === 'transition') {
      own ??= transition?.class;
      if (!own)
        return this.fault(
          'Each policy needs its class at transition; give a column profitability, or set ifrs17.transition.profitability',
        );
    } else if (!remembered) {
      own ??= (startOf(term) <= (transition?.date ?? 0) && transition?.class) || this.testedAtIssue(contract, term);
      this.doubt(
        'A policy was in no earlier close, and is dated before new_business_months allows, so it counts as a change in estimates and not as a new contract',
      );
    } else if (own !== remembered)
      this.doubt(
        'The profitability of a policy has changed since it was recognised, which paragraph 24 does not allow. It has moved to the other group, and that changes both CSMs',
      );
    if (own && own !== remembered) this.entries.push(...classEntry(fingerprints, at, own));
    return own ?? '';
  }

  /** Projects a term from its start, and returns its tranche's curve. A late one is recognised as the period starts. */
  private projectFromIssue(contract: Contract, term: number): ForwardCurve {
    const month = monthIndex(contract.policy.issueDate) + term;
    const curve = contract.curves[Math.max(1, month - monthIndex(this.plan.openedAt))];
    this.project(contract, term, curve, true);
    return curve;
  }

  private testedAtIssue(
    contract: Contract,
    term: number,
    curve = this.projectFromIssue(contract, term),
  ): ProfitabilityClass {
    const { own } = this.projector;
    const vector = withRisk(new MonthlySums(own.issued).add(own).vector(0), this.plan.risk);
    const choices = { discount_risk: this.plan.discount_risk, discount_units: false };
    return classOf(valuesAt(vector, curve.g, own.issued, choices));
  }

  private addToTranche(contract: Contract, term: number, stated: ProfitabilityClass | undefined): ProfitabilityClass {
    const curve = this.projectFromIssue(contract, term);
    const own = stated ?? this.testedAtIssue(contract, term, curve);
    const { policy, product } = contract;
    for (const [portfolio, flows] of [
      [product.portfolio, this.projector.own],
      [product.held, this.projector.ceded],
    ] as const) {
      if (!portfolio || flows.isEmpty) continue;
      this.flows.sumsOf(this.groupOf(portfolio, policy, flows.issued, own).name, true, flows.issued).add(flows);
    }
    return own;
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

  private fault(sentence: string): '' {
    this.flows.faults.note('sentence', sentence, this.reader.row.line, this.reader.fields.policy_id);
    return '';
  }

  private doubt(sentence: string): void {
    this.flows.doubts.note('sentence', sentence, this.reader.row.line, this.reader.fields.policy_id);
  }
}
