import type { Design, KindName } from '../actuarial/products/index.js';
import { squashed } from '../files/forms/form.js';
import { oneOf, text } from '../files/yaml/scalars.js';
import { LINES, type Product } from './assumptions.js';

export const OJK_LINES: Record<Product['line'], string> = {
  term: 'Kematian Jangka Warsa',
  endowment: 'Dwiguna dan/atau Kombinasinya',
  whole_life: 'Seumur Hidup',
  accident: 'Kecelakaan Diri',
  health: 'Kesehatan',
  other: 'Lainnya',
  annuity: 'Anuitas',
  unit_linked: 'PAYDI',
};

/** In English, or as the Indonesian pack prints it. */
export const lineName = text
  .transform(
    (name): string =>
      LINES.find((line) =>
        [OJK_LINES[line], OJK_LINES[line].split(' dan')[0]].map(squashed).includes(squashed(name)),
      ) ?? name,
  )
  .pipe(oneOf(LINES));

const USUAL_LINES: Record<KindName, Product['line']> = {
  term: 'term',
  endowment: 'endowment',
  whole_life: 'whole_life',
  pure_endowment: 'endowment',
  decreasing_term: 'term',
  credit_life: 'term',
  annuity: 'annuity',
  health: 'health',
  accident: 'accident',
  critical_illness: 'health',
  unit_linked: 'unit_linked',
};

/** Term cover with staged payments is a savings product. */
export function usualLine({ benefit, survival_benefits }: Design): Product['line'] {
  return benefit === 'term' && survival_benefits ? 'endowment' : USUAL_LINES[benefit];
}
