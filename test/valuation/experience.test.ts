import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CARE_POLICY, SETTINGS } from '../support/claims.js';
import { closeIn } from '../support/in-process.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';
import { csvOf, folderOf, GROSS as ON_TMI, ROW } from '../support/one-policy.js';
import { closeTwice, ofProduct, rateAt } from '../support/plain-book.js';
import { NET_LEVEL } from '../support/plain-net-premium.js';
import { GROSS, policyOf } from '../support/plain-policies.js';

describe('the deaths and lapses that a basis expects in a year', () => {
  // Issued on 31 December at 45, so 2025 is the whole of their third policy year.
  const policy = (name, more) => policyOf(name, { issue_date: '2022-12-31', ...more });
  const net = (name, more) => policy(name, { product: { benefit: 'term' }, basis: NET_LEVEL, ...more });
  const [q, wife] = [rateAt(47), rateAt(42, 'F')];
  const second = { sex2: 'F', issue_age2: 40 };
  /** Deaths are uniform over the year, and lapses follow them at each month's end. */
  function competing(rate, lapse, months = 12) {
    let [inForce, deaths, lapses] = [1, 0, 0];
    for (let month = 0; month < months; month++) {
      const dying = inForce * (rate / 12 / (1 - (month * rate) / 12));
      const lapsing = (inForce - dying) * (1 - (1 - lapse) ** (1 / 12));
      [inForce, deaths, lapses] = [inForce - dying - lapsing, deaths + dying, lapses + lapsing];
    }
    return [deaths, lapses];
  }
  const CASES = [
    [net('net premium'), [q, 0]],
    [net('mean reserve', { basis: { ...NET_LEVEL, interim: 'mean' } }), [q, 0]],
    [
      net('joint life', { product: { benefit: 'term', lives: 'joint_life' }, ...second }),
      [1 - (1 - q) * (1 - wife), 0],
    ],
    [net('last survivor', { product: { benefit: 'term', lives: 'last_survivor' }, ...second }), [q * wife, 0]],
    [net('ends on 30 June', { issue_date: '2022-06-30', term: 3 }), [((181 / 365) * q) / (1 - (184 / 365) * q), 0]],
    [net('a model point', { policy_count: 40 }), [40 * q, 0]],
    [policy('gross premium'), competing(q, 0.04)],
    [
      policy('without its margins', { basis: { ...GROSS, margins: { mortality: 0.5, lapse: 0.5 } } }),
      competing(q, 0.04),
    ],
    [policy('nothing to lapse for', { product: { benefit: 'term' }, frequency: 'single' }), [q, 0]],
    [policy('dies'), competing(q, 0.04), { status: 'died', status_date: '2025-02-01' }],
    [
      policy('surrenders', { policy_count: 3 }),
      competing(q, 0.04).map((chance) => 3 * chance),
      { status: 'surrendered' },
    ],
    [policy('lapses'), competing(q, 0.04), { status: 'lapsed', status_date: '2025-07-31' }],
  ];
  const fresh = policy('new', { issue_date: '2025-08-31' });
  const loan = net('falling', { product: { benefit: 'decreasing_term' } });
  const couple = { product: { benefit: 'term', lives: 'last_survivor' }, issue_date: '2022-06-30', term: 3, ...second };
  const couples = [net('net couple', couple), policy('gross couple', couple)];
  const closing = closeTwice(
    [...CASES.map(([own]) => own), loan, ...couples],
    [...CASES.map(([own, , exit]) => ({ ...own, ...exit })), fresh, loan, ...couples],
  );

  test.each([...CASES, [fresh, competing(rateAt(45), 0.15, 4)]].map(([own, ...rest]) => [own.name, own, ...rest]))(
    '%s',
    async (name, { policy_count = 1 }, [deaths, lapses], { status } = {}) => {
      const found = ofProduct((await closing).manifest.experience, name);
      const [died, left] = [status === 'died', status !== undefined && status !== 'died'].map(
        (did) => did * policy_count,
      );
      expect([found.deaths, found.death_amount, found.lapses, found.lapse_amount].map(Number)).toEqual([
        died,
        1e8 * died,
        left,
        1e8 * left,
      ]);
      expect([found.expected_deaths, found.expected_lapses].map(Number)).toEqual(
        [deaths, lapses].map((count) => expect.closeTo(count, 5)),
      );
      expect([found.expected_death_amount, found.expected_lapse_amount].map(Number)).toEqual(
        [deaths, lapses].map((count) => expect.closeTo(1e8 * count, 1)),
      );
    },
  );

  test('falling cover is taken half-way, when 30 of its 120 months have gone', async () => {
    expect(Number(ofProduct((await closing).manifest.experience, 'falling').expected_death_amount)).toBeCloseTo(
      0.75e8 * q,
      1,
    );
  });

  test('last-survivor cover expects both lives to die, within a part of a year too', async () => {
    const half = (rate) => ((181 / 365) * rate) / (1 - (184 / 365) * rate);
    const { experience } = (await closing).manifest;
    const [onNet, onGross] = couples.map(({ name }) => Number(ofProduct(experience, name).expected_death_amount));
    expect(onNet).toBeCloseTo(1e8 * half(q) * half(wife), 1);
    // The gross basis counts in months, and some lapse first.
    expect(onGross / onNet).toBeCloseTo(1, 1);
  });

  test('the report sets them side by side, and keeps a product that expects none out of the total', async () => {
    const rows = rowsOf(await readWorkbook((await closing).path('reserve-report.xlsx')), 'Actual and expected');
    const [expected] = competing(q, 0.04);
    const near = (number) => expect.closeTo(number, 1);
    expect(rows.find((row) => row[1] === 'dies').slice(2)).toEqual([
      1,
      near(expected),
      near(1 / expected),
      1e8,
      near(1e8 * expected),
      near(1 / expected),
    ]);
    expect(rows.filter((row) => row[1] === 'net premium')).toHaveLength(1);
  });
});

describe('a policy that is first seen after its period', () => {
  const row = (policy_id, issue_date, more) => ({ ...ROW, policy_id, product: policy_id, issue_date, ...more });
  const linked = { fund_value: 900_000 };
  const december = [
    row('late', '2025-10-01'),
    row('linked', '2025-11-15', linked),
    row('redated', '2025-11-20'),
    row('too old', '2025-09-30'),
    row('reinstated', '2025-10-15'),
    row('mended', '2025-10-15'),
    row('known', '2025-10-15'),
    row('died unseen', '2025-10-15', { status: 'died', status_date: '2025-12-02' }),
    row('died', '2025-10-15', { status: 'died', status_date: '2025-12-02' }),
    row('long gone', '2025-10-15', { status: 'lapsed' }),
    CARE_POLICY,
  ];
  const november = [
    row('redated', '2025-12-20'),
    row('reinstated', '2025-10-15', { status: 'lapsed' }),
    row('mended', '2025-10-15', { issue_age: 400 }),
    row('died', '2025-10-15'),
    row('long gone', '2025-10-15', { status: 'lapsed' }),
    row('known', '2025-10-15'),
    CARE_POLICY,
  ];
  const productOf = ({ product }) => [
    product,
    { benefit: product === 'linked' ? 'unit_linked' : 'endowment', basis: 'gross' },
  ];
  const settings = {
    ...SETTINGS,
    bases: { ...SETTINGS.bases, gross: { ...ON_TMI, fund_growth: 0.05 } },
    products: { ...Object.fromEntries(december.map(productOf)), CARE: SETTINGS.products.CARE },
  };
  async function closeAfter(period, rows, more) {
    const folder = folderOf({ ...settings, ...more }, { 'book.csv': csvOf(rows) });
    await closeIn(folder, period);
    writeFileSync(join(folder, 'book.csv'), csvOf(december));
    return (await closeIn(folder, '2025-12')).summary.movement;
  }
  const having = (movement, line) =>
    movement.filter(({ policies }) => policies[line] === '1').map(({ product }) => product);

  test('is new business within the stated months, and is rolled from issue as if it had been seen in time', async () => {
    const movement = await closeAfter('2025-11', november, { new_business_months: 2 });
    expect(having(movement, 'new_business')).toEqual(['died unseen', 'late', 'linked', 'redated']);
    const deaths = movement.flatMap(({ product, policies }) => (policies.death === '-1' ? product : []));
    expect(deaths).toEqual(['died', 'died unseen']);
    expect(having(movement, 'appeared')).toEqual(['mended', 'reinstated', 'too old']);
    const inTime = await closeAfter('2025-09', [CARE_POLICY]);
    for (const name of ['died unseen', 'late', 'linked', 'redated']) {
      expect(ofProduct(movement, name)).toEqual(ofProduct(inTime, name));
    }
  });

  test('has appeared if no months are stated', async () => {
    const movement = await closeAfter('2025-11', november);
    expect([having(movement, 'new_business'), having(movement, 'appeared').length]).toEqual([[], 6]);
  });
});
