import type { Rates } from '../../actuarial/mortality-table.js';
import { Commutation } from '../../actuarial/present-values.js';
import { singleLife } from '../../actuarial/status.js';

const RADIX = 100_000;

type CommutationRow = { age: number; q: number } & Record<string, number>;

/** The ultimate rates; with interest also D_x = vˣ·l_x, N, C and M, from l = 100,000 at the first age, table closed. */
export function commutationRows({ firstAge, ultimate }: Rates, interest: number | undefined): CommutationRow[] {
  if (interest === undefined) return ultimate.map((q, at) => ({ age: firstAge + at, q }));
  const life = singleLife({ firstAge, ultimate }, firstAge, true);
  const { D, N, M, years } = new Commutation(life, { interest, fractional: 'udd', claims: 'end_of_year' }, 1);
  const scale = RADIX * (1 + interest) ** -firstAge;
  return ultimate.slice(0, years).map((q, at) => ({
    age: firstAge + at,
    q,
    D: scale * D[at],
    N: scale * N[at],
    C: scale * (M[at] - M[at + 1]),
    M: scale * M[at],
  }));
}
