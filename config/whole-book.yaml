# yaml-language-server: $schema=./close.schema.json
# A made-up Indonesian book on a gross premium basis, with every report option on. Try it with:
#   reserves run --config config/whole-book.yaml --period 2024 --out whole-book
#   reserves run --config config/whole-book.yaml --period 2025 --out whole-book

company: Example Life
currency: IDR
portfolio:
  file: whole-book.csv

bases:
  gpv:
    table: tmi-2019
    interest: { curve: spot-curve.csv } # or one rate; the path may hold {period}
    method: gross_premium
    claims: immediate
    floor: product
    lapse: [12%, 8%, 5%, 3%] # by policy year; the last applies to all later years
    expenses:
      first_year: { per_policy: 400000, of_sum_assured: 0.1%, of_premium: 40% }
      renewal: { per_policy: 60000, of_premium: 3% }
      timing: monthly # a twelfth of the renewal amounts each month
      inflation: 3%
      per_claim: 500000
    margins: { mortality: 10%, expenses: 10%, interest: 0.5% }
  closed-block:
    table: tmi-2011
    interest: 5%
    method: crvm
    cash_value_floor: true
    deficiency_reserve: true
    adequacy_test: gpv
  short-term: { method: unearned_premium }

products:
  TERM: { benefit: term, basis: gpv }
  TERM-ROP:
    benefit: term
    return_of_premium: maturity
    surrender_values: [0, 0, 0.5%, 1%, 2%, 3%, 4%] # shares of the sum assured, by policy year
    basis: gpv
  CREDIT: { benefit: credit_life, loan_rate: 11%, basis: gpv }
  TAHAPAN:
    benefit: endowment
    survival_benefits: { 6: 10%, 12: 20%, 15: 30% }
    maturity_benefit: 40%
    surrender_values: [0, 0, 5%, 10%, 15%, 20%]
    basis: gpv
  PENSION:
    benefit: annuity
    payments_a_year: 12
    guaranteed_years: 10
    return_of_premium: death
    surrender_values: [0, 0, 80%, 130%, 190%, 250%, 310%, 370%, 430%, 500%] # of one year's pension, until it starts
    basis: gpv
  LEGACY:
    benefit: whole_life
    lives: last_survivor
    surrender_values: [0, 0, 2%, 3%, 5%, 6%, 8%, 9%, 11%, 13%, 15%, 17%, 19%, 21%, 23%, 24%] # for the adequacy test
    basis: closed-block
  HEALTH: { benefit: health, renewable: true, basis: short-term }

sensitivities:
  Interest +1%: { interest_shift: +1% }
  Interest -1%: { interest_shift: -1% }
  Mortality x1.1: { mortality_multiplier: 1.1 }
  Lapses x1.5: { lapse_multiplier: 1.5 }
group_by: [branch]
packs: [ojk, naic]
language: en # or id
