import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadConfiguration } from '../../src/index.js';
import { stepsByProduct } from '../../src/valuation/movement/basis-steps.js';
import { workspace } from '../support/cli.js';
import { closeIn } from '../support/in-process.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';
import { csvOf, folderOf, GROSS as ON_TMI, ROW } from '../support/one-policy.js';
import { closeTwice, expectAmounts, ON_CURVE, ofProduct } from '../support/plain-book.js';
import { monthsGone } from '../support/plain-calendar.js';
import { NET_LEVEL } from '../support/plain-net-premium.js';
import { GROSS, policyOf } from '../support/plain-policies.js';
import { grossReserve } from '../support/plain-projection.js';

const [OPENING, CLOSING] = ['2024-12-31', '2025-12-31'];
const STEPS = ['passing_of_time', 'interest', 'mortality', 'lapses', 'expenses', 'other'];

describe('each step of the change of basis is the plain projection after it, less the one before', () => {
  const OLD = { ...GROSS, interest: ON_CURVE, expenses: { ...GROSS.expenses, inflation: 0.03 } };
  const CHANGES = {
    interest: { interest: 0.045 },
    mortality: { mortality_multiplier: 1.3 },
    lapses: { lapse: 0.12 },
    expenses: { expenses: { ...GROSS.expenses, inflation: 0.05, per_claim: 2e6 } },
    other: { claims: 'end_of_period' },
  };
  const CASES = [[], ...Object.keys(CHANGES).map((step) => [step]), ['mortality', 'expenses'], Object.keys(CHANGES)];
  const policyAfter = (changed, steps = changed) =>
    policyOf(changed.join(' and ') || 'nothing', {
      basis: Object.assign({ ...OLD }, ...steps.map((step) => CHANGES[step])),
    });
  const net = (name, basis) => policyOf(name, { product: { benefit: 'endowment' }, basis });
  const closing = closeTwice(
    [...CASES.map((changed) => policyAfter(changed, [])), net('net', NET_LEVEL), net('to gross', NET_LEVEL)],
    [
      ...CASES.map((changed) => policyAfter(changed)),
      net('net', { ...NET_LEVEL, interest: 0.03 }),
      net('to gross', OLD),
    ],
  );

  test.each(CASES.map((changed) => [changed]))('when %j changed', async (changed) => {
    const reserve = (steps, today) => {
      const policy = policyAfter(changed, steps);
      return grossReserve(policy, monthsGone(policy, today), monthsGone(policy, OPENING));
    };
    const after = STEPS.map((_, at) =>
      reserve(
        changed.filter((step) => STEPS.indexOf(step) <= at),
        CLOSING,
      ),
    );
    const expected = STEPS.map((step, at) => [step, after[at] - (after[at - 1] ?? reserve([], OPENING))]);
    const { change_of_basis: split, reserve: lines } = ofProduct(
      (await closing).summary.movement,
      policyAfter(changed).name,
    );
    expectAmounts(split, Object.fromEntries(expected), { units: 2 });
    expect(Object.keys(split).filter((step) => split[step] !== '0.00')).toEqual(['passing_of_time', ...changed]);
    expect(Object.values(split).reduce((sum, amount) => sum + Math.round(100 * amount), 0)).toBe(
      Math.round(100 * lines.change_of_basis),
    );
  });

  test.each([
    ['net', 'interest'],
    ['to gross', 'other'],
  ])('that of %s is all %s', async (name, step) => {
    const { change_of_basis: split, reserve } = ofProduct((await closing).summary.movement, name);
    expect(Object.entries(split).filter(([, amount]) => amount !== '0.00')).toEqual([[step, reserve.change_of_basis]]);
  });
});

describe('with rate files', () => {
  const basis = (more = {}) => ({
    ...ON_TMI,
    interest: { curve: 'curve.csv' },
    mortality_multiplier: { file: 'q.csv' },
    lapse: { file: 'w.csv' },
    ...more,
  });
  const settings = (b, name = 'b') => ({
    portfolio: { file: 'book.csv' },
    packs: ['naic'],
    report: { run_off: false },
    bases: { [name]: b },
    products: { P: { benefit: 'endowment', basis: name, surrender_values: [0.1] } },
  });
  const rows = ['bank', 'agency'].flatMap((channel) =>
    ['north', 'south'].map((region) => ({ ...ROW, policy_id: channel + region, channel, region })),
  );
  const folder = folderOf(settings(basis()), {
    'book.csv': csvOf(rows),
    'curve.csv': 'term,spot\n1,4%\n10,7%',
    'q.csv': 'channel,multiplier\nbank,0.9\n*,1.1',
    'w.csv': 'channel,lapse\nbank,0.1\n*,0.05',
  });
  const opened = closeIn(folder, '2025-11');
  const NEW_FILES = {
    'q.csv': 'region,multiplier\nnorth,1.5\n*,0.8',
    'w.csv': 'region,channel,lapse\nsouth,agency,0.3\n*,*,0.02',
  };
  async function december(files) {
    await opened;
    const copy = workspace();
    cpSync(folder, copy, { recursive: true, preserveTimestamps: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(copy, name), text);
    return closeIn(copy, '2025-12');
  }

  test('whose keys have changed, each step is what that change alone adds to the whole line', async () => {
    const [same, mortality, both] = [
      await december({}),
      await december({ 'q.csv': NEW_FILES['q.csv'] }),
      await december(NEW_FILES),
    ];
    const [first, second, third] = [same, mortality, both].map(({ movement }) => Number(movement.IDR.change_of_basis));
    expectAmounts(both.change_of_basis.IDR, {
      passing_of_time: first,
      mortality: second - first,
      lapses: third - second,
    });
    expect([first, second - first, third - second]).not.toContain(0);

    const naic = async (run) =>
      Object.fromEntries(
        rowsOf(await readWorkbook(run.path('naic-pack.xlsx')), 'Analysis of Increase').map((row) => row.slice(1)),
      );
    const ofTime = { 'Passing of time on the curve and inflation': first, 'Reserve at the end': expect.any(Number) };
    expect(await naic(same)).toMatchObject({ ...ofTime, 'Change in valuation basis': 0 });
    expect(await naic(both)).toMatchObject({
      ...ofTime,
      'Change in valuation basis': expect.closeTo(third - first, 2),
    });
  });

  test('a step in which nothing changed is not worked out, whatever was renamed or commented', async () => {
    const load = async (b, name, files) =>
      (await loadConfiguration(join(folderOf(settings(b, name), files), 'close.yaml'))).assumptions;
    const flat = { interest: 0.05 };
    const then = await load(basis(flat), 'b', {
      'q.csv': 'channel,multiplier\n*,1.1',
      'w.csv': 'channel,lapse\nbank,0.1',
    });
    const files = { 'new.csv': '# A comment\nchannel,multiplier\n*,110%', 'w.csv': 'channel,lapse\nbank,0.2' };
    const today = await load(
      basis({ ...flat, floor: 'zero', mortality_multiplier: { file: 'new.csv' } }),
      'renamed',
      files,
    );
    expect(stepsByProduct(then, then, today)).toEqual([['P', ['lapses']]]);
  });
});
