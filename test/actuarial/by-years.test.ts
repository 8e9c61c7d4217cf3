import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { YearlyReserve } from '../../src/actuarial/projection/by-years/yearly-reserve.js';
import { GrossPremiumReserve } from '../../src/actuarial/projection/gross-premium-reserve.js';
import { FLOW_COLUMNS } from '../../src/actuarial/projection/lines.js';
import { Projection } from '../../src/actuarial/projection/projection.js';
import { YearlyFlows } from '../../src/actuarial/projection/yearly-flows.js';
import { fromDayNumber, toIso } from '../../src/calendar/dates.js';
import { scaled } from '../../src/money/minor-units.js';
import { policiesIn, realBookPolicies, wholeBookPolicies } from '../support/read-policies.js';
import { asCsv } from '../support/whole-book.js';

// The walk by years against the projection by months.

const EXPENSES = `first_year: { per_policy: 300000, of_premium: 40%, of_sum_assured: 0.1% },
  renewal: { per_policy: 50000, of_premium: 3%, of_sum_assured: 0.02% }, inflation: 3%, per_claim: 500000`;
const BASES = {
  yearly: `interest: { curve: curve.csv }, lapse: [10%, 7%, 5%, 3%], expenses: { ${EXPENSES} }`,
  at_once: `interest: { curve: curve.csv }, claims: immediate, lapse: [30%, 0, 8%], commission: [20%, 5%],
    expenses: { ${EXPENSES}, timing: monthly }, margins: { mortality: 10%, lapse: 20% }`,
  by_period: `interest: 4%, claims: end_of_period, lapse: [5%, 5%, 5%, 5%, 5%, 99%, 2%], expenses: { ${EXPENSES} }`,
};
const PRODUCTS = {
  TERM: 'benefit: term',
  ENDOW: 'benefit: endowment, surrender_values: [0, 0, 5%, 10%, 20%]',
  PURE: 'benefit: pure_endowment, surrender_values: [0, 10%]',
  JOINT: 'benefit: endowment, lives: joint_life, surrender_values: [0, 30%]',
  LIFE: 'benefit: whole_life, surrender_values: [0, 0, 1%, 2%, 4%]',
};
const names = Object.keys(BASES).flatMap((basis) => Object.keys(PRODUCTS).map((product) => [basis, product]));
const CONFIG = `currency: IDR
bases:
${Object.entries(BASES)
  .map(([name, keys]) => `  ${name}: { table: tmi-2019, method: gross_premium, ${keys.replaceAll('\n', '\n    ')} }`)
  .join('\n')}
products:
${names.map(([basis, product]) => `  ${product}_${basis}: { ${PRODUCTS[product]}, basis: ${basis} }`).join('\n')}
`;

function seededRows() {
  const terms = fc.record({
    name: fc.constantFrom(...names),
    days: fc.oneof(fc.nat(9000), fc.constantFrom(0, 31, 365, 671)),
    age: fc.integer({ min: 0, max: 70 }),
    left: fc.integer({ min: 1, max: 180 }),
    paying: fc.nat(400),
    frequency: fc.constantFrom(1, 2, 4, 12),
    millions: fc.integer({ min: 1, max: 4000 }),
  });
  return fc.sample(terms, { seed: 20251231, numRuns: 4000, unbiased: true }).map((each, row) => {
    const [basis, product] = each.name;
    const months = Math.ceil(each.days / 30) + each.left;
    return {
      policy_id: `P${row}`,
      product: `${product}_${basis}`,
      issue_date: toIso(fromDayNumber(20_453 - each.days)),
      sex: 'M',
      issue_age: product === 'LIFE' ? each.age + 15 : each.age,
      sex2: product === 'JOINT' ? 'F' : '',
      issue_age2: product === 'JOINT' ? 30 : '',
      sum_assured: each.millions * 1_000_000,
      gross_premium: each.millions * 31_000,
      term_months: product === 'LIFE' ? '' : months,
      premium_term_months: each.paying < months ? each.paying || '' : '',
      frequency: each.frequency,
    };
  });
}

let pairs = [];
beforeAll(async () => {
  const curve = 'term,spot\n0.25,0.051\n1,0.055\n2.5,0.059\n10,0.066\n30,0.07\n';
  const seeded = await policiesIn({ 'close.yaml': CONFIG, 'book.csv': asCsv(seededRows()), 'curve.csv': curve });
  const table = new Projection();
  pairs = [...seeded, ...(await wholeBookPolicies(5)), ...(await realBookPolicies(1))]
    .filter(({ policy, valuer }) => valuer.approach === 'gross_premium' && valuer.covers(policy, valuer.today(policy)))
    .map(({ id, policy, valuer }) => ({ id, quick: valuer.reserveOf(policy) }))
    .filter(({ quick }) => quick instanceof YearlyReserve)
    .map(({ id, quick }) => ({
      id,
      quick,
      plain: new GrossPremiumReserve(quick.policy, quick.statuses, quick.factors, table),
    }));
  expect(pairs.length).toBeGreaterThan(3800);
});

test('the three reserves are the same to the minor unit', () => {
  const reservesOf = (reserve) => Object.values(reserve.today(new YearlyFlows())).map((amount) => scaled(1, amount));
  const differing = pairs.filter(({ quick, plain }) => String(reservesOf(quick)) !== String(reservesOf(plain)));
  expect(differing.map(({ id }) => id)).toEqual([]);
  // Were they all worked out by month, they would be the same to the bit.
  const walked = pairs.filter(({ quick, plain }) => quick.today().next !== plain.today().next);
  expect(walked.length).toBeGreaterThan(pairs.length / 2);
});

test('so is the reserve at any moment', () => {
  const differing = pairs.flatMap(({ id, quick, plain }, place) => {
    const { today } = plain.policy;
    const moments = [
      today,
      { ...today, gone: 0, beforePayments: true },
      { month: Math.max(0, today.month - (place % 30)), gone: 0.25, beforePayments: false },
      { month: today.month + (place % 30), gone: 0, beforePayments: place % 2 === 0 },
    ];
    return moments.flatMap((at) => (scaled(1, quick.at(at)) === scaled(1, plain.at(at)) ? [] : [id, at]));
  });
  expect(differing).toEqual([]);
});

test('a reserve at a half of a minor unit is worked out by month', () => {
  // The reserve is linear in the maturity, so a maturity can be found that puts it on a half.
  const endowments = pairs.filter(({ plain }) => plain.policy.maturity > 0).slice(0, 300);
  const differing = endowments.filter(({ plain: { policy, statuses, factors } }) => {
    const nowOf = (Reserve, maturity) =>
      new Reserve({ ...policy, maturity }, statuses, factors, new Projection()).today().now;
    const [none, stated] = [0, policy.maturity].map((maturity) => nowOf(GrossPremiumReserve, maturity));
    const maturity = policy.maturity * (1 + (0.5 - (stated - Math.floor(stated))) / (stated - none || 1));
    return scaled(1, nowOf(YearlyReserve, maturity)) !== scaled(1, nowOf(GrossPremiumReserve, maturity));
  });
  expect([endowments.length, differing.map(({ id }) => id)]).toEqual([300, []]);
});

test("each year's cash flows, and their timing, are the same to a float's rounding", () => {
  const differing = pairs.flatMap(({ id, quick, plain }) => {
    const [found, expected] = [quick, plain].map((reserve) => {
      const flows = new YearlyFlows();
      reserve.today(flows);
      const years = flows.years.slice(0, flows.length);
      return [
        [years.length, flows.value, flows.premiumsValue, flows.timedValue / 1000, flows.timedPremiumsValue / 1000],
        ...years.map((year) => [...FLOW_COLUMNS, 'present_value'].map((column) => year[column])),
      ];
    });
    const most = 2 ** -45 * (plain.policy.sum + 30 * plain.policy.premium);
    return expected.flatMap((row, year) =>
      row.flatMap((amount, at) => (Math.abs(found[year]?.[at] - amount) < most ? [] : `${id}: ${year}, ${at}`)),
    );
  });
  expect(differing.slice(0, 10)).toEqual([]);
});
