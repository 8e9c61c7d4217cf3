// Usage: node test/bench/soak.mjs [CLOSES] [POLICIES]
// Kills each close at random moments, under both executors, resumes it, and compares it with an undisturbed one.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const [closes = 50, policies = 300_000] = process.argv.slice(2).map(Number);
const bin = resolve(import.meta.dirname, '../../dist/cli/reserves.js');
const cwd = mkdtempSync(join(tmpdir(), 'reserves-soak-'));
const env = { ...process.env, TMPDIR: mkdtempSync(join(cwd, 't')), REDIS_URL: '' };
const reserves = (...args) =>
  execFileSync(process.execPath, [bin, ...args], { cwd, env, stdio: 'pipe', encoding: 'utf8' });
const results = (directory) =>
  ['policies.csv', 'rejects.csv', 'excluded.csv', 'summary.json'].map((name) => readFileSync(join(directory, name)));

reserves('init');
reserves('sample', '--policies', String(policies), '--period', '2025-12', '--out', 'config/sample-portfolio.csv');
reserves('run', '--period', '2025-11', '--out', 'opening');
cpSync(join(cwd, 'opening'), join(cwd, 'calm'), { recursive: true });
const began = performance.now();
const expected = results(JSON.parse(reserves('run', '--period', '2025-12', '--out', 'calm', '--json')).directory);
const duration = performance.now() - began;

let [kills, failures] = [0, 0];
for (let close = 0; close < closes; close++) {
  const out = join(cwd, 'out');
  cpSync(join(cwd, 'opening'), out, { recursive: true });
  const listed = () => JSON.parse(reserves('runs', '--out', out, '--period', '2025-12', '--json'));
  for (let attempt = 0, [run] = []; !run?.finished; attempt++, [run] = listed()) {
    if (attempt > 6) throw new Error(`Close ${close} does not finish: ${run?.message}`);
    const command = run ? ['resume', run.run_id] : ['run', '--period', '2025-12'];
    const child = spawn(
      process.execPath,
      [bin, ...command, '--out', out, ...(Math.random() < 0.5 ? ['--local'] : [])],
      { cwd, env, stdio: 'ignore' },
    );
    const timer = attempt < 3 ? setTimeout(() => child.kill('SIGKILL'), Math.random() * duration) : undefined;
    if ((await once(child, 'exit'))[1] === 'SIGKILL') kills++;
    clearTimeout(timer);
  }
  const [run, ...others] = listed();
  reserves('verify', run.run_id, '--out', out);
  if (others.length > 0 || !results(run.directory).every((bytes, index) => bytes.equals(expected[index]))) failures++;
  rmSync(out, { recursive: true });
}
const orphans = readdirSync(env.TMPDIR).filter((name) => name.startsWith('reserves-redis-')).length;
console.log(
  `${closes} closes of ${policies} policies, ${kills} kills: ${failures} differed, ${orphans} Redis servers left`,
);
rmSync(cwd, { recursive: true });
process.exitCode = failures + orphans > 0 ? 1 : 0;
