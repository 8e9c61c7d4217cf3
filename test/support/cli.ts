import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Papa from 'papaparse';
import { afterAll } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '../..');
export const BIN = join(ROOT, 'dist/cli/reserves.js');
export const fixture = (...path) => join(ROOT, 'test/fixtures', ...path);
export const SAMPLE_CONFIG = join(ROOT, 'config/close.yaml');

const folders = [];
const children = new Set();

export function killCommands() {
  for (const child of children) child.kill('SIGKILL');
}

afterAll(() => {
  killCommands();
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** A temporary folder holding these files. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'reserves-test-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts the built command line as a user would. `done` settles when it exits. */
export function start(args, { cwd = workspace(), env = {}, bin = BIN, wrapper = [] } = {}) {
  // Node 20 takes a tenth of a second to read extra certificates, at every start.
  const { REDIS_URL, RESERVES_CONFIG, RESERVES_OUT, NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
  const [program, ...rest] = [...wrapper, process.execPath, bin, ...args.map(String)];
  const child = spawn(program, rest, { cwd, env: { ...inherited, ...env } });
  children.add(child);
  const running = { child, stdout: '', stderr: '', code: undefined };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  running.done = new Promise((finish) =>
    child.on('close', (code, signal) => {
      children.delete(child);
      running.code = code ?? signal;
      finish({ code: running.code, stdout: running.stdout, stderr: running.stderr });
    }),
  );
  return running;
}

export const reserves = (args, options) => start(args, options).done;

export function readCsv(path) {
  return Papa.parse(readFileSync(path, 'utf8'), { header: true, delimiter: ',', skipEmptyLines: true }).data;
}

/** A command's result with its run folder, if it printed one. */
export function withRun(result) {
  const manifest = [0, 3, 4].includes(result.code) ? JSON.parse(result.stdout) : undefined;
  const path = (name) => {
    if (!manifest) throw new Error(`The run failed (${result.code}): ${result.stderr}`);
    return join(manifest.directory, name);
  };
  return {
    ...result,
    manifest,
    path,
    csv: (name) => readCsv(path(name)),
    text: (name) => readFileSync(path(name), 'utf8'),
  };
}

export async function close(args, { period = '2025-12', ...options } = {}) {
  return withRun(await reserves(['run', '--period', period, '--json', ...args], options));
}

export async function until(condition, what = String(condition)) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(10)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${what}`);
}
