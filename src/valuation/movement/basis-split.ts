import type { Assumptions, Basis } from '../../basis/assumptions.js';
import type { CivilDate } from '../../calendar/dates.js';
import type { Minor } from '../../money/minor-units.js';
import { Rejection } from '../../portfolio/outcomes.js';
import { Policy } from '../../portfolio/policy.js';
import { PolicyReader } from '../../portfolio/policy-reader.js';
import { Valuers } from '../valuers/valuers.js';
import {
  BasisChanges,
  type BasisStep,
  classesAddUp,
  haveSameClasses,
  rateClasses,
  SETTING_STEPS,
  STEP_SETTINGS,
} from './basis-steps.js';
import { reserveAt } from './exits.js';
import type { MovementTables } from './lines.js';
import type { OpeningPlan } from './opening-rows.js';

/** For each of two more caches of valuers, beside the run's own. */
const CACHE_BYTES = 48 * 1024 * 1024;

type Stages = Partial<Record<BasisStep, Basis>>;

/**
 * The opening assumptions, made fit to stand in one basis with today's: their tables have names of their own, and their
 * classes count above today's, so that the sum of a policy's two `rateClass`es serves the rate files of both.
 */
function besideToday(opening: Assumptions, classesBelow: number): Assumptions {
  const renamed = (table: string): string => `opening ${table}`;
  const moved = (key: string, value: unknown): unknown => {
    if (key === 'table' && typeof value === 'string') return renamed(value);
    return key === 'stride' && typeof value === 'number' ? value * classesBelow : value;
  };
  const { bases, products, portfolioKeys } = opening;
  return {
    ...opening,
    ...JSON.parse(JSON.stringify({ bases, products, portfolioKeys }, moved)),
    tables: Object.fromEntries(Object.entries(opening.tables).map(([name, table]) => [renamed(name), table])),
  };
}

/** Values the opening policies after each step of the change of basis but the last, which is today's basis itself. */
export class BasisSplit {
  private readonly steps: ReadonlyMap<string, readonly BasisStep[]>;
  private readonly changes: BasisChanges;
  private readonly reader: PolicyReader;
  private readonly addsClasses: boolean;
  /** With the curve and inflation counted from today, and from the opening date. */
  private readonly valuers: Valuers;
  private readonly oldValuers: Valuers;
  private readonly stages = new Map<Basis, Map<Basis, Stages>>();

  constructor(
    private readonly opening: OpeningPlan,
    today: Assumptions,
    closingDate: CivilDate,
  ) {
    const { assumptions, reread = assumptions, layout, valuationDate } = opening;
    this.steps = new Map(opening.steps.map(([product, steps]) => [product, steps.slice(0, -1)]));
    this.changes = new BasisChanges(reread, today);
    this.addsClasses = !haveSameClasses(assumptions, today) && classesAddUp(assumptions, today);
    const old = besideToday({ ...assumptions, decimals: today.decimals }, this.addsClasses ? rateClasses(today) : 1);
    this.reader = new PolicyReader(old, layout, valuationDate);
    this.valuers = new Valuers({ ...old.tables, ...today.tables }, closingDate, valuationDate, CACHE_BYTES);
    this.oldValuers = new Valuers(old.tables, valuationDate, 0, CACHE_BYTES);
  }

  static isNeeded({ steps }: OpeningPlan): boolean {
    return steps.some(([, own]) => own.length > 1);
  }

  /** `policy` is the row on today's products if it `fits` them. If not, it stays on its old basis at every step. */
  add(row: Buffer, policy: Policy, fits: boolean, totals: MovementTables['basisSteps']): void {
    const { name: product } = policy.productBasis.product;
    const steps = this.steps.get(product) ?? [];
    if (steps.length === 0) return;
    this.reader.row.load(row);
    const old = this.reader.next() && this.reader.judge();
    if (!(old instanceof Policy)) return;
    if (fits && this.addsClasses) old.rateClass += policy.rateClass;
    const stages = fits ? this.stagesOf(old.productBasis.basis, policy.productBasis.basis) : {};
    let reserve: Minor | undefined;
    for (const step of steps) {
      const basis = stages[step];
      const valued =
        step === 'other'
          ? Object.assign(policy.copy(), { rateClass: this.addsClasses ? old.rateClass : policy.rateClass })
          : old;
      // A step that cannot value the policy leaves its change to a later one.
      reserve =
        (basis && this.reserveOf(valued, basis, this.valuers)) ??
        reserve ??
        this.reserveOf(old, old.productBasis.basis, this.oldValuers);
      totals.line({ currency: policy.currency.code, product, step }).reserve.add(reserve ?? 0);
    }
  }

  private reserveOf(policy: Policy, basis: Basis, valuers: Valuers): Minor | undefined {
    const valuer = valuers.borrow(policy, basis);
    return valuer instanceof Rejection ? undefined : reserveAt(policy, valuer, this.opening.valuationDate);
  }

  /** The basis after each step that changes it. */
  private stagesOf(old: Basis, today: Basis): Stages {
    const known = this.stages.get(old)?.get(today);
    if (known) return known;
    const changed = this.changes.between(old.name, today.name);
    const stages: Stages = { passing_of_time: changed.includes('passing_of_time') ? old : undefined };
    let basis = old;
    // Before the last step, what has not changed is still as the old rules read it.
    let beforeRules = { ...today, rules: old.rules };
    for (const step of SETTING_STEPS) {
      const from = (source: Basis): Partial<Basis> =>
        Object.fromEntries(STEP_SETTINGS[step].map((key) => [key, source[key]]));
      if (changed.includes(step)) stages[step] = basis = { ...basis, ...from(today) };
      else if (this.changes.canMix(old, today)) beforeRules = { ...beforeRules, ...from(old) };
    }
    stages.other = beforeRules;
    this.stages.set(old, (this.stages.get(old) ?? new Map<Basis, Stages>()).set(today, stages));
    return stages;
  }
}
