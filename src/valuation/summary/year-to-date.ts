import { fixed, Money, placesIn, sumOf } from '../../money/money.js';
import { addedUp } from '../reporting/converter.js';
import { groupsByKey, productId, productsIn } from './grouped-by.js';
import type { ProductMovement, YearMovement, YearToDate } from './summary.js';

type Lines = Readonly<Record<string, string>>;

const STATEMENTS = ['reserve', 'policies', 'sum_assured'] as const;

/** Every line is the sum of the two, but for the ends. The residual takes any gap between the statements. */
function joined(earlier: Lines | undefined, later: Lines | undefined, names: readonly string[]): Lines {
  const places = Math.max(...[earlier, later].map((lines) => placesIn(lines?.closing ?? '')));
  const steps = names
    .filter((name) => !['opening', 'residual', 'closing'].includes(name))
    .map((name) => [name, fixed(sumOf([earlier?.[name] ?? 0, later?.[name] ?? 0]), places)]);
  const [opening, closing] = [earlier?.opening, later?.closing].map((amount) => fixed(amount ?? 0, places));
  const residual = new Money(closing).minus(opening).minus(sumOf(steps.map(([, amount]) => amount)));
  return { opening, ...Object.fromEntries(steps), residual: fixed(residual, places), closing };
}

/** A run of an earlier release has its change of basis in one figure, and no experience. */
function asYear({
  currency,
  product,
  reserve,
  policies,
  sum_assured,
  change_of_basis,
  experience,
}: ProductMovement): YearMovement {
  const split = change_of_basis ?? { not_split: reserve.change_of_basis };
  return { currency, product, reserve, policies, sum_assured, change_of_basis: split, experience };
}

/** The movement from `from`, after any that came before it in the year. */
export function yearToDate(
  earlier: YearToDate | undefined,
  from: string,
  movement: readonly ProductMovement[],
): YearToDate {
  const later = movement.map(asYear);
  const experienceFrom = movement.every(({ experience }) => experience) ? from : undefined;
  if (!earlier) return { from, experience_from: experienceFrom, movement: later };
  const all = [...earlier.movement, ...later];
  const [before, after] = [earlier.movement, later].map((side) => groupsByKey(side, productId));
  const names = STATEMENTS.map((part) => (all.length > 0 ? Object.keys(addedUp(all.map((own) => own[part]))) : []));
  const products = productsIn(all).map((key) => {
    const [first, second] = [before, after].map((side) => side.get(productId(key))?.[0]);
    const added = (part: 'change_of_basis' | 'experience'): unknown => {
      const parts = [first, second].flatMap((own): object | [] => own?.[part] ?? []);
      return parts.length > 0 ? addedUp(parts) : undefined;
    };
    return {
      currency: key.currency,
      product: key.product,
      ...Object.fromEntries(STATEMENTS.map((part, at) => [part, joined(first?.[part], second?.[part], names[at])])),
      change_of_basis: added('change_of_basis'),
      experience: added('experience'),
    } as YearMovement;
  });
  return { from: earlier.from, experience_from: earlier.experience_from ?? experienceFrom, movement: products };
}
