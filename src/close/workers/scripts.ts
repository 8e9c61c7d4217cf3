import type { WorkerScripts } from '../../execution/executor.js';

export const WORKER_SCRIPTS: WorkerScripts = {
  tasks: new URL('./task-thread.js', import.meta.url),
  queue: new URL('./queue-thread.js', import.meta.url),
};
