import type { Sex } from '../actuarial/mortality-table.js';
import type { Field } from './fields/field.js';
import type { Rejection } from './outcomes.js';

export const STATUSES = ['in_force', 'paid_up', 'lapsed', 'surrendered', 'died', 'matured', 'expired'] as const;
export type PolicyStatus = (typeof STATUSES)[number];

/** The frequency of a single premium. */
export const SINGLE = 0;

const FREQUENCIES = new Map(
  Object.entries({ '': 1, annual: 1, semiannual: 2, quarterly: 4, monthly: 12, single: SINGLE }),
);
for (const perYear of [1, 2, 3, 4, 6, 12]) FREQUENCIES.set(String(perYear), perYear);

export function sexFrom(text: string, field: Field): Sex | Rejection {
  if (text === '') return field.missing('Give M or F.');
  return text === 'M' || text === 'F' ? text : field.reject('unknown_value', 'Write M or F.');
}

export function frequencyFrom(text: string, field: Field): number | Rejection {
  return (
    FREQUENCIES.get(text) ??
    field.reject('unknown_value', 'Write annual, semiannual, quarterly, monthly, single, or 1, 2, 3, 4, 6 or 12.')
  );
}

export function statusFrom(text: string, field: Field): PolicyStatus | Rejection {
  const status = STATUSES.find((name) => name === (text || 'in_force'));
  return status ?? field.reject('unknown_value', `Write one of ${STATUSES.join(', ')}.`);
}
