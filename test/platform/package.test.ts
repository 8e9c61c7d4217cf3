import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, reserves, workspace } from '../support/cli.js';
import { serveConsole } from '../support/console.js';

// `npm run` passes this project's settings on, and a user's shell has none of them.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache))/.test(name)),
);
const run = (program, args, cwd) => promisify(execFile)(program, args, { cwd, env });
let tarball: string;

beforeAll(async () => {
  const folder = workspace();
  await run('npm', ['pack', '--pack-destination', folder], ROOT);
  tarball = join(folder, readdirSync(folder)[0]);
});

test.each([
  ['globally', ['--global', '--prefix', '.'], 'bin/reserves'],
  ['as a dependency', [], 'node_modules/.bin/reserves'],
])('installed %s, the package suits this Node, closes the sample and serves the console', async (_, flags, command) => {
  const place = workspace({ 'package.json': '{}' });
  const strictly = ['--engine-strict', '--loglevel=warn', '--no-audit', '--no-fund'];
  const { stderr } = await run('npm', ['install', ...strictly, ...flags, tarball], place);
  expect(stderr).not.toContain('EBADENGINE');

  const [bin, cwd] = [join(place, command), workspace()];
  await run(bin, ['init'], cwd);
  const { stdout } = await reserves(['run', '--period', '2025-12', '--json'], { bin, cwd });
  const { run_id, counts } = JSON.parse(stdout);
  expect(counts).toMatchObject({ read: 3000, rejected: 0 });

  const site = await serveConsole({ bin, cwd });
  const token = await site.addToken('operations', 'viewer');
  expect(await site.settled(token, run_id)).toMatchObject({ status: 'complete' });
  expect(await (await site.ask(token, 'GET', `/runs/${run_id}`)).text()).toContain('reserve-report.xlsx');
  site.running.child.kill('SIGTERM');
  expect((await site.running.done).code).toBe(0);
});

test('the package holds every file of the Indonesian template', async () => {
  const { stdout } = await run('tar', ['-tzf', tarball], ROOT);
  const rates = readdirSync(join(ROOT, 'config/indonesia/rates')).map((name) => `rates/${name}`);
  for (const name of ['close.yaml', ...rates]) expect(stdout).toContain(`package/config/indonesia/${name}`);
});

test('the lock file names no registry', () => {
  expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});
