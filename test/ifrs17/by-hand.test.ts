import { describe, expect, test } from 'vitest';
import { classOf } from '../../src/actuarial/ifrs17/vector.js';
import { workspace } from '../support/cli.js';
import { figureIn, filesOf, HEADER, measureCase, measureFolder, rowsOf } from './cases.js';

// What the published and computed cases do not reach, worked by hand.

const at = (rate) => [[1, rate]];
const yearly = (...amounts) => amounts.flatMap((amount, year) => (amount ? [[12 * year + 12, 1, amount]] : []));

function expectFigures(results, figures) {
  for (const [name, amount] of Object.entries(figures)) expect(figureIn(results, name), name).toBeCloseTo(amount, 8);
}

/** A premium of 100 for claims of 110 and 121, which are worth 100 each at 10%. */
const ONEROUS = {
  policy: { interim: 'period' },
  periods: [
    {
      end: 12,
      curve: at(0.1),
      new: [
        {
          month: 1,
          curve: at(0.1),
          expected: { premium: [[1, 0, 100]], claims: yearly(110, 121), units: yearly(1, 1) },
        },
      ],
      actual: { premium: 100, claims: 110 },
      expected: { claims: yearly(0, 121), units: yearly(0, 1) },
    },
    { end: 24, curve: at(0.1), actual: { claims: 121 }, expected: {} },
  ],
};

test('a loss component earns its share of interest, and is allocated with the claims', () => {
  const results = measureCase(ONEROUS);
  // The loss of 100 is half the outgo, so it takes half of the interest of 20, and half of the claim.
  expectFigures(results.get(12), {
    'p107.loss': 100,
    'p100.finance.loss': 10,
    'p100.finance.coverage': 10,
    'p100.incurred.loss': -55,
    'closing.loss_component': 55,
    'statement.revenue': 55,
    'statement.service_expenses': 110 + 100 - 55,
    'statement.profit': -120,
  });
  expectFigures(results.get(24), { 'p100.finance.loss': 5.5, 'statement.revenue': 60.5, 'closing.loss_component': 0 });
});

test('a gain first reverses the loss, and the rest is CSM', () => {
  const [first] = ONEROUS.periods;
  const results = measureCase({
    ...ONEROUS,
    periods: [{ ...first, expected: { claims: yearly(0, 33), units: yearly(0, 1) } }],
  });
  // The claim falls by 88, worth 80. Of that, 55 is the loss, and half of the other 25 is released.
  expectFigures(results.get(12), {
    'p100.losses.loss': 100 - 55,
    'p101.estimates_to_loss.pv': -55,
    'p101.estimates_to_csm.pv': -25,
    'closing.csm': 12.5,
    'closing.loss_component': 0,
  });
});

test('premium experience goes to the CSM or to revenue, in the chosen share', () => {
  const expected = { premium: [[1, 0, 100]], claims: yearly(20, 20), units: yearly(1, 1) };
  const period = {
    end: 12,
    curve: at(0),
    new: [{ month: 1, curve: at(0), expected }],
    actual: { premium: 110, claims: 20 },
  };
  const closing = { claims: yearly(0, 20), units: yearly(0, 1) };
  const results = measureCase({ policy: { premium_to_future: 0.4 }, periods: [{ ...period, expected: closing }] });
  expectFigures(results.get(12), {
    'p106.premium_experience': 6,
    'p106.csm': 32,
    'closing.csm': 32,
    'statement.revenue': 58,
  });
});

test('a premium that is only late changes neither revenue nor the CSM', () => {
  const later = { claims: yearly(0, 20), units: yearly(0, 1) };
  const expected = { premium: [[1, 0, 100]], claims: yearly(20, 20), units: yearly(1, 1) };
  const period = {
    end: 12,
    curve: at(0),
    new: [{ month: 1, curve: at(0), expected }],
    actual: { premium: 70, claims: 20 },
  };
  const results = measureCase({
    policy: { premium_to_future: 0 },
    periods: [{ ...period, overdue: 30, expected: { ...later, premium: [[13, 0, 30]] } }],
  });
  expectFigures(results.get(12), { 'p106.premium_experience': 0, 'closing.csm': 30, 'statement.revenue': 50 });
});

test("a variable fee's CSM takes the company's share of the return", () => {
  // A fund of 1,000 pays out 90% of itself after two years. It earns 20% in place of 10%, and rates then fall to 5%.
  const results = measureCase({
    policy: { model: 'vfa' },
    periods: [
      {
        end: 12,
        curve: at(0.05),
        new: [
          {
            month: 1,
            curve: at(0.1),
            expected: { premium: [[1, 0, 1000]], investment: yearly(0, 1089), units: yearly(1, 3) },
          },
        ],
        actual: { premium: 1000 },
        underlying: { return: 200 },
        expected: { investment: yearly(0, 0.9 * 1200 * 1.05), units: yearly(0, 3) },
      },
    ],
  });
  expectFigures(results.get(12), {
    'p107.csm': 100,
    'steps.csm_interest': 0,
    'steps.csm_change': 20,
    'closing.pv': 1080,
    'closing.csm': 90,
    'statement.finance_expenses': 200,
    'statement.revenue': 30,
  });
});

test.each([
  [
    false,
    { 'closing.acquisition': 90, 'closing.loss_component': 960 - 810, 'statement.service_expenses': 320 + 30 + 150 },
  ],
  [true, { 'closing.acquisition': 0, 'closing.loss_component': 60, 'statement.service_expenses': 320 + 120 + 60 }],
])(
  'premium allocation holds a loss where PV + RA exceed its liability (expense_acquisition: %s)',
  (expense_acquisition, figures) => {
    const later = { claims: [[12, 1, 900]], risk: [[12, 1, 60]], units: [[12, 1, 900]] };
    const whole = { premium: [[1, 0, 1200]], ...later, units: [[3, 1, 300], ...later.units] };
    const period = { end: 3, curve: at(0), new: [{ month: 1, curve: at(0), expected: whole }], expected: later };
    const results = measureCase({
      policy: { model: 'paa', expense_acquisition },
      periods: [{ ...period, actual: { premium: 1200, acquisition: 120, claims: 320 } }],
    });
    expectFigures(results.get(3), {
      'statement.revenue': 300,
      'closing.unearned': 900,
      'closing.liability': 960,
      ...figures,
    });
  },
);

test('a treaty recovers its share of a loss at recognition, which earns interest in its CSM', async () => {
  // It takes 30% of the claims, worth 60, for a premium of 70: a net cost of 10, and a recovery of 30.
  const expected = { premium: [[1, 0, 70]], claims: yearly(33, 36.3), units: yearly(1, 1) };
  const treaty = {
    end: 12,
    new: [{ month: 1, expected }],
    actual: { premium: 70, claims: 33 },
    expected: { claims: yearly(0, 36.3), units: yearly(0, 1) },
  };
  const files = filesOf(ONEROUS, {
    portfolios: { treaty: { model: 'held', covers: 'life', recovery_share: '30%' }, life: {} },
  });
  const rows = [
    HEADER,
    ...rowsOf(ONEROUS, 'life/2021/onerous'),
    ...rowsOf({ periods: [treaty] }, 'treaty/2021/remaining'),
  ];
  const { results, warnings } = await measureFolder(workspace({ ...files, 'flows.csv': rows.join('\n') }), 12);
  expectFigures(results.groups[1].results, {
    'p107.csm': 40,
    'p107.loss': 30,
    'steps.csm_interest': 4,
    'closing.csm': 22,
    'closing.loss_component': 0.3 * 55,
    'steps.loss_allocated': 30 - 16.5,
    'closing.liability': 33 + 22,
  });
  expect(warnings).toEqual([]);
});

describe('a treaty recovers only the losses that it covers', () => {
  const flows = (premium, claims) => ({
    premium: premium ? [[12, 0, premium]] : [],
    claims: yearly(0, 0, claims),
    units: yearly(0, 0, 1),
  });
  const year = (end, claims, tranches = []) => ({
    end,
    curve: at(0),
    new: tranches.map(([month, premium, own]) => ({ month, curve: at(0), expected: flows(premium, own) })),
    actual: { premium: tranches.reduce((sum, [, premium]) => sum + premium, 0) },
    expected: flows(0, claims),
  });
  /** Losses of 100 in January and 300 in July, and then a change in the claims of 1,000. */
  const life = (claims) => ({
    policy: { interim: 'period' },
    periods: [
      year(12, 1000, [
        [1, 200, 300],
        [7, 400, 700],
      ]),
      year(24, claims),
    ],
  });
  const treatyFrom = (month) => ({ periods: [year(12, 500, [[month, 500, 500]]), year(24, 500)] });
  async function measuredAt(end, claims, treaties) {
    const portfolios = { life: {}, treaty: { model: 'held', covers: 'life', recovery_share: '50%' } };
    const rows = Object.entries(treaties).flatMap(([own, month]) => rowsOf(treatyFrom(month), `treaty/2021/${own}`));
    const text = [HEADER, ...rowsOf(life(claims), 'life/2021/onerous'), ...rows].join('\n');
    const { results, warnings } = await measureFolder(
      workspace({ ...filesOf(life(claims), { portfolios }), 'flows.csv': text }),
      end,
    );
    return { held: results.groups[1].results, warnings };
  }

  test('none from before it began', async () => {
    const { held, warnings } = await measuredAt(12, 1000, { remaining: 4 });
    expectFigures(held, { 'p107.loss': 150, 'closing.loss_component': 150, 'closing.csm': 150 });
    expect(warnings).toContainEqual(expect.stringContaining('B119C'));
  });

  test.each([
    ['three quarters of a reversal', 920, -30, 120],
    ['all of a later loss', 1080, 40, 190],
  ])('and then %s', async (_, claims, change, closing) =>
    expectFigures((await measuredAt(24, claims, { remaining: 4 })).held, {
      'steps.loss_change': change,
      'closing.loss_component': closing,
    }),
  );

  test("and a cohort's remaining group covers a class that has none of its own", async () =>
    expectFigures((await measuredAt(12, 1000, { remaining: 1, resilient: 1 })).held, { 'p107.loss': 200 }));
});

test.each([
  [100, 95, 6, 'onerous'],
  [100, 95, 5, 'remaining'],
  [100, 85, 5, 'remaining'],
  [100, 84, 5, 'resilient'],
])('a premium of %d, claims of %d and a risk adjustment of %d are %s', (premium, claims, risk, own) => {
  expect(classOf({ premium, claims, risk, acquisition: 0, expenses: 0, investment: 0, units: 1 })).toBe(own);
});
