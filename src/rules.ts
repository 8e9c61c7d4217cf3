// A run records the rules that it was made under, and is opened under those same rules ever after.

/** The rules of a run that names none. */
export const FIRST_RULES = 1;
/** The rules of every new run. A correction that changes a figure raises this by one. */
export const RULES = 2;

/** Each change to how a figure is worked out, and the rules that it came in with. docs/upgrading.md has the same list. */
export const CORRECTIONS = {
  portfolio_reading: {
    since: 2,
    text: "More of a portfolio's columns are read and checked against each other, and a workbook's cells as Excel shows them.",
  },
  table_reading: { since: 2, text: 'A table or curve is read by its layout, its units and all of its columns.' },
  lapse_by_month: {
    since: 2,
    text: 'A policy lapses only while it has a premium to come or a surrender value, month by month.',
  },
  cash_value_kept: {
    since: 2,
    text: 'A policy with a cash value does not lapse if its product gives no surrender values.',
  },
  product_floor: {
    since: 2,
    text: "A product's total is never below its cash values, and its net total is floored by itself.",
  },
  deficiency_with_floor: {
    since: 2,
    text: 'A deficiency reserve is added to the reserve before floors, not on top of a floor.',
  },
  adequacy_net_of_deferred: { since: 2, text: 'The adequacy test takes a mean reserve net of its deferred premium.' },
  movement_exits: {
    since: 2,
    text: 'The movement credits no premium to a policy that has stopped paying, and shows those that came and went.',
  },
} as const;

export type Correction = keyof typeof CORRECTIONS;

export const isCorrected = (rules: number, correction: Correction): boolean => rules >= CORRECTIONS[correction].since;
