import { deathRates, lastAge, type Rates, ultimateRate } from './mortality-table.js';
import { Commutation, type Conventions, LastSurvivor, type PresentValues } from './present-values.js';
import { jointLife, jointSurvival, singleLife, survivalOf } from './status.js';

export const LIVES = ['single', 'joint_life', 'last_survivor'] as const;
export type LivesName = (typeof LIVES)[number];

export interface Life {
  readonly rates: Rates;
  readonly issueAge: number;
}

/** p_t of one of the statuses whose values add up to a policy's. */
export interface SignedSurvival {
  readonly sign: number;
  readonly survival: readonly number[];
}

/** The insured lives on one basis and premium frequency. Contracts that differ only in their terms share one. */
export class InsuredLives {
  /** A table of theirs ends on a rate below 1, which cover for life must close. */
  readonly tableStopsShort: boolean;
  /** Until the status ends with its table. */
  readonly years: number;
  private readonly survivals: (readonly SignedSurvival[])[] = [];
  private stated?: PresentValues;
  private readonly closed: PresentValues[] = [];

  constructor(
    readonly kind: LivesName,
    readonly lives: readonly Life[],
    readonly conventions: Conventions,
    readonly frequency: number,
  ) {
    this.tableStopsShort = lives.some(({ rates }) => (ultimateRate(rates, lastAge(rates)) ?? 1) < 1);
    const years = lives.map(({ rates, issueAge }) => deathRates(rates, issueAge).length);
    this.years = kind === 'joint_life' ? Math.min(...years) : Math.max(...years);
  }

  /** What a projection needs: the status itself, or life 1 + life 2 − joint life. */
  survival(closed: boolean): readonly SignedSurvival[] {
    let known = this.survivals[Number(closed)];
    if (!known) {
      const own = this.lives.map(({ rates, issueAge }) => ({ sign: 1, survival: survivalOf(rates, issueAge, closed) }));
      const joint = (sign: number): SignedSurvival => ({
        sign,
        survival: jointSurvival(own[0].survival, own[1].survival),
      });
      known = this.kind === 'single' ? own : this.kind === 'joint_life' ? [joint(1)] : [...own, joint(-1)];
      this.survivals[Number(closed)] = known;
    }
    return known;
  }

  /** On the table's rates as stated. */
  forTerm(): PresentValues {
    this.stated ??= this.presentValues(0, false);
    return this.stated;
  }

  /** On the closed table, for the same lives newly selected `yearsOlder` years on. */
  forLife(yearsOlder = 0): PresentValues {
    this.closed[yearsOlder] ??= this.presentValues(yearsOlder, true);
    return this.closed[yearsOlder];
  }

  /** W(y,j): the net level premium of a j-pay whole life policy issued y years older. */
  wholeLifePremium(yearsOlder: number, premiumTerm = Number.POSITIVE_INFINITY): number {
    const values = this.forLife(yearsOlder);
    return values.insurance(0, values.years) / values.annuityDue(0, Math.min(premiumTerm, values.years));
  }

  private presentValues(yearsOlder: number, closed: boolean): PresentValues {
    const { conventions, frequency } = this;
    const own = this.lives.map(({ rates, issueAge }) =>
      oneLife(rates, issueAge + yearsOlder, closed, conventions, frequency),
    );
    if (this.kind === 'single') return own[0];
    const joint = new Commutation(jointLife(own[0].status, own[1].status), conventions, frequency);
    switch (this.kind) {
      case 'joint_life':
        return joint;
      case 'last_survivor':
        return new LastSurvivor(own[0], own[1], joint);
    }
  }
}

const knownLives = new WeakMap<Rates, WeakMap<Conventions, Map<number, Commutation>>>();

/** One life's columns serve every pair that it is part of, and the yardsticks of the age below. */
function oneLife(rates: Rates, age: number, closed: boolean, conventions: Conventions, frequency: number): Commutation {
  const byBasis = knownLives.get(rates) ?? new WeakMap<Conventions, Map<number, Commutation>>();
  const known = byBasis.get(conventions) ?? new Map<number, Commutation>();
  const key = (16 * age + frequency) * 2 + Number(closed);
  let columns = known.get(key);
  if (!columns) {
    columns = new Commutation(singleLife(rates, age, closed), conventions, frequency);
    knownLives.set(rates, byBasis.set(conventions, known.set(key, columns)));
  }
  return columns;
}
