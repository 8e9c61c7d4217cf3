import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { beforeAll, describe, expect, test } from 'vitest';
import { CASH_FLOW_LINES } from '../../src/actuarial/projection/lines.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { findPolicy } from '../../src/explain/find-policy.js';
import { monthlyTableOf } from '../../src/explain/monthly-table.js';
import { workingOf } from '../../src/explain/working.js';
import { writeExplanation } from '../../src/report/explain/write-explanation.js';
import { close, reserves, SAMPLE_CONFIG, workspace } from '../support/cli.js';
import { readWorkbook, recalculated, rowsOf } from '../support/libreoffice.js';
import { skipWithout } from '../support/programs.js';
import { asCsv, BASES, CURVE, PRODUCTS, WHOLE_BOOK_CONFIG, wholeBookRows } from '../support/whole-book.js';

const named = (workbook, name) => rowsOf(workbook, 'Policy').find((row) => row[2]?.trim() === name)[1];
const rows = wholeBookRows(1, process.env.SEED).map((row) => ({
  ...row,
  issue_date: row.issue_date.replace(/^\d+/, '2023').replace('02-29', '02-28'),
}));
const folder = workspace({
  'close.yaml': WHOLE_BOOK_CONFIG,
  'book.csv': asCsv(rows.map((row) => ({ ...row, term_months: row.term_months && Math.max(row.term_months, 35) }))),
  ...CURVE,
});

// Each method on a level product, and each product under a net and a gross premium method.
const CHOSEN = process.env.SEED
  ? rows.map((row) => row.product)
  : [
      ...Object.keys(BASES)
        .slice(0, 12)
        .map((basis, at) => `${['term', 'joint', 'life', 'survivor', 'staged'][at % 5]}-${basis}`),
      ...Object.keys(PRODUCTS)
        .filter((product) => PRODUCTS[product][1].length >= 8)
        .flatMap((product, at) => [
          `${product}-${Object.keys(BASES)[at % 5]}`,
          `${product}-${Object.keys(BASES)[5 + (at % 3)]}`,
        ]),
      'aged-flat',
      'renewing-short',
      'health-short',
    ];

const configuration = loadConfiguration(join(folder, 'close.yaml'));

async function explained(product) {
  const found = await findPolicy(await configuration, `${product}-0`, {
    period: '2025-12',
    portfolio: join(folder, 'book.csv'),
  });
  const [working, path] = [workingOf(found), join(folder, `${product}.xlsx`)];
  await writeExplanation(found, working, path);
  const { policy, valuer, valuationDate } = found;
  const monthly = valuer.approach === 'gross_premium' && monthlyTableOf(policy, valuer, valuationDate);
  return { path, product, reserve: Number(working.reserve), schedule: working.schedule, monthly };
}

describe.skipIf(skipWithout('soffice'))('recalculated in LibreOffice with no cached values', () => {
  const cases = [];
  beforeAll(async () => {
    for (const product of new Set(CHOSEN)) cases.push(await explained(product));
    const again = await recalculated(cases.map(({ path }) => path));
    for (const [at, workbook] of again.entries()) Object.assign(cases[at], { workbook });
  }, 900_000);

  test.each([...new Set(CHOSEN)])("%s gives the engine's reserve and terminal reserves", async (product) => {
    const { workbook, path, reserve, schedule, monthly } = cases.find((each) => each.product === product);
    expect(Math.abs(named(workbook, 'reserve') - reserve)).toBeLessThan(0.011);
    expect(Math.abs(named(await readWorkbook(path), 'reserve') - reserve)).toBeLessThan(0.011);
    const terminals = workbook.getWorksheet('Reserve') ? rowsOf(workbook, 'Reserve').slice(2) : [];
    for (const [t, row] of terminals.entries())
      expect(Math.abs(row[monthly ? 1 : 6] - schedule.rows[t].terminal_reserve), `t = ${t}`).toBeLessThan(0.02);
  });

  test("one monthly sheet serves every product, and each of its lines is the engine's", () => {
    const projected = cases.filter(({ monthly }) => monthly);
    expect(projected.length).toBeGreaterThan(12);
    const labels = Object.entries(CASH_FLOW_LINES).map(([name, { label }]) => [name, label]);
    for (const { workbook, product, monthly } of projected) {
      expect(workbook.worksheets.map(({ name }) => name)).toEqual(['Policy', 'Monthly', 'Reserve']);
      const [headings, ...months] = rowsOf(workbook, 'Monthly').slice(4);
      expect(months).toHaveLength(monthly.rows.length);
      const wrong = [...labels, ['present_value', 'Present value'], ['in_force', 'In force']].filter(([name, label]) =>
        months.some((cells, k) => {
          const difference = (cells[headings.indexOf(label)] ?? 0) - (monthly.rows[k][name] ?? 0);
          return !(Math.abs(difference) < (name === 'in_force' ? 1e-12 : 0.006));
        }),
      );
      expect(wrong, product).toEqual([]);
    }
  });

  test('changing the interest cell gives the reserve at that rate', async () => {
    const config = WHOLE_BOOK_CONFIG.replace(
      'interest: 5%, method: illinois',
      'interest: 2%, method: illinois',
    ).replace('interest: 6%, method: gross', 'interest: 2%, method: gross');
    const other = join(workspace({ 'other.yaml': config, ...CURVE }), 'other.yaml');
    const products = ['life-illinois', 'life-flat'];
    const paths = [];
    for (const product of products) paths.push((await explained(product)).path);
    const changed = await recalculated(paths, (xml, name) =>
      name.endsWith('sheet1.xml') ? xml.replace(/<v>0\.0[56]<\/v>/, '<v>0.02</v>') : xml,
    );
    for (const [at, product] of products.entries()) {
      const found = await findPolicy(await loadConfiguration(other), `${product}-0`, {
        period: '2025-12',
        portfolio: join(folder, 'book.csv'),
      });
      expect(named(changed[at], 'reserve')).toBeCloseTo(Number(workingOf(found).reserve), 1);
    }
  });
});

test("explain prints the close's figure, from today's inputs or a run's, and its workbook has a chart", async () => {
  const cwd = workspace();
  const run = await close(['--config', SAMPLE_CONFIG, '--local'], { cwd });
  const { policy_id, reserve } = run.csv('policies.csv')[1];
  const explain = (...flags) => reserves(['explain', policy_id, '--period', '2025-12', ...flags], { cwd });
  expect((await explain('--config', SAMPLE_CONFIG)).stdout.replaceAll(',', '')).toMatch(
    new RegExp(`Reserve \\(floor: zero\\) +${reserve}`),
  );
  const archived = JSON.parse((await explain('--run', run.manifest.run_id, '--json', '--xlsx')).stdout);
  expect(archived.reserve).toBe(reserve);
  const chart = await (await JSZip.loadAsync(readFileSync(archived.workbook)))
    .file('xl/charts/chart1.xml')
    .async('string');
  expect(chart).toMatch(/Net level.*This basis \(illinois\)/);
});
