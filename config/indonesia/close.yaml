# yaml-language-server: $schema=../close.schema.json
# A starting basis for an Indonesian life insurer, shown on a made-up company.
# EVERY RATE here and in the rates folder is an EXAMPLE. None is market data, a study or a rule of OJK.
# Your actuary replaces them. Paths are relative to this file; docs/configuration.md describes every key.
#
# In a rate file, the first row that matches a policy is used, and * matches anything.
# Write ranges as "2 to 5" and ">=6", because a spreadsheet may turn 2-5 into a date and 6+ into 6.

company: Example Life
currency: IDR # of policies that name none
reporting_currency: IDR # for the company's total, and the OJK pack
exchange_rates: rates/exchange-rates.csv # a period that has no rate there is refused

portfolio:
  file: ../extracts/{period}.csv # a rider is a row with its base policy's id and its own coverage

# The register here is MADE UP. Name your own, or remove this block and the claims are in no total.
claims:
  file: claims.csv # one row for each claim, paid or not. For a file each month, write ../claims/{period}.csv
  ibnr: # by line of business
    health:
      method: chain_ladder
      grain: month
      periods: 12
      confidence: 75%
      # leave_out: [{ origin: 2025-03, reason: A strike held up that month's claims }]
      # factors: [{ development: 1, factor: 2.1, reason: Hospitals now bill us online }]
    term: # too few claims to multiply the latest quarter by its factor
      method: bornhuetter_ferguson
      grain: quarter
      periods: 8
      expected: 450000000 # in each quarter
    default: { method: share_of_claims, share: 10% } # of the last twelve months' claims

# Amounts set outside the model; this one is MADE UP. For a file each month, write ../adjustments/{period}.csv
adjustments: adjustments.csv

bases:
  rupiah:
    method: gross_premium
    table: tmi-2019
    mortality_multiplier: { file: rates/mortality.csv } # your experience, as a share of the table
    interest: { curve: rates/spot-idr.csv } # for a curve each month, write rates/spot-idr-{period}.csv
    claims: immediate
    floor: zero # no policy's reserve is negative. With product, only each product's total is held at 0
    cash_value_floor: true # nor is it less than the column cash_value
    lapse: { file: rates/lapses.csv }
    commission: { file: rates/commission.csv }
    expenses:
      first_year:
        per_policy: { file: rates/expenses-idr.csv, value: first_year }
        of_premium: { file: rates/expenses-idr.csv, value: first_year_of_premium }
      renewal:
        per_policy: { file: rates/expenses-idr.csv, value: renewal } # a year
        of_premium: { file: rates/expenses-idr.csv, value: renewal_of_premium }
      timing: monthly
      inflation: 3%
      per_claim: 500000

    # ---- MARGINS FOR ADVERSE DEVIATION: ON ----
    # The bases that extend this one have them too. Remove this block for a best estimate.
    # You may add lapse and interest, but each raises some reserves and lowers others.
    margins:
      mortality: 10%
      morbidity: 10%
      expenses: 10%
    # ---- END OF MARGINS ----

  dollar:
    extends: rupiah
    interest: { curve: rates/spot-usd.csv }
    expenses:
      currency: USD
      first_year: { per_policy: 60 }
      renewal: { per_policy: 15 }
      inflation: 2%
      per_claim: 30

  paydi:
    extends: rupiah
    floor: zero # the non-unit reserve then covers every later month without new money
    cash_value_floor: false # the whole fund is held already
    fund_growth: 7% # before fees
    premiums_received: [100%, 95%, 90%, 85%, 80%] # by policy year; the rest are premium holidays

  # For cover whose premium you may reset each year.
  unearned:
    method: unearned_premium
    unexpired_risk: { claims_ratio: 85%, expense_ratio: 20% } # what they exceed 100% by is held too

  # This values no policy. It is the tariff that the surrender values of LIFE come from.
  tariff: { method: zillmer, table: tmi-2019, interest: 5.5%, acquisition_rate: 1%, fractional: udd }

# One entry for each code in the portfolio's product column.
products:
  CREDIT: # asuransi jiwa kredit: a single premium, and cover that follows the loan
    benefit: credit_life
    basis: rupiah
    surrender_values: { unexpired_premium: 40% } # refunded when the loan is repaid early
    reinsurance: &surplus # a surplus treaty on risk premiums; *surplus repeats it below
      retention: { file: rates/retention.csv }
      rates: { file: rates/reinsurance.csv }

  TERM: # berjangka
    benefit: term
    basis: rupiah
    reinsurance: *surplus

  ENDOW: # dwiguna, with bonuses. Those declared so far are in the column vested_bonus
    benefit: endowment
    basis: &by-currency # the first that matches is used
      - { when: { currency: USD }, use: dollar }
      - { use: rupiah }
    bonus_rate: { file: rates/bonuses.csv }
    surrender_values: { file: rates/endowment-values.csv } # shares of the sum assured and its bonuses
    reinsurance: *surplus

  LIFE: # seumur hidup
    benefit: whole_life
    basis: *by-currency
    surrender_values:
      share_of_reserve: { file: rates/surrender-values.csv }
      basis: tariff
    reinsurance: *surplus

  CI: # a rider: penyakit kritis, paid in addition to the base policy
    benefit: critical_illness
    basis: rupiah
    incidence: { file: rates/critical-illness.csv }

  ACCIDENT: # a rider: kecelakaan diri
    benefit: accident
    basis: rupiah
    claim_rates: 0.05% # of the sum assured, a year

  HEALTH: # kesehatan, renewed each year
    benefit: health
    basis: unearned
    renewable: true

  LINK: # PAYDI with regular premiums. The fund is in the column fund_value
    benefit: unit_linked
    basis: paydi
    death_benefit: sum_plus_fund
    allocation: [60%, 60%, 60%, 80%, 80%, 80%, 95%, 95%, 95%, 95%, 100%] # by policy year
    fees: { per_policy: 300000, of_fund: 1.5% } # a year
    cost_of_insurance: { file: rates/cost-of-insurance.csv }
    surrender_charge: [10%, 5%, 0%]
    reinsurance: *surplus

  LINK-SP: # PAYDI with a single premium
    benefit: unit_linked
    basis: paydi
    death_benefit: greater_of
    allocation: 95%
    fees: { per_policy: 300000, of_fund: 1% }
    cost_of_insurance: { file: rates/cost-of-insurance.csv }
    surrender_charge: [3%, 2%, 1%, 0%]

# Each sensitivity values the book once more, so it makes a large close slower. Take the # off those that you need.
# sensitivities:
#   Interest -1%: { interest_shift: -1% }
#   Mortality x1.1: { mortality_multiplier: 1.1 }
#   Morbidity x1.1: { morbidity_multiplier: 1.1 }
#   Lapses x1.5: { lapse_multiplier: 1.5 }
#   Expenses x1.1: { expense_multiplier: 1.1 }
#   Fund growth -2%: { fund_growth_shift: -2% }

# Your ledger's accounts; these numbers are examples. Each run then writes journal.csv.
# reserve and ceded are in the balance sheet, and change and ceded_change in profit or loss.
ledger:
  premium_reserve: { reserve: 2110, change: 5110, ceded: 1410, ceded_change: 5210 }
  unit_funds: { reserve: 2120, change: 5120 }
  unearned_premium: { reserve: 2130, change: 4130 }
  unexpired_risk: { reserve: 2135, change: 5135 }
  outstanding_claims:
    { reserve: 2140, change: 5140, ceded: 1440, ceded_change: 5240, lines: { health: { reserve: 2141 } } }
  ibnr: &ibnr { reserve: 2145, change: 5145, ceded: 1445, ceded_change: 5245 }
  claims_margin: *ibnr
  adjustments: { reserve: 2190, change: 5190, kinds: { catastrophe: { reserve: 2150, change: 5150 } } }
# ---- IFRS 17 (PSAK 117): OFF ----
# # init --ifrs17 takes the first # off each line of this block. docs/ifrs17.md describes it.
#   ifrs17: # the accounts of its own journal
#     { remaining_coverage: 2310, loss_component: 2320, incurred_claims: 2330, revenue: 4310, service_expenses: 5310,
#       finance_expenses: 5320, oci: 3310, cash: 1190, equity: 3110,
#       held: { remaining_coverage: 1510, loss_component: 1520, incurred_claims: 1530, revenue: 5410,
#               service_expenses: 4410, finance_expenses: 4420, oci: 3320 } }
#
# ifrs17: # each policy is projected on its own basis, without the margins
#   curve: { IDR: rates/spot-idr.csv, USD: rates/spot-usd.csv } # for a curve each month, put {period} in each name
#   inputs: ../ifrs17/{period}.csv # the actual cash. reserves ifrs17 --write-expected starts one
#   risk_adjustment: { claims: 8%, expenses: 5%, confidence: 75% } # an EXAMPLE, calibrated to nothing
#   incurred_claims: register
#   transition: { period: 2025, approach: fair_value, profitability: remaining }
#   portfolios:
#     protection: { products: [TERM, CREDIT, CI, ACCIDENT], oci: true }
#     savings: { products: [ENDOW, LIFE], oci: true }
#     health: { products: [HEALTH], model: paa, claims_ratio: 85%, expense_ratio: 20% }
#     unit-linked: { products: [LINK, LINK-SP], model: vfa }
#     protection-treaty: { model: held, covers: protection, recovery_share: 10%, oci: true }
#     savings-treaty: { model: held, covers: savings, recovery_share: 0%, oci: true }
#     unit-linked-treaty: { model: held, covers: unit-linked, recovery_share: 0% }
# ---- END OF IFRS 17 ----

new_business_months: 3 # a policy first seen now, and dated this long before the period, is new business
grace_days: 60 # a run warns of premiums that are further behind
group_by: [channel]
packs: [ojk] # supporting schedules, not the filing
language: en # or id

# A run that passes one of these limits is held for review.
gates:
  row_change: 10%
  vanished: 1%
  reserve_change: 25%
