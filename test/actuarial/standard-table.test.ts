import { describe, expect, test } from 'vitest';
import { bundledRates } from './support/bundled-rates.js';
import { expectNear } from './support/expect-near.js';
import { contractOf, life } from './support/plan.js';

// Known values on the Standard Ultimate Life Table of Dickson, Hardy and Waters, at 5%.

const annuity = (stated: Parameters<typeof contractOf>[0]) => {
  const { cover } = contractOf(stated);
  return cover.annuityDue(0, cover.term);
};

describe('the Standard Ultimate Life Table', () => {
  test("follows Makeham's law up to its closing age", () => {
    const [A, B, c] = [0.00022, 2.7e-6, 1.124];
    const law = Array.from({ length: 130 }, (_, x) => 1 - Math.exp(-A - (B * c ** x * (c - 1)) / Math.log(c)));
    for (const sex of ['M', 'F']) {
      const { ultimate } = bundledRates('sult', sex);
      for (const [age, rate] of law.entries()) expectNear(ultimate[age], rate, `q_${age}`, 1e-13);
      expect(ultimate.slice(130)).toEqual([1]);
    }
  });

  test('whole life annuity-due at 20', () => {
    expect(annuity({ lives: [life('sult', 20)] })).toBeCloseTo(19.9663938, 7);
  });

  test('joint and last-survivor annuities-due for two lives of 60', () => {
    const lives = [life('sult', 60), life('sult', 60)];
    expect(annuity({ lives, kind: 'joint_life' })).toBeCloseTo(13.2496828, 7);
    expect(annuity({ lives, kind: 'last_survivor' })).toBeCloseTo(16.5584658, 7);
  });

  const monthly = { lives: [life('sult', 40)], benefit: 'term', term: 20, m: 12 } as const;

  test('monthly 20-year annuity-due at 40 under UDD', () => {
    expect(annuity({ ...monthly, fractional: 'udd' })).toBeCloseTo(12.7005628, 7);
  });

  test("Woolhouse's third term closes the gap to the annuity summed monthly from the law", () => {
    let exact = 0;
    for (let month = 0; month < 240; month++) {
      const s = month / 12;
      exact += Math.exp(-0.00022 * s - (2.7e-6 * 1.124 ** 40 * (1.124 ** s - 1)) / Math.log(1.124)) / 1.05 ** s / 12;
    }
    expect(Math.abs(annuity({ ...monthly, fractional: 'woolhouse3' }) - exact)).toBeLessThan(1e-6);
    expect(Math.abs(annuity({ ...monthly, fractional: 'woolhouse2' }) - exact)).toBeGreaterThan(1e-3);
  });

  test('under UDD a claim at the end of the month of death is worth i/i⁽¹²⁾ of one at the end of the year', () => {
    const value = (claims) => contractOf({ ...monthly, fractional: 'udd', claims }).cover.benefits(0);
    expectNear(value('end_of_period'), (0.05 / (12 * (1.05 ** (1 / 12) - 1))) * value('end_of_year'));
  });
});
