import { valuesAt } from '../../actuarial/ifrs17/rates.js';
import { classOf, type ProfitabilityClass, withRisk } from '../../actuarial/ifrs17/vector.js';
import { addMonths, type CivilDate, monthIndex, toIso } from '../../calendar/dates.js';
import { isNil, squashed } from '../../files/forms/form.js';
import { classEntry, KnownClasses, MARKS, type Remembered } from './known-classes.js';
import { MonthlySums } from './monthly-sums.js';
import type { Ifrs17Plan } from './plan.js';
import type { Contract, ForwardCurve, Projector } from './projector.js';

const CLASS_WORDS: Record<string, ProfitabilityClass> = {
  onerous: 'onerous',
  merugi: 'onerous',
  resilient: 'resilient',
  remaining: 'remaining',
  lainnya: 'remaining',
};

/** Where what is learnt of a row goes. */
export interface Outcomes {
  /** The projector holds a new contract's flows from issue. */
  addNew(contract: Contract, own: ProfitabilityClass): void;
  fault(sentence: string): undefined;
  doubt(sentence: string): void;
}

export const startOf = ({ policy }: Contract, term: number): CivilDate =>
  term === 0 ? policy.issueDate : addMonths(policy.issueDate, term);

function markOf({ policy, product }: Contract, term: number): number {
  let mark = policy.currency.number;
  for (let at = 0; at < product.portfolio.length; at++) mark = 37 * (mark % 65_521) + product.portfolio.charCodeAt(at);
  return (mark + Math.floor((monthIndex(policy.issueDate) + term) / 12)) % MARKS;
}

/** Tells new contracts from known ones, and gives each its class. A term is named by its months after issue. */
export class Recognition {
  /** For the policies that are not yet remembered as they now are. */
  entries: number[] = [];
  private readonly known: KnownClasses;

  constructor(
    private readonly plan: Ifrs17Plan,
    private readonly projector: Projector,
    private readonly outcomes: Outcomes,
  ) {
    this.known = new KnownClasses(Buffer.from(plan.classes, 'base64'));
  }

  /** Its class, once any of its terms up to `term` that are new have joined their tranches. `word` is its profitability. */
  recognise(
    contract: Contract,
    term: number,
    word: string,
    fingerprints: Int32Array,
    at: number,
  ): Remembered | undefined {
    const { outcomes } = this;
    const { stage, openedAt, newSince, transition } = this.plan;
    const { issueDate, months } = contract.policy;
    const stated = word === '' || isNil(word) ? undefined : CLASS_WORDS[squashed(word)];
    if (word !== '' && !isNil(word) && typeof stated !== 'string')
      return outcomes.fault(
        'The profitability of a policy must be onerous, resilient, remaining or blank; say what another word means under portfolio.values.profitability',
      );
    if (stage === 'first' && issueDate <= openedAt)
      return outcomes.fault(
        `The previous close is missing: a policy was in force at ${toIso(openedAt)}. Close that date first, or set ifrs17.transition`,
      );

    const was = this.known.of(fingerprints, at);
    const start = startOf(contract, term);
    const isNew = start > (was ? openedAt : newSince);
    const mark = markOf(contract, term);
    let own = stated ?? was?.class;
    let earlier = was?.earlier;
    if (isNew) {
      let first = term;
      while (first > 0 && startOf(contract, first - months) > openedAt) first -= months;
      own = was?.class;
      for (let each = first; each <= term; each += months || 1)
        [earlier, own] = [own, this.addNew(contract, each, stated)];
    } else if (stage === 'transition') own ??= transition?.class;
    else if (!was) {
      own ??=
        (start <= (transition?.date ?? 0) && transition?.class) || this.tested(this.projectFromIssue(contract, term));
      outcomes.doubt(
        'A policy was in no earlier close, and is dated before new_business_months allows, so it counts as a change in estimates and not as a new contract',
      );
    } else if (own !== was.class)
      outcomes.doubt(
        'The profitability of a policy has changed since it was recognised, which paragraph 24 does not allow. It has moved to the other group, and that changes both CSMs',
      );
    if (!own)
      return outcomes.fault(
        'Each policy needs its class at transition; give a column profitability, or set ifrs17.transition.profitability',
      );
    if (was && (isNew ? issueDate > openedAt : mark !== was.mark))
      outcomes.doubt(
        'The issue date, product or currency of a policy has changed since it was recognised, so it has left its group and joined another, or is new again. That changes the CSM as a lapse and a sale would',
      );

    if (was && !isNew && own === was.class && mark === was.mark) return was;
    const now = { class: own, earlier: earlier ?? own, mark };
    this.entries.push(...classEntry(fingerprints, at, now));
    return now;
  }

  /** Projects a term from its start, and returns its tranche's curve. A late one is recognised as the period starts. */
  private projectFromIssue(contract: Contract, term: number): ForwardCurve {
    const month = monthIndex(contract.policy.issueDate) + term;
    const curve = contract.curves[Math.max(1, month - monthIndex(this.plan.openedAt))];
    const sold = term === 0 ? this.projector.asSold(contract) : contract;
    if (!sold)
      this.outcomes.doubt(
        'A new policy is paid up or waived already, and has no premium to show how it was sold, so it is recognised without one',
      );
    this.projector.project(sold ?? contract, term, curve, true);
    return curve;
  }

  /** The class of what has just been projected from its issue. */
  private tested(curve: ForwardCurve): ProfitabilityClass {
    const { own } = this.projector;
    const vector = withRisk(new MonthlySums(own.issued).add(own).vector(0), this.plan.risk);
    const choices = { discount_risk: this.plan.discount_risk, discount_units: false };
    return classOf(valuesAt(vector, curve.g, own.issued, choices));
  }

  private addNew(contract: Contract, term: number, stated: ProfitabilityClass | undefined): ProfitabilityClass {
    const curve = this.projectFromIssue(contract, term);
    const own = stated ?? this.tested(curve);
    this.outcomes.addNew(contract, own);
    return own;
  }
}
