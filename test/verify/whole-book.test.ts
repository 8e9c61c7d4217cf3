import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { sumOf } from '../../src/money/money.js';
import { close, ROOT, reserves, workspace } from '../support/cli.js';
import { asCsv, CURVE, WHOLE_BOOK_CONFIG, wholeBookRows } from '../support/whole-book.js';

let cwd: string;
let run: Awaited<ReturnType<typeof close>>;
let opening: typeof run;

beforeAll(async () => {
  cwd = workspace({
    'close.yaml': WHOLE_BOOK_CONFIG,
    'book.csv': asCsv(wholeBookRows(Number(process.env.EACH ?? 4))),
    ...CURVE,
  });
  const args = ['--config', 'close.yaml', '--portfolio', 'book.csv', '--local'];
  opening = await close(args, { cwd, period: '2024' });
  run = await close(args, { cwd, period: '2025' });
});

test('every product on every basis agrees with plain summation in 34 digits', async () => {
  expect(run.manifest.rejects).toEqual([]);
  const verified = JSON.parse((await reserves(['verify', run.manifest.run_id, '--all', '--json'], { cwd })).stdout);
  expect(verified).toMatchObject({ problems: [], recomputed: run.manifest.counts.valued });
});

test('the independent route imports no code from the engine', () => {
  const folder = join(ROOT, 'src/verify/independent');
  const imports = readdirSync(folder).flatMap(
    (name) => readFileSync(join(folder, name), 'utf8').match(/^import .*'\.\..*$/gm) ?? [],
  );
  expect(imports.length).toBeGreaterThan(5);
  expect(imports.filter((line) => !line.startsWith('import type '))).toEqual([]);
});

test("each product's movement over a year is explained by its own lines", () => {
  const { movement } = JSON.parse(run.text('summary.json'));
  const policies = [opening, run].flatMap((each) => each.csv('policies.csv'));
  const unexplained = movement.filter(({ product, reserve }) => {
    // Interpolation counts days where premiums count months. The two differ by under 1% of a year's premium.
    const premiums = sumOf(policies.flatMap((row) => (row.product === product ? Math.abs(row.valuation_premium) : [])));
    const allowed = 1 + (/-(flat|curve|period|short|crvm|canadian)$/.test(product) ? 0 : 0.01 * premiums);
    // Expense inflation and the curve count from each valuation date, so only their bases change.
    return (
      Math.abs(reserve.residual) > allowed || (Number(reserve.change_of_basis) !== 0 && !/-(flat|curve)$/.test(product))
    );
  });
  expect(unexplained.map(({ product, reserve }) => [product, reserve.residual, reserve.change_of_basis])).toEqual([]);
  expect(run.manifest.policy_movement.IDR).toMatchObject({
    vanished: '0',
    appeared: '0',
    alterations: '0',
    residual: '0',
  });
});

test('the run-off starts at the reserve, and the cash flows add up to the gross premium reserves', () => {
  const { run_off, cash_flows } = JSON.parse(run.text('summary.json'));
  expect(sumOf(run_off.map(({ reserves }) => reserves[0])).toFixed(2)).toBe(run.manifest.totals.IDR.reserve);
  const projected = run.csv('policies.csv').filter(({ basis }) => ['flat', 'curve', 'period'].includes(basis));
  expect(sumOf(cash_flows[0].years.map((year) => year.present_value)).toFixed(2)).toBe(
    sumOf(projected.map((row) => row.unfloored_reserve)).toFixed(2),
  );
});
