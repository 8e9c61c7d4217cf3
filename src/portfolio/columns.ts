/** The portfolio's columns, and what each holds. */
export const COLUMNS = {
  policy_id: 'text',
  coverage: 'text',
  product: 'text',
  issue_date: 'date',
  sum_assured: 'amount',
  sex: 'sex',
  issue_age: 'whole',
  birth_date: 'date',
  sex2: 'sex',
  issue_age2: 'whole',
  birth_date2: 'date',
  term: 'whole',
  premium_term: 'whole',
  frequency: 'word',
  status: 'word',
  status_date: 'date',
  previous_status: 'word',
  currency: 'word',
  gross_premium: 'amount',
  cash_value: 'amount',
} as const;

export type Column = keyof typeof COLUMNS;
export const COLUMN_NAMES = Object.keys(COLUMNS) as Column[];
