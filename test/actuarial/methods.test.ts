import { describe, expect, test } from 'vitest';
import { expectNear } from './support/expect-near.js';
import { contractOf, life, type Plan } from './support/plan.js';
import { forPlans } from './support/random-plans.js';

function expectSameReserves(plan: Partial<Plan>, other: Partial<Plan>) {
  const [contract, twin] = [contractOf(plan), contractOf({ ...plan, ...other })];
  for (let t = 0; t <= contract.cover.term; t++)
    expectNear(contract.terminalReserve(t), twin.terminalReserve(t), `V_${t}`);
}

const lives = [life('cso-1980', 35)];

describe('full preliminary term', () => {
  test('is one year of term cover, then a net level policy one year older', () => {
    const contract = contractOf({ lives, method: 'fpt', benefit: 'endowment', term: 20 });
    const older = contractOf({ lives: [life('cso-1980', 36)], benefit: 'endowment', term: 19 });
    expectNear(contract.valuationPremium(0), lives[0].rates.ultimate[35] / 1.05);
    expectNear(contract.valuationPremium(1), older.netPremium);
    for (let t = 1; t <= 20; t++) expectNear(contract.terminalReserve(t), older.terminalReserve(t - 1));
  });

  test('has a negative allowance in infancy, which CRVM raises to 0', () => {
    const infant = { lives: [life('tmi-2011', 0)], benefit: 'term', term: 10 } as const;
    expect(contractOf({ ...infant, method: 'fpt' }).funding.allowance).toBeLessThan(0);
    expectSameReserves({ ...infant, method: 'crvm' }, { method: 'net_level' });
  });
});

describe('Commissioners and CRVM', () => {
  const cheapTerm = { lives, benefit: 'term', term: 10 } as const;

  test('agree on a yearly endowment dearer than 20-pay life', () => {
    expectSameReserves({ lives, benefit: 'endowment', term: 15, method: 'crvm' }, { method: 'commissioners' });
  });

  test('Commissioners gives cheap term cover a negative first premium and reserve', () => {
    const contract = contractOf({ ...cheapTerm, method: 'commissioners' });
    expect(contract.valuationPremium(0)).toBeLessThan(0);
    expect(contract.terminalReserve(1)).toBeLessThan(0);
  });

  test('CRVM caps the same cover at full preliminary term', () => {
    expectSameReserves({ ...cheapTerm, method: 'crvm' }, { method: 'fpt' });
  });
});

describe('a plan that equals its yardstick is full preliminary term', () => {
  test('20-pay life under Illinois', () => {
    forPlans('illinois', (plan) => expectSameReserves(plan, { method: 'fpt' }), {
      benefit: 'whole_life',
      premiumTerm: 20,
    });
  });

  test('ordinary life under Canadian', () => {
    forPlans('canadian', (plan) => expectSameReserves(plan, { method: 'fpt' }), {
      benefit: 'whole_life',
      premiumTerm: 0,
    });
  });

  test('even when rounding puts its premium a hair above', () => {
    // At zero interest a 20-year endowment costs the same as 20-pay life. Selection makes the two branches differ.
    for (let age = 20; age < 70; age++) {
      const plan = { lives: [life('cso-2017-select', age)], interest: 0, benefit: 'endowment', term: 20 } as const;
      expectSameReserves({ ...plan, method: 'illinois' }, { method: 'fpt' });
    }
  });
});

test("Canadian lowers a dear plan's first premium by ordinary life's P − c", () => {
  const contract = contractOf({ lives, method: 'canadian', benefit: 'endowment', term: 15 });
  const cost = lives[0].rates.ultimate[35] / 1.05;
  expectNear(contract.netPremium - contract.valuationPremium(0), contractOf({ lives }).netPremium - cost);
});

test('New Jersey over the whole premium term is full preliminary term', () => {
  const options = { modification_years: 'premium_term' } as const;
  forPlans('new_jersey', (plan) => expectSameReserves(plan, { method: 'fpt' }), { options }, 50);
});

test('premium sufficiency without upkeep is Zillmer', () => {
  const options = { acquisition_rate: 0.03, upkeep_rate: 0 };
  forPlans('premium_sufficiency', (plan) => expectSameReserves(plan, { method: 'zillmer' }), { options }, 50);
});

test.each(['fpt', 'commissioners', 'crvm', 'new_jersey', 'illinois', 'canadian'] as const)(
  '%s is net level with one year of premiums',
  (method) => forPlans(method, (plan) => expectSameReserves(plan, { method: 'net_level' }), { premiumTerm: 1 }, 30),
);
