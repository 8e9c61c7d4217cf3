import { isRateFile, type RateTable } from '../rates/rate-table.js';
import type { ProductDesign } from './product.js';

/** What a surrender value is a share of, other than the sum assured. */
export const SURRENDER_FORMS = ['share_of_premiums', 'share_of_reserve', 'unexpired_premium'] as const;
export type SurrenderForm = (typeof SURRENDER_FORMS)[number] | 'share_of_sum';

export function surrenderForm({ surrender_values: values }: ProductDesign): SurrenderForm {
  return (typeof values === 'object' && SURRENDER_FORMS.find((form) => form in values)) || 'share_of_sum';
}

/** The shares for a term of so many months; undefined if the product lists other terms only. */
export function surrenderRates(design: ProductDesign, months: number): RateTable | undefined {
  const { surrender_values: values = 0 } = design;
  if (typeof values === 'number' || Array.isArray(values) || isRateFile(values)) return values;
  const form = surrenderForm(design);
  return (values as Record<string, RateTable>)[form !== 'share_of_sum' ? form : months === 0 ? 'life' : months / 12];
}

/** It has a scale for each term. No such scale can be for a term of −1. */
export const goesByTerm = (design: ProductDesign): boolean => surrenderRates(design, -12) === undefined;

/** Some benefit is a share of the premiums paid. */
export const returnsPremiums = (design: ProductDesign): boolean =>
  design.return_of_premium !== undefined || surrenderForm(design) === 'share_of_premiums';
