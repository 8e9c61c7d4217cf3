import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { html } from '../../src/console/html/html.js';
import { workingSections } from '../../src/console/pages/policy.js';
import { findPolicy } from '../../src/explain/find-policy.js';
import { monthlyTableOf } from '../../src/explain/monthly-table.js';
import { rateInWords } from '../../src/explain/rate-files.js';
import { workingOf } from '../../src/explain/working.js';
import { explanationSheets } from '../../src/report/explain/write-explanation.js';
import { writeWorkbook } from '../../src/report/layout/write-workbook.js';
import { fixture, readCsv, workspace } from '../support/cli.js';
import { convert } from '../support/libreoffice.js';
import { skipWithout } from '../support/programs.js';
import { CONFIG, variedBook } from '../support/varied-book.js';

const EXPECTED = Object.fromEntries(readCsv(fixture('book/expected.csv')).map((row) => [row.policy_id, row]));

/** Of each product, the policy with the least time left, since its workbook is the smallest. */
const monthsLeft = ({ issue_date, term_months, issue_age }) =>
  12 * parseInt(issue_date, 10) + Number(term_months || 12 * (112 - issue_age)) - 12 * 2026;
const OF_BOOK = Object.fromEntries(
  readCsv(fixture('book/portfolio.csv'))
    .filter((row) => monthsLeft(row) >= 6)
    .sort((a, b) => monthsLeft(b) - monthsLeft(a))
    .map((row) => [row.product, row.policy_id]),
);

const IN_FORCE = {
  netBonus: { product: 'NET_BONUS', vested_bonus: 30e6, term_months: 55 },
  netLien: { product: 'NET_LIEN', vested_bonus: 30e6 },
  pair: { product: 'PAIR', sex2: 'F', issue_age2: 40, extra_mortality2: '50%', vested_bonus: 20e6 },
  lien: { product: 'LIEN', status: 'waiver', ceded_share: '25%' },
  paidUp: { product: 'REFUND', status: 'paid_up', premiums_paid: 40e6 },
  fund: { product: 'FUND', fund_value: 30e6, policy_count: 3, paid_to_date: '2025-10-20' },
  waived: { product: 'LINK', channel: 'bank', fund_value: 30e6, status: 'waiver' },
  empty: { product: 'SAVE', channel: 'bank', fund_value: 2e6, status: 'paid_up' },
  guaranteed: { product: 'SAVE', channel: 'bank', fund_value: 50e6 },
  outlived: { product: 'SAVE', fund_value: 80e6, issue_date: '1990-01-01', issue_age: 80, term_months: '' },
};
const EXCLUDED = {
  lapsed: { product: 'LINK', status: 'lapsed' },
  later: { product: 'LINK', issue_date: '2027-06-01', fund_value: 0 },
  ended: { product: 'SAVE', issue_date: '2015-06-01', fund_value: 1e6 },
  laterBonus: { product: 'BONUS', issue_date: '2027-06-01' },
  endedBonus: { product: 'BONUS', issue_date: '2015-06-01', vested_bonus: 40e6 },
};
const varied = variedBook({
  ...IN_FORCE,
  ...EXCLUDED,
  unfunded: { product: 'LINK', issue_date: '2027-06-01' },
  ill: { product: 'ILLNESS' },
});

const configurations = new Map();
const known = new Map();
function explained(id, folder = varied) {
  if (!known.has(folder + id)) known.set(folder + id, explain(id, folder));
  return known.get(folder + id);
}

async function explain(id, folder) {
  if (!configurations.has(folder)) configurations.set(folder, await loadConfiguration(join(folder, 'close.yaml')));
  const found = await findPolicy(configurations.get(folder), id, { period: '2025-12' });
  return { found, working: workingOf(found) };
}

/** Each changes shaded cells, and makes the same change to the row or the configuration. */
const CHANGES = [
  { id: 'guaranteed', cells: { fund_value: 10e6 }, row: { fund_value: 10e6 } },
  { id: 'empty', cells: { fund_value: 400e6 }, row: { fund_value: 400e6 } },
  { id: 'netBonus', cells: { vested_bonus: 90e6 }, row: { vested_bonus: 90e6 } },
  {
    id: 'waived',
    cells: { fund_growth: 0.01, fee_per_policy: 900000, retention: 100e6 },
    change({ bases, products }) {
      bases.bank.fund_growth = 0.01;
      products.LINK.fees.per_policy = 900000;
      products.LINK.reinsurance.retention = 100e6;
    },
  },
  {
    id: 'pair',
    cells: { improvement_rate: 0.05, treaty_share: 0.9 },
    change({ bases, products }) {
      bases.bank.improvement.rate = 0.05;
      products.PAIR.reinsurance.share = 0.9;
    },
  },
];

const UNCHANGED = Object.keys(IN_FORCE).filter((id) => !CHANGES.some((change) => change.id === id));

describe.skipIf(skipWithout('soffice'))('recalculated in LibreOffice with no cached values', () => {
  const fronts = new Map();
  const named = (key, name) =>
    Number(
      fronts
        .get(key)
        .find((row) => row[2]?.trim() === name)?.[1]
        .replaceAll(',', '') ?? 0,
    );
  function expectReserves(key, { reserve, ceded_reserve = '0' }) {
    expect(Math.abs(named(key, 'reserve') - Number(reserve))).toBeLessThan(0.011);
    expect(Math.abs(named(key, 'ceded_reserve') - Number(ceded_reserve))).toBeLessThan(0.011);
  }

  beforeAll(async () => {
    const [folder, paths] = [workspace(), new Map()];
    async function write(key, { found, working }, changes = {}) {
      const sheets = explanationSheets(found, working);
      for (const [name, value] of Object.entries(changes)) {
        const [, cell] = sheets[0].rows[Number(sheets[0].names.get(name).split('$')[2]) - 1].cells;
        expect(cell.style, name).toBe('input');
        Object.assign(cell, { value });
      }
      for (const { rows } of sheets)
        for (const cell of rows.flatMap(({ cells }) => cells)) if (cell.formula) Object.assign(cell, { value: null });
      // A chart is slow to convert, and holds no formula.
      for (const { charts } of sheets) charts.length = 0;
      paths.set(key, join(folder, `${paths.size}.xlsx`));
      await writeWorkbook(sheets, paths.get(key), '');
    }
    for (const [product, id] of Object.entries(OF_BOOK)) await write(product, await explained(id, fixture('book')));
    for (const id of UNCHANGED) await write(id, await explained(id));
    for (const { id, cells } of CHANGES) await write(`${id} changed`, await explained(id), cells);
    // As CSV, only the front sheet comes back, which is all that is read.
    const again = await convert([...paths.values()], 'csv');
    for (const [at, key] of [...paths.keys()].entries())
      fronts.set(key, Papa.parse(readFileSync(again[at], 'utf8')).data);
  }, 900_000);

  test.each(Object.entries(OF_BOOK))('%s (%s) has the expected reserve and ceded reserve', (product, id) => {
    expectReserves(product, EXPECTED[id]);
  });

  test.each(UNCHANGED)("%s has the close's reserve and ceded reserve", async (id) => {
    expectReserves(id, (await explained(id)).working);
  });

  test.each(CHANGES)('changing $cells gives the reserves of the changed policy', async ({ id, row, change }) => {
    const config = JSON.parse(JSON.stringify(CONFIG));
    change?.(config);
    const { working } = await explained(id, variedBook({ [id]: { ...IN_FORCE[id], ...row } }, config));
    expectReserves(`${id} changed`, working);
    expect(Math.abs(named(`${id} changed`, 'difference'))).toBeGreaterThan(100);
  });
});

test('a workbook has only the columns that its policy needs, and a fund states its limits', async () => {
  async function wordsOf(id) {
    const { found, working } = await explained(id);
    const cells = explanationSheets(found, working).flatMap(({ rows }) => rows.flatMap((row) => row.cells));
    return cells.flatMap(({ value }) => (typeof value === 'string' ? value : [])).join();
  }
  expect(await wordsOf('lien')).not.toMatch(/\bfund|bonus|diagnos|recoveries|annuity|commission|surrender/i);
  expect(await wordsOf('waived')).toMatch(
    /no time value.*top-ups are not projected.*Sum at risk.*Greatest so far.*Recoveries/,
  );
});

describe('the working', () => {
  const stepsOf =
    ({ steps }) =>
    (start) =>
      Number(steps.find(([what]) => what.startsWith(start))?.[1] ?? 0);

  test.each(Object.entries(OF_BOOK))('of %s adds up to the expected reserve', async (_, id) => {
    const { found, working } = await explained(id, fixture('book'));
    const step = stepsOf(working);
    const [outgo, income] = working.steps.slice(1, 3).map(([, value]) => Number(value));
    expect(outgo - income + step('Unit reserve')).toBeCloseTo(step('Reserve before'), 2);
    expect(step('Reserve before') + step('Added')).toBeCloseTo(Number(working.reserve), 2);
    expect(working.reserve - EXPECTED[id].reserve).toBeCloseTo(0, 1);
    const { rows, present_values: values } = monthlyTableOf(found.policy, found.valuer, found.valuationDate);
    const total = rows.reduce((sum, row) => sum + Number(row.present_value), step('Unit reserve'));
    expect(total - EXPECTED[id].unfloored_reserve).toBeCloseTo(0, 0);
    const treaty = Number(values.recoveries ?? 0) - Number(values.reinsurance_premiums ?? 0);
    expect(treaty).toBeCloseTo(step('Recoveries less') || Number(EXPECTED[id].ceded_reserve), 1);
  });

  test('of a fund shows its parts, its arrears and the row that it took from each file', async () => {
    const { working } = await explained('fund');
    // Three policies, each with three instalments of 2,000,000 unpaid, and a surrender charge of 10% in year 3.
    expect(working).toMatchObject({
      unit_reserve: '90000000.00',
      overdue_premium: '18000000.00',
      surrender_value: '81000000.00',
    });
    expect(working.description.join('\n')).toMatch(/fund 90,000,000.00.*\n.*\n.*channel agency/);
    expect(working.rate_files.map(rateInWords)).toEqual(
      expect.arrayContaining([
        'lapse: 9% from lapses.csv, line 6, column lapse (product FUND, channel agency, policy_year 3)',
        'fund_growth: 4% from by-year.csv, line 3, column growth (policy_year 3)',
      ]),
    );
    expect((await explained('waived')).working.description[1]).toContain('now waived');
  });

  test('compares with net level only where that has a meaning', async () => {
    for (const id of ['fund', 'ill', 'pair']) expect((await explained(id)).working.net_level, id).toBeUndefined();
    expect((await explained('paidUp')).working.net_level).toHaveLength(6);
  });

  test('the months end when the fund cannot pay its charge', async () => {
    const { policy, valuer, valuationDate } = (await explained('empty')).found;
    const { rows, fund_runs_out } = monthlyTableOf(policy, valuer, valuationDate);
    expect(fund_runs_out < '2028-05-20').toBe(true);
    expect(Number(rows.at(-1).fund)).toBeLessThan(-Number(rows.at(-1).fund_charges) / rows.at(-1).in_force);
  });

  test.each(Object.keys({ ...IN_FORCE, ...EXCLUDED }))('of %s shows no unknown figure as a number', async (id) => {
    const { found, working } = await explained(id);
    const page = html`${workingSections(working)}`.text;
    expect(JSON.stringify(working) + page).not.toMatch(/NaN|Infinity|undefined/);
    if (found.policy.productBasis.product.benefit !== 'unit_linked') return;
    const years = working.schedule.rows.filter(({ t }) => !working.excluded && t > working.duration).length;
    expect(page.match(/>not known</g)).toHaveLength(working.schedule.rows.length - years);
    expect(page.match(/<circle/g) ?? []).toHaveLength(years);
  });

  test('a policy whose term has ended keeps the bonus that its row gives', async () => {
    const { rows } = (await explained('endedBonus')).working.schedule;
    // (S + B) × 1.02, with the bonus of its last year.
    expect(rows.at(-1).terminal_reserve).toBe('550800000.00');
  });

  test('an excluded row that could not be valued says first why it is excluded', async () => {
    await expect(explained('unfunded')).rejects.toThrow(/holds no reserve.*issued on 2027-06-01.*fund_value/);
  });
});
