import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// Linux only: memory and the threads' CPU time come from /proc.

const TICKS_A_SECOND = 100;
const NUMBA_CACHE_DIR = join(tmpdir(), 'reserves-bench-numba');
const read = (path) => {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
};
const statOf = (path) => read(`${path}/stat`).split(') ').at(-1).split(' ');
const cpuOf = (path) => (Number(statOf(path)[11] ?? 0) + Number(statOf(path)[12] ?? 0)) / TICKS_A_SECOND;
/** Of the children that this process has waited for, and theirs. */
const childrenCpu = () => (Number(statOf('/proc/self')[13]) + Number(statOf('/proc/self')[14])) / TICKS_A_SECOND;

function treeOf(root) {
  const parents = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => [Number(pid), Number(statOf(`/proc/${pid}`)[1])]);
  const tree = [root];
  for (const pid of tree) tree.push(...parents.flatMap(([child, parent]) => (parent === pid ? child : [])));
  return tree;
}

/**
 * Runs a whole process. With `watch`, it also samples the memory of its process tree and the CPU time of its main
 * thread and of Redis, which takes CPU itself, so timed runs go without.
 */
export async function measure([program, ...args], watch = false) {
  const [began, cpuBefore] = [performance.now(), childrenCpu()];
  const child = spawn(program, args, { env: { ...process.env, REDIS_URL: '', NUMBA_CACHE_DIR } });
  const seen = { megabytes: 0, coordinator: 0, redis: 0 };
  function sample() {
    const tree = treeOf(child.pid);
    const kilobytes = tree.map((pid) => Number(/VmRSS:\s+(\d+)/.exec(read(`/proc/${pid}/status`))?.[1] ?? 0));
    const redis = tree.find((pid) => read(`/proc/${pid}/comm`).startsWith('redis'));
    seen.megabytes = Math.max(seen.megabytes, kilobytes.reduce((sum, size) => sum + size) / 1024);
    seen.coordinator = Math.max(seen.coordinator, cpuOf(`/proc/${child.pid}/task/${child.pid}`));
    seen.redis = Math.max(seen.redis, redis ? cpuOf(`/proc/${redis}`) : 0);
  }
  const timer = watch ? setInterval(sample, 20) : undefined;
  const [stdout, stderr, [code]] = await Promise.all([
    child.stdout.toArray(),
    child.stderr.toArray(),
    once(child, 'close'),
  ]);
  clearInterval(timer);
  if (code !== 0) throw new Error(`${args.join(' ')} ended with ${code}: ${Buffer.concat(stderr)}`);
  return {
    ...seen,
    seconds: (performance.now() - began) / 1000,
    cpu: childrenCpu() - cpuBefore,
    stdout: String(Buffer.concat(stdout)),
  };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
