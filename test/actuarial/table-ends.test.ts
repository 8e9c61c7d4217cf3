import { describe, expect, test } from 'vitest';
import { LIVES } from '../../src/actuarial/lives.js';
import { deathRates, lastAge, youngestIssueAge } from '../../src/actuarial/mortality-table.js';
import { bundledRates, TABLE_NAMES } from './support/bundled-rates.js';
import { expectNear } from './support/expect-near.js';
import { expectPlainSchedule } from './support/expect-plain.js';
import { plainValues } from './support/plain-values.js';
import { contractOf, life, type Plan, planOf } from './support/plan.js';
import { BENEFIT_NAMES, CONVENTIONS, METHOD_NAMES } from './support/random-plans.js';

const OPTIONS = {
  zillmer: { acquisition_rate: 0.03 },
  premium_sufficiency: { acquisition_rate: 0.03, upkeep_rate: 0.002 },
};

/** Every method and benefit, with cover to the very end of the status. */
function expectPlainToTheEnd(stated: Partial<Plan>, tolerance?: number) {
  for (const benefit of BENEFIT_NAMES) {
    for (const method of METHOD_NAMES) {
      const plan = planOf({ ...stated, benefit, method, options: OPTIONS[method] ?? {} });
      if (benefit !== 'whole_life') plan.term = plainValues(plan).years;
      expectPlainSchedule(plan, tolerance);
    }
  }
}

describe.each(TABLE_NAMES)('the last ages of %s', (table) => {
  const fromEnd = (years: number, sex: string) => life(table, lastAge(bundledRates(table, sex)) - years, sex);

  test.each(['M', 'F'])('whole life at the last age (%s) costs v', (sex) => {
    const contract = contractOf({ lives: [fromEnd(0, sex)] });
    expect(contract.cover.term).toBe(1);
    expectNear(contract.netPremium, 1 / 1.05);
  });

  test('every method and benefit gives the plainly summed values', () => {
    // On SULT a(0,k) − a₁ falls to 1e-9 for two lives, so F(k) keeps about seven digits.
    const tolerance = table === 'sult' ? 1e-6 : 1e-10;
    for (const kind of LIVES) {
      for (const [index, conventions] of CONVENTIONS.entries()) {
        for (const years of [0, 1, 3]) {
          const lives = [fromEnd(years, 'M'), fromEnd(index % 3, 'F')].slice(0, kind === 'single' ? 1 : 2);
          expectPlainToTheEnd(
            { ...conventions, kind, lives, m: years === 1 ? 4 : 12, interest: index % 2 ? 0 : 0.05 },
            tolerance,
          );
        }
      }
    }
  });
});

test("three-term Woolhouse is no annuity at SULT's last age, where UDD still is", () => {
  const monthly = { lives: [life('sult', 130)], m: 12 };
  expect(contractOf(monthly).cover.firstYearAnnuity).toBeLessThan(0);
  expectNear(contractOf({ ...monthly, fractional: 'udd', interest: 0 }).cover.firstYearAnnuity, 13 / 24);
});

describe('a table that stops short of certain death', () => {
  const rates = { firstAge: 60, ultimate: [0.1, 0.2, 0.3] };
  const lives = [{ rates, issueAge: 60 }];

  test('term cover uses the last rate as stated', () => {
    const { cover } = contractOf({ lives, interest: 0, benefit: 'term', term: 3 });
    expectNear(cover.benefits(0), 1 - 0.9 * 0.8 * 0.7);
  });

  test('a pure endowment pays those alive at the end', () => {
    const { cover } = contractOf({ lives, benefit: 'pure_endowment', term: 3 });
    expectNear(cover.benefits(0), (0.9 * 0.8 * 0.7) / 1.05 ** 3);
  });

  test('cover for life takes the last rate as 1', () => {
    expectNear(contractOf({ lives }).cover.benefits(0), 0.1 / 1.05 + 0.18 / 1.05 ** 2 + 0.72 / 1.05 ** 3);
  });

  test.each(CONVENTIONS)('one life and joint lives follow the formulas under $fractional, $claims', (conventions) => {
    expectPlainToTheEnd({ ...conventions, m: 12, lives });
    expectPlainToTheEnd({ ...conventions, m: 12, kind: 'joint_life', lives: [...lives, { rates, issueAge: 61 }] });
  });

  test.each(CONVENTIONS)(
    'last survivors who reach its end together do too under $fractional, $claims',
    (conventions) => {
      expectPlainToTheEnd({ ...conventions, m: 12, kind: 'last_survivor', lives: [...lives, ...lives] });
    },
  );

  test('with yearly premiums the end of the period is the end of the year, even when one life leaves it first', () => {
    const plan = {
      kind: 'last_survivor',
      lives: [...lives, { rates, issueAge: 62 }],
      benefit: 'term',
      term: 3,
    } as const;
    expectNear(contractOf({ ...plan, claims: 'end_of_period' }).cover.benefits(0), contractOf(plan).cover.benefits(0));
  });
});

describe('select rates', () => {
  const rates = {
    firstAge: 21,
    ultimate: [0.21, 0.22, 0.23],
    select: {
      firstAge: 20,
      rows: [
        [0.01, 0.02],
        [0.03, null],
      ],
    },
  };

  test('apply while stated, then give way to the ultimate rates', () => {
    expect(deathRates(rates, 20)).toEqual([0.01, 0.02, 0.22, 0.23]);
    expect(deathRates(rates, 21)).toEqual([0.03, 0.22, 0.23]);
    expect(deathRates(rates, 22)).toEqual([0.22, 0.23]);
  });

  test('may start before the ultimate rates, and no age outside both has any', () => {
    expect(youngestIssueAge(rates)).toBe(20);
    expect([deathRates(rates, 19), deathRates(rates, 24)]).toEqual([[], []]);
  });
});
