import { expect, test } from 'vitest';
import { loadConfiguration, Money, runClose, valuePolicy } from '../src/index.js';
import { fixture, readCsv, workspace } from './support/cli.js';

test('valuePolicy gives the reference reserve as a decimal, and a bad policy as a value', async () => {
  const { assumptions } = await loadConfiguration(fixture('mixed/close.yaml'));
  const [policy] = readCsv(fixture('mixed/portfolio.csv'));
  const [expected] = readCsv(fixture('mixed/expected.csv'));
  const result = valuePolicy(assumptions, { ...policy, sum_assured: new Money(policy.sum_assured) }, '2025-12-31');
  expect(result.reserve.toFixed(2)).toBe(new Money(expected.reserve).toFixed(2));
  expect(valuePolicy(assumptions, { ...policy, sex: 'X' }, '2025-12-31')).toMatchObject({
    outcome: 'rejected',
    column: 'sex',
  });
  expect(valuePolicy(assumptions, policy, '2000-12-31')).toMatchObject({ outcome: 'excluded', code: 'not_yet_issued' });
});

test('runClose writes a run and returns its manifest', async () => {
  const configuration = await loadConfiguration(fixture('published/close.yaml'));
  const portfolio = fixture('published/portfolio.csv');
  const result = await runClose({ configuration, portfolio, period: '2012', out: workspace(), local: true });
  expect(result.counts).toEqual({ read: 20, valued: 20, excluded: 0, rejected: 0 });
  expect(readCsv(`${result.directory}/policies.csv`)).toHaveLength(20);
});
