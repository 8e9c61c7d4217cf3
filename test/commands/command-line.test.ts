import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, close, fixture, ROOT, readCsv, reserves, SAMPLE_CONFIG, start, workspace } from '../support/cli.js';
import { skipWithout } from '../support/programs.js';

test('init, then run, gives a report; init overwrites nothing', async () => {
  const cwd = workspace();
  expect((await reserves(['init'], { cwd })).code).toBe(0);
  const run = await reserves(['run', '--period', '2025-Q4'], { cwd });
  expect(run.code).toBe(0);
  const report = /Report: (.*)/.exec(run.stdout)[1];
  expect(report).toMatch(/reports\/2025-12\/[\w-]+\/reserve-report.xlsx$/);
  expect(existsSync(report)).toBe(true);
  expect((await reserves(['init'], { cwd })).code).toBe(2);
});

test('the environment names the configuration and the folder, and a flag wins over it', async () => {
  const cwd = workspace();
  const env = { RESERVES_CONFIG: fixture('published/close.yaml'), RESERVES_OUT: 'from-environment' };
  const args = ['--local', '--portfolio', fixture('published/portfolio.csv')];
  await close(args, { cwd, env, period: '2012' });
  await close([...args, '--out', 'from-flag'], { cwd, env, period: '2012' });
  for (const out of ['from-environment', 'from-flag']) expect(readdirSync(join(cwd, out, '2012-12'))).toHaveLength(1);
});

test('a sample is seeded, has the rows asked for, and is the one that ships', async () => {
  const cwd = workspace();
  const sample = async (seed) => {
    await reserves(['sample', '--policies', 3000, '--period', '2025-12', '--seed', seed, '--out', 's.csv'], { cwd });
    return readFileSync(join(cwd, 's.csv'), 'utf8');
  };
  const other = await sample(2);
  expect(await sample(1)).toBe(readFileSync(join(ROOT, 'config/sample-portfolio.csv'), 'utf8'));
  expect(await sample(1)).not.toBe(other);
  expect(readCsv(join(cwd, 's.csv'))).toHaveLength(3000);
});

test('schedule shows P, α and β; under New Jersey α is the first year’s cost', async () => {
  const inputs = ['--config', fixture('published/close.yaml'), '--portfolio', fixture('published/portfolio.csv')];
  const { stdout } = await reserves(['schedule', 'NJ-1', ...inputs]);
  const rates = readCsv(join(ROOT, 'tables/tmi-2011.csv'));
  const cost = (1e8 * (1 - (1 - rates[25].male) * (1 - rates[20].female))) / 1.05;
  expect(stdout).toMatch(/^P .*\n^α .*\n^β /m);
  expect(Number(/^α .* ([\d,.]+)$/m.exec(stdout)[1].replaceAll(',', ''))).toBeCloseTo(cost, 2);
});

test.each([
  [['run'], /--period/],
  [['run', '--period', '2025-13', '--config', SAMPLE_CONFIG], /not a period/],
  [['run', '--period', '2025'], /reserves init/],
  [
    ['run', '--period', '2025', '--config', SAMPLE_CONFIG, '--portfolio', 'none.csv'],
    /none.csv: there is no such file/,
  ],
  [['run', '--period', '2025', '--config', SAMPLE_CONFIG, '--local', '--workers', 0], /--workers 0/],
  [['run', '--period', '2025', '--workers', 'many'], /whole number/],
  [['run', '--period', '2025', '--rediss=redis://:hunter2@127.0.0.1:1'], /unknown option '--rediss=redis:\/\/\*\*\*@/],
  [['schedule', 'nobody', '--config', SAMPLE_CONFIG], /no policy nobody/],
  [['worker'], /--redis/],
  [['frobnicate'], /unknown command/],
])('%j is a usage error that leaves nothing behind', async (args, message) => {
  const cwd = workspace();
  const { code, stdout, stderr } = await reserves(args, { cwd });
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(readdirSync(cwd)).toEqual([]);
});

test('--help has examples', async () => {
  const { code, stdout } = await reserves(['run', '--help']);
  expect(code).toBe(0);
  expect(stdout).toContain('reserves run --period 2025-12');
});

test.skipIf(process.platform !== 'linux' || skipWithout('script'))(
  'a terminal gets a progress bar, not JSON',
  async () => {
    const command = `"$1" "${BIN}" run --period 2025-12 --local --config "${SAMPLE_CONFIG}"`.replace(
      '$1',
      process.execPath,
    );
    const { stdout } = await start([], { wrapper: ['sh', '-c', 'exec script -qec "$0" /dev/null', command] }).done;
    expect(stdout).toMatch(/█+ 100%/);
    expect(stdout).not.toContain('"level"');
  },
);
