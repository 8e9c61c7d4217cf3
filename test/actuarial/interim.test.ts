import { describe, expect, test } from 'vitest';
import { INTERIM_RULES } from '../../src/actuarial/interim.js';
import { fromIso } from '../../src/calendar/dates.js';
import { positionAt } from '../../src/calendar/policy-time.js';
import { expectNear } from './support/expect-near.js';
import { contractOf } from './support/plan.js';

const { interpolated, mean, terminal } = INTERIM_RULES;
const at = (date: string, m: number) => positionAt(fromIso('2020-01-01'), fromIso(date), m);

describe('interim rules', () => {
  test('interpolated: on an anniversary, the terminal reserve and the instalment just paid', () => {
    expectNear(interpolated(100, 160, 48, at('2023-01-01', 1)), 148);
    expectNear(interpolated(100, 160, 48, at('2023-01-01', 12)), 104);
  });

  test('interpolated: 45 days into a year of 365 and a quarter of 90', () => {
    expectNear(interpolated(100, 173, 48, at('2023-02-15', 4)), 100 + 9 + 6);
  });

  test('mean equals interpolated halfway through a year with one premium', () => {
    const halfway = at('2024-07-02', 1);
    expectNear(mean(100, 160, 48, halfway), 154);
    expectNear(interpolated(100, 160, 48, halfway), 154);
  });

  test("mean credits the year's whole premium on any date", () => {
    expectNear(mean(100, 160, 48, at('2023-01-02', 12)), 154);
  });

  test('terminal ignores the part of the year gone', () => {
    expect(terminal(100, 160, 48, at('2023-12-31', 12))).toBe(100);
  });

  test('with no deaths and no interest, interpolated is the premiums paid so far', () => {
    const lives = [{ rates: { firstAge: 0, ultimate: new Array(10).fill(0) }, issueAge: 0 }];
    const contract = contractOf({ lives, interest: 0, benefit: 'endowment', term: 10 });
    for (const date of ['2023-01-01', '2023-05-17', '2023-12-31']) {
      expectNear(
        interpolated(
          contract.terminalReserve(3),
          contract.terminalReserve(4),
          contract.valuationPremium(3),
          at(date, 1),
        ),
        4 / 10,
      );
    }
  });
});
