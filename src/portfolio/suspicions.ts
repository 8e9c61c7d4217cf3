const otherwise = (heading: string): string => `to leave it unread, list "${heading}" under portfolio.ignore`;

const perhapsMonths = (column: string) => (heading: string) =>
  `"${heading}" is read as years, but looks like months. If it is months, name it under portfolio.columns.${column}_months; if it is years, under portfolio.columns.${column}`;

/** What is legal in a row, but worth a look. */
export const SUSPICIONS = {
  rounded_id: (column: string) =>
    `${column} looks like a long number that Excel rounded, as in 1.23E+15; format that column as text and export it again`,
  rounded_amount: (column: string) =>
    `${column} has an exponent, as in 4.2E+07, so Excel may have dropped its last digits`,
  utc_time: (column: string) =>
    `${column} has a time in UTC; the date is taken as written, and may be a day off the local one`,
  age_contradicts_birth: (column: string) => `${column} contradicts the birth date; the stated age is used`,
  issued_much_later: () => 'An issue date is over a year after the valuation date; check its year, and the period',
  in_force_past_term: () =>
    'A row says that it is in force, but its term has ended, so it is excluded. Mend its status, or its term',
  perhaps_renewed: (product: string) =>
    `Cover of ${product} is past its term with no sign of having left, and is excluded. If it has been renewed, set products.${product}.renewable to true; if not, give it the status expired`,
  renewable_past_end: (heading: string) =>
    `"${heading}" has passed, but the cover is renewable and has no status, so it is valued as renewed. Give it the status in_force or expired`,
  renewable_long_term: (heading: string) =>
    `Renewable cover has no term, so all the time up to "${heading}" is taken as one term. If it has been renewed within that time, give the term of one renewal, or portfolio.defaults.term`,
  scale_below_cash_value: (product: string) =>
    `The surrender_values of ${product} give less than half of a policy's cash value, so its lapses lower the reserve too much. Check the scale, which is a share of the sum assured`,
  paid_up_later: (heading: string) =>
    `A paid-up status is dated after the valuation date, so the policy is valued as paying premiums, on a sum assured that may already be the reduced one. If that is right, give it the previous_status in_force; if "${heading}" is not the day that the status began, set portfolio.columns.status_date to none`,
  stage_after_term: (product: string) =>
    `${product} has a survival benefit after the end of a policy's term, which is never paid. Check the term, and the product's survival_benefits`,
  blank_frequency: (heading: string) =>
    `"${heading}" is blank, so the premium is taken as paid once a year. Say what a blank means under portfolio.defaults.frequency`,
  rate_perhaps_monthly: (heading: string) =>
    `"${heading}" is below 3%, and is read as a yearly rate. Add "per bulan" or "per tahun" to the heading, to say which it is`,
  zero_premium: (heading: string) =>
    `"${heading}" is 0 on a policy whose reserve depends on its premium. Give the premium, or the status paid_up`,
  premium_perhaps_modal: (heading: string) =>
    `"${heading}" is read as a year's premium, but premiums are paid more often and the heading does not say yearly. If it is one instalment, name it under portfolio.columns.modal_premium; if it is a year's, under portfolio.columns.gross_premium`,
  premium_of_other_frequency: (heading: string) =>
    `"${heading}" names one frequency, and the policy is valued on another. Give the frequency as a column, or under portfolio.defaults, as in { frequency: monthly } or { frequency: single }; and name an instalment under portfolio.columns.modal_premium`,
  instalments_unknown: (heading: string) =>
    `"${heading}" is one instalment, and with no frequency it is taken as paid once a year. Give the frequency as a column, or under portfolio.defaults`,
  premiums_disagree: (heading: string) =>
    `A year's instalments of "${heading}" are far from the yearly premium, which is used. Mend one of them; ${otherwise(heading)}`,
  premium_term_zero: (heading: string) =>
    `"${heading}" is 0, and is taken as the whole term. If it means a single premium, give that frequency; if it means the whole term, set portfolio.values.premium_term to { 0: '' }`,
  frequency_perhaps_months: (heading: string) =>
    `"${heading}" is read as premiums a year, but has a 3 or a 6. If it is the months between premiums, set portfolio.values.frequency to { 1: monthly, 3: quarterly, 6: semiannual, 12: annual }; if not, name it under portfolio.columns.frequency`,
  term_perhaps_months: perhapsMonths('term'),
  premium_term_perhaps_months: perhapsMonths('premium_term'),
  end_contradicts_term: (heading: string) =>
    `"${heading}" contradicts the term, which is used. If it is the day that the policy left, name it under portfolio.columns.exit_date; ${otherwise(heading)}`,
  end_on_life_cover: (heading: string) =>
    `"${heading}" ends a policy that is valued for life. If it is the day that the policy left, name it under portfolio.columns.exit_date; if the cover has a term, give the policy a term and a product to match; ${otherwise(heading)}`,
  broken_month: (heading: string) =>
    `"${heading}" is not a whole number of months after the issue date, so the term is rounded up to the next month`,
  unknown_status: (heading: string) =>
    `"${heading}" has a word that is not known, and the policy is valued as in force. Say what it means under portfolio.values; ${otherwise(heading)}`,
  unreadable_exit: (heading: string) =>
    `"${heading}" is not a date on or after the issue date, and the policy is valued as in force. Mend it; ${otherwise(heading)}`,
  exit_contradicts_status: (heading: string) =>
    `"${heading}" says that a policy has left, but its status is in force, and it is valued. Mend one of them; ${otherwise(heading)}`,
  exit_long_after: (heading: string) =>
    `A policy is excluded for its status, but "${heading}" is over a year after the valuation date. If that is the day that it left, name it under portfolio.columns.exit_date, and the policy is valued; ${otherwise(heading)}`,
  reason_long_before: (heading: string) =>
    `A policy has a reason for leaving, but is valued, because "${heading}" is over a year after the valuation date. If that is the day that it left, name it under portfolio.columns.exit_date; if not, list it under portfolio.ignore`,
  exit_without_cause: (heading: string) =>
    `"${heading}" says that a policy has left, but not why. It is excluded as terminated, which the movement counts as a lapse. Name the cause under portfolio.columns.exit_reason or portfolio.values.exit_reason, or give one under portfolio.defaults.exit_reason`,
  exit_on_valuation_date: (heading: string) =>
    `"${heading}" is the valuation date, with no cause. It may only mark the end of a study, so the policy is valued. If it has left, name the heading under portfolio.columns.exit_date; ${otherwise(heading)}`,
  perhaps_thousands: (heading: string) =>
    `"${heading}" has an amount with three decimals, so that 600.000 or 600,000 is read as 600. If the mark sets off thousands, write the whole column in one way`,
  perhaps_percent: (heading: string) =>
    `"${heading}" has a number with no % sign, which is read as it stands, so that 0.9 is 90% and 2 is 200%. If it is a percentage, write it as 0.9% or 2%`,
  death_of_one_life: (heading: string) =>
    `"${heading}" does not say which of two lives has died, so last-survivor cover is valued on both. Give first_death, or the status died`,
  unused_amount: (heading: string) =>
    `"${heading}" has an amount on a product that cannot hold it, so it is not in the reserve. A bonus needs endowment or whole_life, and a fund needs unit_linked; ${otherwise(heading)}`,
  funds_disagree: (heading: string) =>
    `"${heading}" is over 1% away from the row's units times their price, and is used. Check the date of both`,
  empty_fund: () => 'A unit-linked policy has no fund after two years in force. Check that the extract gives it',
  base_has_left: () =>
    "A row is valued, although the policy's first row has lapsed, been surrendered or ended in a death. If it is a rider that ended with its base policy, give it that status",
  no_vested_bonus: () =>
    'A product has a bonus_rate, but the portfolio has no vested_bonus, so no bonus of earlier years is in the reserve. Add the column, or set portfolio.defaults.vested_bonus to 0',
  unreadable_paid_to: (heading: string) =>
    `"${heading}" is not a clear date on or after the issue date, so no overdue premium is shown. Mend it, or set portfolio.date_order; ${otherwise(heading)}`,
  overdue_without_premium: (heading: string) =>
    `"${heading}" shows premiums that are overdue, but the row has no premium, so overdue_premium leaves them out`,
  past_grace: (heading: string) =>
    `By "${heading}", a premium is overdue for longer than grace_days, and the policy is valued as if it had been paid. Check whether it has lapsed`,
  ignored_column: (sentence: string) => sentence,
} as const;

export type Suspicion = keyof typeof SUSPICIONS;
