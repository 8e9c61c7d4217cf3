# yaml-language-server: $schema=./close.schema.json
# A reserve close for a made-up company. Every key is described in docs/configuration.md.
# Paths are relative to this file.

company: Example Life
currency: IDR # of policies that name none
# decimals: { JPY: 0 } # 2 for any currency not listed

portfolio:
  file: sample-portfolio.csv # or one for each period, such as "extracts/{period}.csv"

# A run that passes one of these limits is held for review: exit code 4, and an approval that needs a reason.
gates:
  same_extract: false # since the one sample file serves every period. Make it true for your own extracts
  row_change: 10%
  vanished: 1%
  reserve_change: 25%

# A basis is a mortality table, an interest rate and a reserve method.
# These are examples, one for each method. Your actuary sets the real ones.
bases:
  pre-2020:
    table: tmi-2011 # a bundled table, a file, or { male: …, female: … }
    interest: 5% # or 0.05
    method: zillmer
    acquisition_rate: 3% # of the sum assured
  current:
    table: tmi-2019
    interest: 4.5%
    method: crvm
    # The defaults:
    fractional: woolhouse3 # or woolhouse2, udd
    claims: end_of_year # or end_of_period, immediate
    interim: interpolated # or mean, terminal
    floor: zero # or none
    age_basis: last_birthday # or nearest_birthday, next_birthday
  protection: { table: tmi-2019, interest: 4.5%, method: fpt, claims: immediate }
  sufficiency: { table: tmi-1999, interest: 5%, method: premium_sufficiency, acquisition_rate: 0.5%, upkeep_rate: 0.1% }
  savings: { table: tmi-2011, interest: 4%, method: commissioners }
  education: { table: tmi-2019, interest: 4%, method: net_level, fractional: udd }
  whole-life: { table: tmi-2011, interest: 5%, method: illinois }
  limited-pay: { table: tmi-2011, interest: 5%, method: canadian }
  two-lives: { table: tmi-2011, interest: 5%, method: new_jersey }

# One entry for each code in the portfolio's product column.
# benefit: term, endowment, whole_life or pure_endowment. lives: single (the default), joint_life or last_survivor.
products:
  TERM: { benefit: term, basis: protection }
  TERM10: { benefit: term, basis: sufficiency }
  ENDOW:
    benefit: endowment
    basis: # by issue date; the first that matches is used
      - { issued_before: 2020-01-01, use: pre-2020 }
      - { use: current }
  SAVER: { benefit: endowment, basis: savings }
  SCHOLAR: { benefit: pure_endowment, basis: education }
  LIFE: { benefit: whole_life, basis: whole-life }
  LIFE10: { benefit: whole_life, basis: limited-pay }
  COUPLE: { benefit: whole_life, lives: joint_life, basis: two-lives }
  LEGACY: { benefit: whole_life, lives: last_survivor, basis: current }

# Take the # off any of these to try it. config/whole-book.yaml shows gross premium valuation and the other products.
# sensitivities:
#   Interest +1%: { interest_shift: +1% }
#   Mortality x1.1: { mortality_multiplier: 1.1 }
#   Net level: { method: net_level }
# group_by: [frequency] # totals by any columns of the portfolio
# packs: [naic, ojk] # supporting schedules for a regulator
# language: id
# schedule: # for "reserves serve"
#   time_zone: Asia/Jakarta
#   closes: [{ kind: monthly, cron: "0 1 1 * *" }]

report:
  detail_limit: 50000 # the most policies that the workbook lists; "all" lists any number
