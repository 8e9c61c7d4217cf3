import { type CivilDate, toIso } from '../calendar/dates.js';
import { type AgeBasis, ageAt } from '../calendar/policy-time.js';
import type { DateField } from './fields/date-field.js';
import { BLANK, type WholeField } from './fields/number-fields.js';
import type { Row } from './fields/row.js';
import { need } from './outcomes.js';
import type { Policy } from './policy.js';
import type { RowFields } from './row-fields.js';

/** An age with a fraction is exact, and is rounded as one from a birth date is. */
const ROUNDED: Record<AgeBasis, (age: number) => number> = {
  last_birthday: Math.floor,
  nearest_birthday: Math.round,
  next_birthday: Math.ceil,
};

/** Every age basis gives the age last birthday, or one more. */
export function isAgeAt(age: number, birth: CivilDate, date: CivilDate): boolean {
  const excess = age - ageAt(birth, date, 'last_birthday');
  return excess === 0 || excess === 1;
}

/** The extract may have worked it out some months before the valuation date. */
export function isAttainedAge(age: number, birth: CivilDate, valuationDate: CivilDate): boolean {
  return Math.abs(age - ageAt(birth, valuationDate, 'last_birthday')) <= 1;
}

/** A stated age wins over a birth date, unless its column proves to be the attained age. A birth date is never after the issue date. */
function issueAge(
  row: Row,
  ageField: WholeField,
  birthField: DateField,
  issueDate: CivilDate,
  valuationDate: CivilDate,
  basis: AgeBasis,
): number {
  const whole = ageField.form === undefined ? ageField.read() : BLANK;
  const age = typeof whole === 'number' ? whole : ROUNDED[basis](need(ageField.fractional() ?? whole));
  const birth = birthField.absent ? 0 : birthField.read(issueDate);
  if (age !== BLANK) {
    if (typeof birth !== 'number' || birth === 0 || isAgeAt(age, birth, issueDate)) return age;
    if (isAttainedAge(age, birth, valuationDate)) ageField.askForSurvey();
    row.suspect('age_contradicts_birth', ageField.column);
    return age;
  }
  const birthDate = need(birth);
  if (birthDate === 0 && ageField.form)
    throw birthField.missing(`"${ageField.heading}" is the age at the valuation date, so give the birth date.`);
  if (birthDate === 0) throw ageField.missing(`Give it, or ${birthField.column}.`);
  if (birthDate > issueDate) {
    throw birthField.reject('invalid_date', `The birth date is after the issue date, ${toIso(issueDate)}. Mend one.`);
  }
  return ageAt(birthDate, issueDate, basis);
}

/** A first death dated after the valuation date has not happened yet. */
function firstDeath(policy: Policy, { first_death, first_death_date }: RowFields, valuationDate: CivilDate): number {
  if (first_death.absent && first_death_date.absent) return 0;
  const life = need(first_death.read());
  const date = need(first_death_date.read(valuationDate + 100_000));
  if (date > valuationDate || (life <= 0 && date === 0)) return 0;
  if (life !== 1 && life !== 2) throw first_death.reject('invalid_number', 'Say which life has died: 1 or 2.');
  if (policy.productBasis.product.lives === 'last_survivor') return life;
  throw first_death.reject(
    'not_supported',
    'Only last-survivor cover goes on after a death. Give the status died instead.',
  );
}

/** Fills in the sexes, ages and ratings. Throws a Rejection. */
export function readLives(policy: Policy, fields: RowFields, row: Row, valuationDate: CivilDate): void {
  const { issueDate, productBasis } = policy;
  const ages = productBasis.basis.age_basis;
  const anyLife = productBasis.basis.table !== '';
  const twoLives = productBasis.livesNumber > 0;
  policy.sex = anyLife ? need(fields.sex.read()) : 'M';
  policy.issueAge = anyLife ? issueAge(row, fields.issue_age, fields.birth_date, issueDate, valuationDate, ages) : 0;
  policy.extraMortality = anyLife ? (need(fields.extra_mortality.read(-0.9, 10)) ?? 0) : 0;
  policy.sex2 = twoLives ? need(fields.sex2.read()) : 'M';
  policy.issueAge2 = twoLives
    ? issueAge(row, fields.issue_age2, fields.birth_date2, issueDate, valuationDate, ages)
    : 0;
  policy.extraMortality2 = twoLives ? (need(fields.extra_mortality2.read(-0.9, 10)) ?? 0) : 0;
  policy.deaths = firstDeath(policy, fields, valuationDate);
}
