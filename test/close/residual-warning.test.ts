import { beforeAll, expect, test } from 'vitest';
import { closeTwice, total } from '../support/plain-book.js';
import { netReserve, netRoll } from '../support/plain-net-premium.js';
import { netPolicyOf } from '../support/plain-policies.js';

const [OPENING, CLOSING] = ['2025-01-31', '2025-02-28'];

/**
 * A book whose residual is this share of its reserve. Monthly premiums leave a residual in February, whose sign
 * depends on their due day. A single premium policy leaves none, and makes the reserve up to the size wanted.
 */
function bookWithResidual(currency, share) {
  const monthly = netPolicyOf('monthly', { issue_date: share > 0 ? '2024-12-27' : '2024-12-05' });
  const single = netPolicyOf('single', { frequency: 'single', sum_assured: 1 });
  const explained = netReserve(monthly, OPENING) + total(Object.values(netRoll(monthly, OPENING, CLOSING)), Number);
  const closing = netReserve(monthly, CLOSING);
  const sum_assured = Math.round(((closing - explained) / share - closing) / netReserve(single, CLOSING));
  return [monthly, { ...single, sum_assured }].map((row) => ({ ...row, currency, policy_id: row.name + currency }));
}

const PAST = [
  ['EUR', 0.00102],
  ['GBP', -0.00102],
];
const BELOW = [
  ['SGD', 0.00098],
  ['USD', -0.00098],
];

let manifest = {};
beforeAll(async () => {
  const book = [...PAST, ...BELOW].flatMap(([currency, share]) => bookWithResidual(currency, share));
  ({ manifest } = await closeTwice(book, book, ['2025-01', '2025-02']));
});

const warningsOf = (currency) => manifest.warnings.filter((text) => text.includes(`leaves ${currency}`));
const shareOf = (currency) => manifest.movement[currency].residual / manifest.movement[currency].closing;

test.each(PAST)('in %s, a residual of %f of the reserve is warned of, with its amount', (currency, share) => {
  expect(shareOf(currency)).toBeCloseTo(share, 7);
  const amount = Number(manifest.movement[currency].residual).toLocaleString('en', { minimumFractionDigits: 2 });
  expect(warningsOf(currency)).toEqual([expect.stringContaining(`${amount} unexplained, over 0.1% of the reserve`)]);
});

test.each(BELOW)('in %s, a residual of %f of the reserve is not warned of', (currency, share) => {
  expect(shareOf(currency)).toBeCloseTo(share, 7);
  expect(warningsOf(currency)).toEqual([]);
});
