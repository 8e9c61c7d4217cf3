import type { Sex } from '../actuarial/mortality-table.js';
import type { CivilDate } from '../calendar/dates.js';
import { isNil, squashed } from '../files/forms/form.js';
import type { Catalogue, Listing } from './catalogue.js';
import { DateField } from './fields/date-field.js';
import { Field } from './fields/field.js';
import { IssueDateField } from './fields/issue-date-field.js';
import { KeyField, RowNumberField } from './fields/key-field.js';
import { AmountField, WholeField } from './fields/number-fields.js';
import { RatioField } from './fields/ratio-field.js';
import type { Row } from './fields/row.js';
import { WordField } from './fields/word-field.js';
import { FREQUENCIES, type PolicyStatus, SEXES, STATUS_WORDS, type Vocabulary } from './forms/words.js';
import { type Layout, supplies } from './layout.js';
import type { Rejection } from './outcomes.js';
import type { Currency } from './policy.js';

export interface RowFields {
  readonly policy_id: KeyField;
  readonly coverage: KeyField;
  readonly product: WordField<Listing | Rejection>;
  readonly issue_date: DateField;
  readonly sum_assured: AmountField;
  readonly sex: WordField<Sex | Rejection>;
  readonly issue_age: WholeField;
  readonly birth_date: DateField;
  readonly sex2: WordField<Sex | Rejection>;
  readonly issue_age2: WholeField;
  readonly birth_date2: DateField;
  readonly term: WholeField;
  readonly premium_term: WholeField;
  readonly frequency: WordField<number | Rejection>;
  readonly status: WordField<PolicyStatus | Rejection>;
  readonly status_date: DateField;
  readonly previous_status: WordField<PolicyStatus | Rejection>;
  readonly currency: WordField<Currency | Rejection>;
  readonly gross_premium: AmountField;
  readonly cash_value: AmountField;
  readonly term_months: WholeField;
  readonly premium_term_months: WholeField;
  readonly deferment: WholeField;
  readonly loan_rate: RatioField;
  readonly extra_mortality: RatioField;
  readonly extra_mortality2: RatioField;
  readonly first_death: WholeField;
  readonly first_death_date: DateField;
  readonly policy_count: AmountField;
  readonly ceded_share: RatioField;
  readonly modal_premium: AmountField;
  /** These four are read through `issue_date`. */
  readonly issue_year: Field;
  readonly issue_month: Field;
  readonly issue_day: Field;
  readonly months_in_force: Field;
  readonly end_date: DateField;
  readonly exit_date: DateField;
  readonly exit_reason: WordField<PolicyStatus | Rejection | undefined>;
  readonly lapse_date: DateField;
  readonly surrender_date: DateField;
  readonly death_date: DateField;
  readonly vested_bonus: AmountField;
  readonly fund_value: AmountField;
  readonly units: AmountField;
  readonly fund: WordField<string>;
  readonly paid_to_date: DateField;
  readonly premiums_paid: AmountField;
  readonly reported_reserve: AmountField;
  readonly profitability: WordField<string>;
}

function wordIn<Meaning>(vocabulary: Vocabulary<Meaning>, text: string, field: Field): Meaning | Rejection {
  const advice = `Write ${vocabulary.advice}; or say what the word means under portfolio.values.${field.column}.`;
  return vocabulary.meaningOf(text) ?? field.reject('unknown_value', advice);
}

function sexFrom(text: string, field: Field): Sex | Rejection {
  if (isNil(text)) return field.missing('Give M or F.');
  if (squashed(text) === 'p') return field.choose<Sex>({ p_female: 'F', p_male: 'M' }, 'unknown_value', '');
  return wordIn(SEXES, text, field);
}

const isBlank = (text: string): boolean => /^(|null|\\N)$/i.test(text);
const frequencyFrom = (text: string, field: Field): number | Rejection =>
  isBlank(text) ? 1 : wordIn(FREQUENCIES, text, field);
const statusFrom = (text: string, field: Field): PolicyStatus | Rejection =>
  isBlank(text) ? 'in_force' : wordIn(STATUS_WORDS, text, field);
const reasonFrom = (text: string, field: Field): PolicyStatus | Rejection | undefined =>
  isNil(text) ? undefined : wordIn(STATUS_WORDS, text, field);

/** A reader for each column, over the scanner's current row. */
export function rowFields(row: Row, layout: Layout, catalogue: Catalogue, valuationDate: CivilDate): RowFields {
  const issuedInParts = supplies(layout, 'issue_year') || supplies(layout, 'months_in_force');
  return {
    policy_id: new (layout.numbered ? RowNumberField : KeyField)(row, layout, 'policy_id'),
    coverage: new KeyField(row, layout, 'coverage'),
    product: new WordField(row, layout, 'product', (text, field) => catalogue.product(text, field)),
    issue_date: issuedInParts
      ? new IssueDateField(row, layout, valuationDate)
      : new DateField(row, layout, 'issue_date'),
    sum_assured: new AmountField(row, layout, 'sum_assured'),
    sex: new WordField(row, layout, 'sex', sexFrom),
    issue_age: new WholeField(row, layout, 'issue_age'),
    birth_date: new DateField(row, layout, 'birth_date'),
    sex2: new WordField(row, layout, 'sex2', sexFrom),
    issue_age2: new WholeField(row, layout, 'issue_age2'),
    birth_date2: new DateField(row, layout, 'birth_date2'),
    term: new WholeField(row, layout, 'term'),
    premium_term: new WholeField(row, layout, 'premium_term'),
    frequency: new WordField(row, layout, 'frequency', frequencyFrom),
    status: new WordField(row, layout, 'status', statusFrom),
    status_date: new DateField(row, layout, 'status_date'),
    previous_status: new WordField(row, layout, 'previous_status', statusFrom),
    currency: new WordField(row, layout, 'currency', (text, field) => catalogue.currency(text, field)),
    gross_premium: new AmountField(row, layout, 'gross_premium'),
    cash_value: new AmountField(row, layout, 'cash_value'),
    term_months: new WholeField(row, layout, 'term_months'),
    premium_term_months: new WholeField(row, layout, 'premium_term_months'),
    deferment: new WholeField(row, layout, 'deferment'),
    loan_rate: new RatioField(row, layout, 'loan_rate'),
    extra_mortality: new RatioField(row, layout, 'extra_mortality'),
    extra_mortality2: new RatioField(row, layout, 'extra_mortality2'),
    first_death: new WholeField(row, layout, 'first_death'),
    first_death_date: new DateField(row, layout, 'first_death_date'),
    policy_count: new AmountField(row, layout, 'policy_count'),
    ceded_share: new RatioField(row, layout, 'ceded_share'),
    modal_premium: new AmountField(row, layout, 'modal_premium'),
    issue_year: new Field(row, layout, 'issue_year'),
    issue_month: new Field(row, layout, 'issue_month'),
    issue_day: new Field(row, layout, 'issue_day'),
    months_in_force: new Field(row, layout, 'months_in_force'),
    end_date: new DateField(row, layout, 'end_date'),
    exit_date: new DateField(row, layout, 'exit_date'),
    exit_reason: new WordField(row, layout, 'exit_reason', reasonFrom),
    lapse_date: new DateField(row, layout, 'lapse_date'),
    surrender_date: new DateField(row, layout, 'surrender_date'),
    death_date: new DateField(row, layout, 'death_date'),
    vested_bonus: new AmountField(row, layout, 'vested_bonus'),
    fund_value: new AmountField(row, layout, 'fund_value'),
    units: new AmountField(row, layout, 'units'),
    fund: new WordField(row, layout, 'fund', (text) => text),
    paid_to_date: new DateField(row, layout, 'paid_to_date'),
    premiums_paid: new AmountField(row, layout, 'premiums_paid'),
    reported_reserve: new AmountField(row, layout, 'reported_reserve'),
    profitability: new WordField(row, layout, 'profitability', (text) => text),
  };
}
