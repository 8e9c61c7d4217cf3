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
} as const;

export type Suspicion = keyof typeof SUSPICIONS;
