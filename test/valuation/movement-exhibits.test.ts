import { beforeAll, expect, test } from 'vitest';
import { closeTwice, expectAmounts, total } from '../support/plain-book.js';
import { netPolicyOf } from '../support/plain-policies.js';

const TERM_COVER = { name: 'term', product: { benefit: 'term' } };

// What the opening and the closing portfolio say of a policy; null where it has no row. Each event has its own
// number of policies and its own sum assured, so that no line can pass for another.
const EVENTS = [
  ['stays', {}, {}],
  ['new', null, { issue_date: '2025-04-01' }],
  ['appears', null, {}],
  ['dies', {}, { status: 'died', status_date: '2025-06-01' }],
  ['matures', { term: 3 }, { term: 3, status: 'matured' }],
  ['expires', { ...TERM_COVER, term: 3 }, { ...TERM_COVER, term: 3, status: 'expired' }],
  ['surrenders', {}, { status: 'surrendered' }],
  ['lapses', {}, { status: 'lapsed' }],
  ['spoiled', {}, { issue_age: 200 }],
  ['vanishes', {}, null],
  ['grows', {}, { sum_assured: 50_000_000 }],
  ['gone at maturity', { term: 3 }, null],
  ['gone at expiry', { ...TERM_COVER, term: 3 }, null],
];

const [before, after] = [0, 1].map((side) =>
  EVENTS.flatMap(([event, ...rows], at) =>
    Array.from({ length: rows[side] ? at + 1 : 0 }, (_, copy) =>
      netPolicyOf('endowment', { policy_id: `${event}-${copy}`, sum_assured: (at + 20) * 1e6, ...rows[side] }),
    ),
  ),
);

function exhibitOf(measure) {
  const of = (book, ...events) =>
    total(
      book.filter((row) => events.includes(row.policy_id.split('-')[0])),
      measure,
    );
  return {
    opening: total(before, measure),
    new_business: of(after, 'new'),
    appeared: of(after, 'appears'),
    death: -of(before, 'dies'),
    maturity: -of(before, 'matures', 'gone at maturity'),
    expiry: -of(before, 'expires', 'gone at expiry'),
    surrender: -of(before, 'surrenders'),
    lapse: -of(before, 'lapses'),
    rejected: -of(before, 'spoiled'),
    vanished: -of(before, 'vanishes'),
    alterations: of(after, 'grows') - of(before, 'grows'),
    residual: 0,
    closing: of(after, 'stays', 'new', 'appears', 'grows'),
  };
}

let run = {};
beforeAll(async () => {
  run = await closeTwice(before, after);
});

test.each([
  ['policies', 'policy_movement', () => 1],
  ['sum_assured', 'sum_assured_movement', (row) => row.sum_assured],
])('every line of the %s exhibit counts its own event', (exhibit, inManifest, measure) => {
  const expected = exhibitOf(measure);
  const { movement } = run.summary;
  const added = Object.keys(expected).map((line) => [line, total(movement, (own) => Number(own[exhibit][line]))]);
  expect(Object.fromEntries(added)).toEqual(expected);
  expectAmounts(run.manifest[inManifest].IDR, expected, { units: 0 });
});
