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
  term_months: 'whole',
  premium_term_months: 'whole',
  deferment: 'whole',
  loan_rate: 'ratio',
  extra_mortality: 'ratio',
  extra_mortality2: 'ratio',
  first_death: 'whole',
  first_death_date: 'date',
  policy_count: 'amount',
  ceded_share: 'ratio',
  modal_premium: 'amount',
  issue_year: 'whole',
  issue_month: 'whole',
  issue_day: 'whole',
  months_in_force: 'whole',
  end_date: 'date',
  exit_date: 'date',
  exit_reason: 'word',
  lapse_date: 'date',
  surrender_date: 'date',
  death_date: 'date',
  vested_bonus: 'amount',
  fund_value: 'amount',
  units: 'amount',
  fund: 'text',
  paid_to_date: 'date',
  premiums_paid: 'amount',
  reported_reserve: 'amount',
  profitability: 'word',
} as const;

export type Column = keyof typeof COLUMNS;
export const COLUMN_NAMES = Object.keys(COLUMNS) as Column[];

/** A claims register is read by the same fields. These are its columns. */
const CLAIM_COLUMNS = {
  claim_id: 'text',
  policy_id: 'text',
  product: 'text',
  currency: 'word',
  incurred_date: 'date',
  reported_date: 'date',
  amount: 'amount',
  paid_amount: 'amount',
  paid_date: 'date',
  declined_date: 'date',
  ceded_share: 'ratio',
  claim_type: 'word',
  claim_status: 'word',
} as const;

export type ClaimColumn = keyof typeof CLAIM_COLUMNS;
export const CLAIM_COLUMN_NAMES = Object.keys(CLAIM_COLUMNS) as ClaimColumn[];

export const ANY_COLUMNS = { ...COLUMNS, ...CLAIM_COLUMNS };
export type AnyColumn = Column | ClaimColumn;
export const ANY_COLUMN_NAMES = Object.keys(ANY_COLUMNS) as AnyColumn[];

const COUNTS: readonly AnyColumn[] = ['policy_count', 'units'];
export const isMoney = (column: AnyColumn): boolean => ANY_COLUMNS[column] === 'amount' && !COUNTS.includes(column);
export const MONEY_COLUMNS = COLUMN_NAMES.filter(isMoney);

export const CHANGE_NO_RESERVE: readonly Column[] = ['paid_to_date', 'reported_reserve', 'profitability'];

/** The dates on which a policy left, and the cause that each implies. */
export const EXIT_DATES = {
  exit_date: undefined,
  lapse_date: 'lapsed',
  surrender_date: 'surrendered',
  death_date: 'died',
} as const;
export const EXIT_DATE_NAMES = Object.keys(EXIT_DATES) as (keyof typeof EXIT_DATES)[];
