import type { Design, KindName } from '../actuarial/products/index.js';
import { squashed } from '../files/forms/form.js';
import { oneOf, text } from '../files/yaml/scalars.js';
import { spelt } from '../files/yaml/spellings.js';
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

const namesIn = (printed: string): string[] => [printed, printed.split(' dan')[0]];

/** In English, or as the Indonesian pack prints it. */
export const lineName = spelt(
  text
    .transform(
      (name): string => LINES.find((line) => namesIn(OJK_LINES[line]).map(squashed).includes(squashed(name))) ?? name,
    )
    .pipe(oneOf(LINES)),
  { words: [...LINES, ...Object.values(OJK_LINES).flatMap(namesIn)] },
);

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
