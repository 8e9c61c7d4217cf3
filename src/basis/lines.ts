import type { Design } from '../actuarial/products/index.js';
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

export function usualLine({ benefit, survival_benefits }: Design): Product['line'] {
  if (benefit === 'pure_endowment' || (benefit === 'term' && survival_benefits)) return 'endowment';
  return benefit === 'decreasing_term' || benefit === 'credit_life' ? 'term' : benefit;
}
