import { CLAIM_PERIODS } from '../../actuarial/claims.js';
import { Discounting } from '../../actuarial/projection/discounting.js';
import type { GrossPremiumReserve } from '../../actuarial/projection/gross-premium-reserve.js';
import type { Moment } from '../../actuarial/projection/moment.js';
import { MonthlyFactors } from '../../actuarial/projection/monthly-factors.js';
import type { Projection } from '../../actuarial/projection/projection.js';
import { UnitFund } from '../../actuarial/projection/unit-fund.js';
import { anyAboveZero } from '../../actuarial/rates/rate-table.js';
import type { Basis } from '../../basis/assumptions.js';
import type { CivilDate } from '../../calendar/dates.js';
import type { ProductBasis } from '../../portfolio/policy.js';
import type { KnownProducts } from './known-products.js';
import { ProductRates } from './policy-rates.js';

/** What all the policies of one gross premium basis share. */
export class GrossBasis {
  readonly anyLapse: boolean;
  readonly discounting: Discounting;
  /** Of the policy that was last valued on it. */
  latest: GrossPremiumReserve | undefined;
  private readonly byProduct: ProductRates[] = [];
  private unitFund: UnitFund | undefined;
  private readonly byShareGone = new Map<number, MonthlyFactors>();
  private readonly byYears: number[] = [];

  constructor(
    readonly settings: Basis,
    readonly valuationDate: CivilDate,
    /** The table that each policy's projection fills in turn. */
    readonly table: Projection,
    readonly products: KnownProducts,
  ) {
    this.anyLapse = anyAboveZero(settings.lapse);
    this.discounting = new Discounting(settings.curve ?? [[1, settings.interest]]);
  }

  ratesOf({ number, product }: ProductBasis): ProductRates {
    this.byProduct[number] ??= new ProductRates(product, this.settings);
    return this.byProduct[number];
  }

  /** The fund that each unit-linked policy fills in turn. */
  get fund(): UnitFund {
    this.unitFund ??= new UnitFund();
    return this.unitFund;
  }

  discountAfter(years: number): number {
    while (this.byYears.length <= years) this.byYears.push(this.discounting.at(12 * this.byYears.length));
    return this.byYears[years];
  }

  factorsFor({ gone }: Moment): MonthlyFactors {
    // A whole number is quicker to look up, and shares of months differ by far more than a millionth.
    const key = (gone * 2 ** 20) | 0;
    let factors = this.byShareGone.get(key);
    if (!factors) {
      factors = new MonthlyFactors(this.discounting, gone, CLAIM_PERIODS[this.settings.claims](1) === 0);
      this.byShareGone.set(key, factors);
    }
    return factors;
  }
}
