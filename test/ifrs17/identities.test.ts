import { expect, test } from 'vitest';
import { measureGroup } from '../../src/actuarial/ifrs17/measure.js';
import { Random } from '../../src/sample/random.js';
import { remeasure } from '../../src/verify/independent/ifrs17.js';
import { choicesIn, measureCase, measurementsOf } from './cases.js';
import { expectLifeIdentities, expectPeriodIdentities } from './identities.js';
import { randomCase, randomCurve } from './random-groups.js';

const SEEDS = Array.from({ length: 120 }, (_, at) => `group ${at}`);
const TOLERANCE = 1e-6;
const groups = SEEDS.map((seed) => randomCase(seed)).map((example) => ({
  ...example,
  measured: measurementsOf(example),
}));

test('the seeded groups have every model, and losses that arise, earn interest and reverse', () => {
  const steps = groups.flatMap(({ policy, measured }) =>
    [...measured.values()].map(({ results }) => ({ ...results.steps, ...policy })),
  );
  for (const model of ['general', 'paa', 'vfa', 'held'])
    for (const sign of [1, -1])
      expect(
        steps.some((own) => own.model === model && sign * own.loss_change > 1),
        model,
      ).toBe(true);
  for (const step of ['new_loss', 'loss_interest', 'loss_allocated', 'premium_experience'])
    expect(
      steps.some((own) => own[step] > 1),
      step,
    ).toBe(true);
});

test('each period reconciles, and its margins and analyses are whole (1, 2, 3, 8)', () => {
  for (const { policy, measured } of groups)
    for (const { results } of measured.values()) expectPeriodIdentities(policy.model, results, TOLERANCE);
});

test("nothing is left when cover ends, and a life's profit is its cash (4, 5)", () => {
  for (const { policy, measured } of groups) {
    const statements = [...measured].filter(([end]) => policy.interim === 'period' || end % 12 === 0);
    expectLifeIdentities(
      statements.map(([, { results }]) => results),
      TOLERANCE,
    );
  }
});

test('under the general model, a closing curve moves the PV, and neither CSM nor LC (6)', () => {
  const random = new Random('curves');
  for (const seed of SEEDS.slice(0, 40)) {
    const example = randomCase(seed, { model: 'general' });
    const shifted = measureCase({
      ...example,
      periods: example.periods.map((period) => ({ ...period, curve: randomCurve(random) })),
    });
    const first = measureCase(example);
    expect(shifted.get(12).closing.pv).not.toBeCloseTo(first.get(12).closing.pv, 3);
    for (const [end, { closing }] of first)
      expect(shifted.get(end).closing).toMatchObject({ csm: closing.csm, loss_component: closing.loss_component });
  }
});

test('a year closed monthly is that year closed once, on the same units and curves (7)', () => {
  for (const seed of SEEDS.slice(0, 40)) {
    const example = randomCase(seed, { interim: 'year_to_date' }, 1);
    const monthly = measurementsOf(example);
    for (const end of [12, 24]) {
      const months = example.periods.slice(end - 12, end);
      const { opening, period, results } = monthly.get(end);
      const added = (kind, names) =>
        Object.fromEntries(names.map((name) => [name, months.reduce((sum, own) => sum + (own[kind]?.[name] ?? 0), 0)]));
      const once = measureGroup(choicesIn(example), monthly.get(end - 11).opening, {
        ...period,
        tranches: period.tranches.toReversed(),
        actual: added('actual', Object.keys(period.actual)),
        incurred: { ...months[11].incurred, ...added('incurred', ['past', 'past_risk', 'finance']) },
        underlying: {
          new_losses: [],
          loss_component: 0,
          ...months[11].underlying,
          ...added('underlying', ['return', 'loss']),
        },
      }).results;
      expect([opening.month % 12, period.tranches.length]).toEqual([11, months.flatMap((own) => own.new).length]);
      for (const part of ['closing', 'statement'])
        for (const [name, amount] of Object.entries(once[part]))
          expect(results[part][name], name).toBeCloseTo(amount, 6);
    }
  }
});

test('period by period, the same months give another CSM', () => {
  const [year, periods] = ['year_to_date', 'period'].map(
    (interim) => measureCase(randomCase('group 3', { model: 'held', interim }, 1)).get(24).closing.csm,
  );
  expect(Math.abs(year - periods)).toBeGreaterThan(1);
});

test("verify's own working agrees with every close", () => {
  for (const group of groups.slice(0, 60))
    for (const measurement of group.measured.values()) {
      const { size, ...figures } = remeasure(choicesIn(group), measurement);
      const { closing, statement } = measurement.results;
      for (const [name, amount] of Object.entries(figures))
        expect({ ...closing, ...statement }[name], name).toBeCloseTo(amount, 5);
    }
});
