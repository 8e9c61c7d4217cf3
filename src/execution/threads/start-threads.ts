import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { type ResourceLimits, Worker } from 'node:worker_threads';

/** A worker's garbage dies young, and a small young generation stays in the processor's cache. */
const resourceLimits: ResourceLimits = { maxYoungGenerationSizeMb: 6 };

/**
 * With a worker on every core, V8's compiler has none, and the workers run slow code while it waits. They then do better
 * to stop and compile for themselves. V8 reads that flag as a thread starts, so it is put back once they all have.
 */
export function startThreads(script: URL, count: number, workerData?: unknown): Worker[] {
  const crowded = count >= availableParallelism();
  if (crowded) setFlagsFromString('--no-concurrent-recompilation');
  const threads = Array.from({ length: count }, () => new Worker(script, { workerData, resourceLimits }));
  if (crowded) {
    const started = threads.map((thread) => once(thread, 'online'));
    Promise.allSettled(started).then(() => setFlagsFromString('--concurrent-recompilation'));
  }
  return threads;
}
