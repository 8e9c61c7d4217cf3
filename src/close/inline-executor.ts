import type { Executor } from './executor.js';
import type { Parcel } from './parcel.js';
import { type Plan, type Task, TaskRunner } from './tasks.js';

/** The chunk function on the calling thread, for commands that only look. */
export function inlineExecutor(plan: Plan): Executor {
  const runner = new TaskRunner(plan);
  return {
    description: 'Reading on this thread',
    workers: 0,
    waiting: 0,
    start: async () => {},
    run: async <Result>(task: Parcel<Task>) => runner.run(task) as Parcel<Result>,
    abort() {},
    close: async () => {},
  };
}
