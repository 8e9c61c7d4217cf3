import { isDeepStrictEqual } from 'node:util';
import { classCount } from '../../actuarial/rates/rate-table.js';
import { approachOf } from '../../basis/approaches.js';
import { type Assumptions, type Basis, named, type Product, STATUTORY_ITEMS } from '../../basis/assumptions.js';

// Which parts of the change of basis can be other than zero. Only those are worked out.

/** In the order in which the opening policies are moved from the old assumptions to today's. */
export const BASIS_STEPS = [
  'passing_of_time',
  'interest',
  'mortality',
  'lapses',
  'expenses',
  'other',
  'corrected_rules',
] as const;
export type BasisStep = (typeof BASIS_STEPS)[number];

/** The settings of a basis that each step takes from today. `other` takes the rest, and the product. */
export const STEP_SETTINGS = {
  interest: ['interest', 'curve'],
  mortality: ['table', 'multipliers', 'improvement'],
  lapses: ['lapse'],
  expenses: ['expenses', 'commission'],
} as const satisfies Partial<Record<BasisStep, readonly (keyof Basis)[]>>;
export type SettingStep = keyof typeof STEP_SETTINGS;
export const SETTING_STEPS = Object.keys(STEP_SETTINGS) as SettingStep[];

/** The steps that are a change in the valuation basis. The other two happen by themselves. */
export const REAL_STEPS: readonly BasisStep[] = [...SETTING_STEPS, 'other'];

/** Settings that only name or describe others, or that bear on nothing before floors. */
const NOT_VALUED = [
  ...['name', 'extends', 'rules', 'curveFile', 'curveSettings', 'mortality_multiplier', 'age_shift'],
  ...['floor', 'adequacy_test', 'unexpired_risk', ...STATUTORY_ITEMS],
  ...['line', 'basis', 'reinsurance', 'currency'],
];
/** Where a rate came from. */
const PROVENANCE = ['file', 'column', 'unit', 'line', 'classes', 'rules'];

/** The settings with the rates that they stand for, and without where those came from. */
function figuresIn(settings: object, keys: (key: string) => boolean, { tables }: Assumptions): unknown {
  const wanted = Object.fromEntries(Object.entries(settings).filter(([key]) => keys(key)));
  const plain = (key: string, value: unknown): unknown => {
    if (key === 'table') return [tables[value as string]?.male, tables[value as string]?.female];
    return PROVENANCE.includes(key) ? undefined : value;
  };
  return JSON.parse(JSON.stringify(wanted, plain));
}

/** How many values a policy's `rateClass` can have. */
export const rateClasses = ({ portfolioKeys }: Assumptions): number =>
  portfolioKeys.reduce((count, { classes }) => count * (classes ? classCount(classes) : 1), 1);

export const haveSameClasses = (...both: [Assumptions, Assumptions]): boolean =>
  isDeepStrictEqual(
    ...(both.map(({ portfolioKeys }) => portfolioKeys.map(({ name, classes }) => [name, classes])) as [
      unknown,
      unknown,
    ]),
  );

/** One number can hold a policy's class under both. */
export const classesAddUp = (then: Assumptions, today: Assumptions): boolean =>
  Number.isSafeInteger(rateClasses(then) * rateClasses(today));

/** Sets the opening run's assumptions beside today's. `then` is read under today's rules, so a corrected reading is no change. */
export class BasisChanges {
  private readonly known = new Map<string, BasisStep[]>();
  /** One policy can be given rates from both. */
  private readonly mixable: boolean;

  constructor(
    private readonly then: Assumptions,
    private readonly today: Assumptions,
  ) {
    this.mixable = haveSameClasses(then, today) || classesAddUp(then, today);
  }

  /** From the opening run's basis of this name, to today's of that. */
  between(from: string, to: string): BasisStep[] {
    const steps =
      this.known.get(`${from}\0${to}`) ?? this.stepsOf(named(this.then.bases, from), named(this.today.bases, to));
    this.known.set(`${from}\0${to}`, steps);
    return steps;
  }

  /** Otherwise no basis stands between the two. */
  canMix(was: Basis, is: Basis): boolean {
    return this.mixable && approachOf(was.method) === approachOf(is.method);
  }

  /** Those of any policy of the product. */
  ofProduct(was: Product): BasisStep[] {
    const is = named(this.today.products, was.name);
    if (!is) return ['other'];
    const [rulesThen, rulesNow] = [was, is].map(({ basis }) =>
      JSON.stringify(basis.map(({ use, ...conditions }) => conditions)),
    );
    const ofBases = was.basis.flatMap((rule, at) =>
      (rulesThen === rulesNow ? [is.basis[at]] : is.basis).flatMap(({ use }) => this.between(rule.use, use)),
    );
    return this.differ(was, is, (key) => !NOT_VALUED.includes(key)) ? [...ofBases, 'other'] : ofBases;
  }

  private stepsOf(was: Basis, is: Basis): BasisStep[] {
    const ages = was.curve !== undefined || Boolean(was.expenses?.inflation || was.claims_inflation);
    const ofTime: BasisStep[] = ages ? ['passing_of_time'] : [];
    if (!this.canMix(was, is)) return [...ofTime, 'other'];
    const stepOf = (key: string): BasisStep | undefined =>
      SETTING_STEPS.find((step) => STEP_SETTINGS[step].some((own) => own === key)) ??
      (NOT_VALUED.includes(key) ? undefined : 'other');
    return [...ofTime, ...REAL_STEPS.filter((step) => this.differ(was, is, (key) => stepOf(key) === step))];
  }

  private differ(was: object, is: object, keys: (key: string) => boolean): boolean {
    return !isDeepStrictEqual(figuresIn(was, keys, this.then), figuresIn(is, keys, this.today));
  }
}

/** Each of the opening run's products, with its steps in their order. Every product has one at least, to take any rounding. */
export function stepsByProduct(opening: Assumptions, reread: Assumptions, today: Assumptions): [string, BasisStep[]][] {
  const changes = new BasisChanges(reread, today);
  return reread.products.map((product) => {
    const found = [...changes.ofProduct(product), ...(opening.rules === today.rules ? [] : ['corrected_rules'])];
    const projects = product.basis.some(({ use }) => named(reread.bases, use).method === 'gross_premium');
    const steps = BASIS_STEPS.filter((step) => found.includes(step));
    return [product.name, steps.length > 0 ? steps : [projects ? 'passing_of_time' : 'other']];
  });
}
