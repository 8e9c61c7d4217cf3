import type { ClaimsName } from '../claims.js';
import { monthsWithin } from '../instalments.js';
import { benefitsOf, type Design, surrenderScale } from '../products/index.js';
import { type Annuity, inYear, type PolicyTerms } from '../products/product.js';
import type { KnownPattern, YearValues } from './year-values.js';

export interface YearExpenses {
  readonly per_policy: number;
  readonly of_sum_assured: number;
  readonly of_premium: number;
}

export interface Expenses {
  readonly first_year: YearExpenses;
  readonly renewal: YearExpenses;
  /** Of `per_policy` and `per_claim`, at each anniversary after the valuation date. */
  readonly inflation: number;
  readonly per_claim: number;
}

export interface ProjectionBasis {
  readonly claims: ClaimsName;
  /** By policy year; the last goes on. */
  readonly lapse?: readonly number[];
  readonly expenses?: Expenses;
}

/** One policy year of a product on given terms, per unit of sum assured or of premium. */
export interface UnitYear extends YearExpenses {
  readonly pattern: KnownPattern;
  readonly death: number;
  readonly surrender: number;
  readonly lump: number;
  readonly lumpRefund: number;
}

const NO_EXPENSES: YearExpenses = { per_policy: 0, of_sum_assured: 0, of_premium: 0 };

/** The years of one product on one set of terms, whatever the lives. Each is made when it is first needed. */
export class UnitYears {
  readonly annuity: Annuity | undefined;
  /** What is held for a life that has outlived its table. */
  readonly heldAtEnd: number;
  private readonly years: UnitYear[] = [];
  private readonly make: (t: number) => UnitYear;

  constructor(
    design: Design,
    terms: PolicyTerms & { readonly paidUp: boolean },
    basis: ProjectionBasis,
    values: YearValues,
  ) {
    const pays = benefitsOf(design, terms);
    const { annuity } = pays;
    const lasting = terms.months || Number.POSITIVE_INFINITY;
    const paying = terms.paidUp ? 0 : terms.premiumMonths || lasting;
    const scale = surrenderScale(design, terms.months) ?? [];
    this.annuity = annuity;
    this.heldAtEnd = annuity ? 1 : pays.atMaturity;
    this.make = (t) => {
      const [months, premiumMonths] = [monthsWithin(lasting, t), monthsWithin(paying, t)];
      const byMonth = (amount: (month: number) => number): number[] =>
        Array.from({ length: months }, (_, r) => amount(12 * t + r));
      const deaths = byMonth(pays.onDeath);
      const death = Math.max(...deaths);
      const inPayment = annuity !== undefined && t >= annuity.from;
      const surrender = inYear(scale, t);
      // Nobody gives up a policy that costs nothing more and pays nothing for it, or an annuity in payment.
      const mayLapse = !inPayment && (surrender > 0 || (premiumMonths > 0 && terms.frequency > 0));
      const staying = mayLapse ? (1 - inYear(basis.lapse ?? [], t)) ** (1 / 12) : 1;
      const last = 12 * t + months === lasting;
      const pattern = values.known({
        months,
        frequency: premiumMonths > 0 || basis.claims === 'end_of_period' ? terms.frequency || 1 : 1,
        premiumMonths,
        claims: basis.claims,
        staying,
        last: last && staying < 1,
        deaths: deaths.map((amount) => (death > 0 ? amount / death : 0)),
        refunds: byMonth(pays.refundOnDeath),
        annuity: inPayment
          ? { frequency: annuity.frequency, inArrears: annuity.inArrears, certain: t < annuity.certainUntil }
          : undefined,
      });
      const { per_policy, of_sum_assured, of_premium } =
        basis.expenses?.[t === 0 ? 'first_year' : 'renewal'] ?? NO_EXPENSES;
      return values.shared({
        pattern,
        per_policy,
        of_sum_assured,
        of_premium,
        death,
        surrender,
        lump: last ? pays.atMaturity : pays.onSurvival(t + 1),
        lumpRefund: last ? pays.refundAtMaturity : 0,
      });
    };
  }

  at(t: number): UnitYear {
    while (this.years.length <= t) this.years.push(this.make(this.years.length));
    return this.years[t];
  }
}
