import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Money } from '../../src/money/money.js';
import { close, fixture, readCsv, reserves } from '../support/cli.js';

const TOLERANCE = 0.011;
const inputs = (name) => ['--config', fixture(name, 'close.yaml'), '--portfolio', fixture(name, 'portfolio.csv')];
const sha256Of = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');
const gap = (ours, theirs) => new Money(ours).minus(theirs).abs().toNumber();

test('700 policies on 54 bases agree with a separate implementation, and add up to the manifest', async () => {
  const run = await close(inputs('mixed'));
  const expected = readCsv(fixture('mixed/expected.csv'));
  const rows = run.csv('policies.csv');
  expect(run.code).toBe(0);
  expect(rows.map((row) => row.policy_id)).toEqual(expected.map((row) => row.policy_id));
  for (const [index, { policy_id, ...figures }] of expected.entries()) {
    for (const [column, value] of Object.entries(figures)) {
      expect(gap(rows[index][column], value), `${policy_id} ${column}`).toBeLessThanOrEqual(TOLERANCE);
    }
  }
  const total = (column) => rows.reduce((sum, row) => sum.plus(row[column]), new Money(0)).toFixed(2);
  expect(run.manifest.totals).toEqual({
    IDR: { policies: 700, sum_assured: total('sum_assured'), reserve: total('reserve') },
  });
});

test('360 policies with rate files, riders, unit funds and treaties agree with a separate implementation', async () => {
  const run = await close([...inputs('book'), '--local']);
  const expected = readCsv(fixture('book/expected.csv'));
  const rows = run.csv('policies.csv');
  expect([run.code, rows.length]).toEqual([0, 360]);
  for (const [index, { policy_id, ...figures }] of expected.entries()) {
    expect(rows[index].policy_id).toBe(policy_id);
    for (const [column, value] of Object.entries(figures))
      expect(gap(rows[index][column], value), `${policy_id} ${column}`).toBeLessThanOrEqual(TOLERANCE);
  }
  const archived = run.manifest.inputs.filter(({ role }) => role === 'table');
  for (const name of ['lapses.csv', 'upkeep.csv', 'selection.csv', 'by-age.csv', 'cash-values.csv'])
    expect(archived.filter((input) => input.name === name)).toMatchObject([
      { sha256: sha256Of(fixture('book', name)) },
    ]);
});

describe('four published studies', () => {
  const schedules = readCsv(fixture('published/schedules.csv'));

  test.each([...new Set(schedules.map((row) => row.policy_id))])('every terminal reserve of %s', async (id) => {
    const { rows } = JSON.parse((await reserves(['schedule', id, ...inputs('published'), '--json'])).stdout);
    const expected = schedules.filter((row) => row.policy_id === id);
    expect(rows.map((row) => row.t)).toEqual(expected.map((row) => Number(row.t)));
    for (const row of expected)
      expect(gap(rows[row.t].terminal_reserve, row.terminal_reserve)).toBeLessThanOrEqual(TOLERANCE);
  });

  test('the close at 2012 takes its terminal reserves from those schedules', async () => {
    const rows = (await close([...inputs('published'), '--local'], { period: '2012' })).csv('policies.csv');
    expect(rows).toHaveLength(20);
    for (const row of rows) {
      const expected = schedules.find((each) => each.policy_id === row.policy_id && each.t === row.duration);
      expect(gap(row.terminal_reserve, expected.terminal_reserve)).toBeLessThanOrEqual(TOLERANCE);
    }
  });
});
