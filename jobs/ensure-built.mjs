// Lets `npm start` and `npm test` work on a fresh clone: installs and compiles only what is missing or stale.
// Plain JavaScript, because it runs before the compiler is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function hashOf(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function run(command, args, options) {
  // Output goes to stderr: stdout is for results.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function unlessCurrent(stamp, hash, work) {
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  work();
  writeFileSync(stamp, hash);
}

const lock = existsSync('package-lock.json') ? ['package-lock.json'] : [];
const compiler = 'node_modules/typescript/bin/tsc';
if (!existsSync(compiler)) rmSync('node_modules/.lock-hash', { force: true });
unlessCurrent('node_modules/.lock-hash', hashOf(lock), () => {
  if (process.argv.includes('--installed') && existsSync(compiler)) return;
  console.error('Installing dependencies');
  const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error', '--global=false'];
  run('npm', ['ci', ...flags], { shell: process.platform === 'win32' });
});

const sources = ['src', 'jobs']
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
  )
  .filter((file) => file.endsWith('.ts'))
  .sort();
unlessCurrent('dist/source-hash', hashOf([...sources, 'tsconfig.json', 'jobs/bundle.mjs', ...lock]), () => {
  console.error('Building');
  rmSync('dist', { recursive: true, force: true });
  run(process.execPath, [compiler]);
  run(process.execPath, ['jobs/bundle.mjs']);
});
