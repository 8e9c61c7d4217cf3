import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { parsePeriod } from '../../src/calendar/period.js';
import { claimsCsv } from '../../src/sample/indonesia/claims.js';
import { exchangeRatesCsv } from '../../src/sample/indonesia/exchange-rates.js';
import { indonesianCsv } from '../../src/sample/indonesia/extract.js';
import { close, ROOT, reserves, workspace } from '../support/cli.js';

const RATES = join(ROOT, 'config/indonesia/rates');
const TEMPLATE = ['--template', 'indonesia'];

const bookAt = (rows, date, seed = '1') =>
  Papa.parse([...indonesianCsv(rows, date, seed)].join(''), { header: true, skipEmptyLines: true }).data;

test('the template closes the two months that init names, with no reject or warning', async () => {
  const cwd = workspace();
  const { stdout } = await reserves(['init', ...TEMPLATE], { cwd });
  const periods = [...stdout.matchAll(/reserves run --period (\S+)$/gm)].map(([, period]) => period);
  expect(readdirSync(join(cwd, 'extracts'))).toEqual(periods.map((period) => `${period}.csv`));
  // No example rate waits for a month that is still to be closed.
  const rates = readFileSync(join(cwd, 'config/rates/exchange-rates.csv'), 'utf8').trim().split('\n');
  expect(rates.at(-1)).toMatch(new RegExp(`^${periods[1]},USD,\\d+,made-up example$`));
  const smaller = (period) => ['--policies', 300, '--period', period, '--out', `extracts/${period}.csv`];
  await Promise.all(periods.map((period) => reserves(['sample', ...TEMPLATE, ...smaller(period)], { cwd })));
  appendFileSync(join(cwd, 'config/close.yaml'), 'report: { run_off: false }\n');

  const opening = await close(['--local', '--workers', 1], { cwd, period: periods[0] });
  const closing = await close(['--local', '--workers', 1], { cwd, period: periods[1] });
  for (const { code, manifest } of [opening, closing]) {
    expect(code).toBe(0);
    expect(manifest.counts).toMatchObject({ read: 300, rejected: 0 });
    // In so small a book, one policy can move its product past the threshold.
    expect(manifest.warnings.filter((warning) => !warning.includes('past the threshold'))).toEqual([]);
  }
  expect(new Set(closing.csv('policies.csv').map(({ product }) => product)).size).toBe(9);
  const { technical_reserves, journal, claims, experience, change_of_basis, run_id } = closing.manifest;
  expect(Object.keys(technical_reserves.IDR).filter((kind) => !(technical_reserves.IDR[kind] > 0))).toEqual([]);
  expect([journal.from_run, claims.counts.rejected]).toEqual([opening.manifest.run_id, 0]);
  expect([experience.length > 0, change_of_basis.IDR.mortality]).toEqual([true, '0.00']);
  expect((await reserves(['verify', run_id], { cwd })).code).toBe(0);
  for (const currency of ['IDR', 'USD']) {
    const { residual, closing: reserve, vanished, appeared } = closing.manifest.movement[currency];
    expect(Math.abs(residual / reserve)).toBeLessThan(0.001);
    expect([vanished, appeared].map(Number)).toEqual([0, 0]);
  }
});

test('a template overwrites nothing, and writes nothing beside a file that it would', async () => {
  const cwd = workspace({ 'config/rates/lapses.csv': 'ours' });
  expect((await reserves(['init', ...TEMPLATE], { cwd })).code).toBe(2);
  expect(readFileSync(join(cwd, 'config/rates/lapses.csv'), 'utf8')).toBe('ours');
  expect(existsSync(join(cwd, 'config/close.yaml'))).toBe(false);
});

test.each(['init', 'sample'])('%s refuses an unknown template, with the choices', async (command) => {
  const { code, stderr } = await reserves([command, '--template', 'malaysia']);
  expect(code).toBe(2);
  expect(stderr).toContain('Allowed choices are indonesia');
});

test.each(readdirSync(RATES))(
  '%s is labelled as an example, and has no range that a spreadsheet would change',
  (name) => {
    const text = readFileSync(join(RATES, name), 'utf8');
    expect(text).toMatch(/^# EXAMPLE figures[^,;\n]*\n/);
    expect(text).not.toMatch(/(^|,)\d{1,3}(-\d+|\+),/m);
  },
);

test('the exchange rates that ship are those that init carries on', () => {
  expect(readFileSync(join(RATES, 'exchange-rates.csv'), 'utf8')).toBe(exchangeRatesCsv(parsePeriod('2025-12')));
});

test('the claims register that ships is the one that init carries on', () => {
  expect(readFileSync(join(RATES, '../claims.csv'), 'utf8')).toBe([...claimsCsv(20251231)].join(''));
});

test('a book is seeded, and a smaller one is the start of a larger one', () => {
  expect(bookAt(50, 20251231)).toEqual(bookAt(2001, 20251231).slice(0, 50));
  expect(bookAt(50, 20251231, '2')).not.toEqual(bookAt(50, 20251231));
});

test('a year later, the same policies have left, stopped paying, earned bonuses and been joined by new ones', () => {
  const [before, after] = [20241231, 20251231].map((date) => bookAt(5000, date));
  const pairs = before.map((row, at) => [row, after[at]]);
  const replaced = pairs.filter(([was, is]) => was.policy_id !== is.policy_id);
  expect(replaced.length).toBeGreaterThan(0);
  expect(replaced.filter(([was, is]) => was.status === 'in_force' || is.issue_date < '2025')).toEqual([]);
  const kept = pairs.filter(([was]) => was.status === 'in_force');
  expect(new Set(kept.map(([, is]) => is.status))).toEqual(
    new Set(['in_force', 'paid_up', 'waiver', 'died', 'lapsed', 'surrendered', 'matured', 'expired']),
  );
  const staying = (product) => kept.filter(([, is]) => is.status === 'in_force' && is.product === product);
  expect(staying('ENDOW').every(([was, is]) => Number(is.vested_bonus) > Number(was.vested_bonus))).toBe(true);
  expect(staying('LINK').every(([was, is]) => is.fund_value > 0 && is.fund_value !== was.fund_value)).toBe(true);
});
