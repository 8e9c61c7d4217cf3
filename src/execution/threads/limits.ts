import type { ResourceLimits } from 'node:worker_threads';

/** A worker's garbage dies young, and a small young generation stays in the processor's cache. */
export const THREAD_LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 6 };
