import { isUnitLinked } from '../actuarial/products/index.js';
import { returnsPremiums } from '../actuarial/products/surrender-values.js';
import { needsOf } from '../basis/approaches.js';
import { type Assumptions, allBases, type Basis, usesPremium } from '../basis/assumptions.js';
import { addMonths, type CivilDate } from '../calendar/dates.js';
import type { Amount } from '../money/minor-units.js';
import type { AmountField } from './fields/number-fields.js';
import { frequencyNamedBy, SINGLE } from './forms/words.js';
import { need, Rejection } from './outcomes.js';
import type { Policy } from './policy.js';
import { readAmountOf, timesCount } from './read-amounts.js';
import type { RowFields } from './row-fields.js';

/** Instalments are loaded, but a year of them is never this many times the yearly premium, or this many times less. */
const MOST_LOADING = 1.25;

/** Some figure of a close may depend on a premium. */
export function usesAnyPremium(assumptions: Assumptions): boolean {
  return allBases(assumptions).some(usesPremium) || assumptions.products.some((product) => product.return_of_premium);
}

/** A premium falls due after the date. */
export function isPaying({ paidUp, frequency, premiumMonths, months, issueDate }: Policy, date: CivilDate): boolean {
  if (paidUp || frequency === SINGLE) return false;
  const payable = premiumMonths || months;
  return payable === 0 || addMonths(issueDate, payable - 12 / frequency) > date;
}

/** A benefit follows from the premium, although no more of it comes in. */
function keepsPremium({ waived, productBasis: { product, surrenderForm } }: Policy): boolean {
  return surrenderForm === 'unexpired_premium' || (waived && (returnsPremiums(product) || isUnitLinked(product)));
}

/** Reads a year's premium, or the single one, from whichever column gives it. */
export class PremiumReader {
  /** How often each heading says that its amount is paid. */
  private readonly grossNames: number | undefined;
  private readonly modalNames: number | undefined;

  /** Some basis projects, so a sensitivity or a test may want the premium of a policy whose own basis does not. */
  private readonly anyProjects: boolean;
  /** The bases for which one does. */
  private readonly revalued: readonly string[];

  constructor(
    private readonly fields: RowFields,
    { bases, sensitivities }: Assumptions,
    private readonly valuationDate: CivilDate,
  ) {
    const projects = ({ method }: Basis): boolean => needsOf(method).projects;
    const changed = sensitivities.flatMap((each) => Object.entries(each.bases));
    this.anyProjects = bases.some(projects) || changed.some(([, basis]) => projects(basis));
    this.revalued = [
      ...bases.flatMap(({ name, adequacy_test }) => (adequacy_test ? name : [])),
      ...changed.flatMap(([name, basis]) => (projects(basis) ? name : [])),
    ];
    this.grossNames = frequencyNamedBy(fields.gross_premium.heading);
    this.modalNames = frequencyNamedBy(fields.modal_premium.heading);
  }

  /** Throws a Rejection. */
  read(policy: Policy): void {
    if (policy.productBasis.needsPremium || this.anyProjects || !this.fields.paid_to_date.absent)
      this.readWanted(policy);
    else policy.grossPremium = undefined;
    if (this.grossNames === SINGLE) this.checkSingle(policy);
  }

  /** Whatever the basis does with the amount, a single premium means that no more are paid. */
  private checkSingle(policy: Policy): void {
    const { gross_premium: gross } = this.fields;
    if (/[1-9]/.test(gross.text()) && isPaying(policy, this.valuationDate)) gross.suspect('premium_of_other_frequency');
  }

  private readWanted(policy: Policy): void {
    const { product, basis, needsPremium } = policy.productBasis;
    const premium = this.yearly(policy);
    policy.grossPremium = needsPremium ? need(premium) : premium instanceof Rejection ? undefined : premium;
    if (!needsPremium || (policy.paidUp && !keepsPremium(policy))) return;
    if (premium === undefined)
      throw this.usualField().missing(`${product.name} on basis ${basis.name} needs the yearly or single premium.`);
    if (premium === 0 && this.dependsOnPremium(policy)) this.usualField().suspect('zero_premium');
  }

  private usualField(): AmountField {
    const { gross_premium: gross, modal_premium: modal } = this.fields;
    return gross.absent && !modal.absent ? modal : gross;
  }

  private dependsOnPremium(policy: Policy): boolean {
    const { basis, refunds, needsPremium } = policy.productBasis;
    if (policy.count === 0 || !(needsPremium || this.revalued.includes(basis.name))) return false;
    return (
      refunds || basis.method === 'unearned_premium' || keepsPremium(policy) || isPaying(policy, this.valuationDate)
    );
  }

  private yearly(policy: Policy): Amount | Rejection | undefined {
    const { gross_premium: gross, modal_premium: modal } = this.fields;
    const stated = readAmountOf(gross, policy);
    const instalment = modal.absent ? undefined : readAmountOf(modal, policy);
    if (instalment === undefined) {
      if (gross.vague && stated) this.checkHeading(policy);
      return stated;
    }
    if (instalment instanceof Rejection) return stated ?? instalment;
    const instalments = timesCount(instalment, policy.frequency || 1);
    if (stated === undefined || (!gross.isFilled() && modal.isFilled())) {
      this.checkInstalments(policy);
      return instalments;
    }
    const ratio = Number(instalments) / Number(stated);
    if (instalment !== 0 && (ratio > MOST_LOADING || ratio < 1 / MOST_LOADING) && this.dependsOnPremium(policy))
      modal.suspect('premiums_disagree');
    return stated;
  }

  private checkHeading(policy: Policy): void {
    const { gross_premium: gross } = this.fields;
    const { frequency, premiumMonths, months } = policy;
    if (!this.dependsOnPremium(policy)) return;
    if (this.grossNames === undefined) {
      if (frequency > 1) gross.suspect('premium_perhaps_modal');
      return;
    }
    const paidOnce = frequency === SINGLE || (frequency === 1 && (premiumMonths || months) === 12);
    if (this.grossNames !== SINGLE || !paidOnce) gross.suspect('premium_of_other_frequency');
  }

  private checkInstalments(policy: Policy): void {
    const { modal_premium: modal, frequency } = this.fields;
    if (!this.dependsOnPremium(policy)) return;
    if (this.modalNames === undefined) {
      if (frequency.text() === '' && policy.frequency !== SINGLE) modal.suspect('instalments_unknown');
    } else if (this.modalNames !== policy.frequency) modal.suspect('premium_of_other_frequency');
  }
}
