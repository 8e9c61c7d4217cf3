import { type KnownYears, type LapseRule, ProductMonths } from '../../actuarial/projection/product-months.js';
import type { Basis } from '../../basis/assumptions.js';
import type { ContractTerms } from '../../portfolio/policy.js';
import { contractKey } from '../../portfolio/policy-coding.js';
import { isCorrected } from '../../rules.js';

/** A cash value with no scale cannot be projected, and a lapse for nothing would forfeit it. */
function lapseRuleOf({ unscaledCashValue, waived }: ContractTerms, { rules }: Basis): LapseRule {
  if (waived || (unscaledCashValue && isCorrected(rules, 'cash_value_kept'))) return 'never';
  return isCorrected(rules, 'lapse_by_month') ? 'by_month' : 'by_year';
}

/** What each product pays on each set of terms. A basis with margins and its best estimate share one. */
export class KnownProducts {
  private readonly byTerms = new Map<number | string, ProductMonths>();
  private readonly knownYears: KnownYears = new Map();

  constructor(private readonly settings: Basis) {}

  /** The products and terms that it holds. */
  get size(): number {
    return this.byTerms.size;
  }

  of(terms: ContractTerms): ProductMonths {
    const key = contractKey(terms);
    let product = this.byTerms.get(key);
    if (!product) {
      // A copy, since the reader fills the same policy again.
      product = new ProductMonths(
        terms.productBasis.product,
        { ...terms },
        lapseRuleOf(terms, this.settings),
        this.knownYears,
      );
      this.byTerms.set(key, product);
    }
    return product;
  }
}
