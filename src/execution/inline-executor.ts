import type { Executor, TaskHandler, TaskHead } from './executor.js';
import type { TaskMessage } from './task-message.js';

/** Runs tasks on the calling thread. */
export function inlineExecutor(handler: TaskHandler): Executor {
  return {
    description: 'Reading on this thread',
    workers: 0,
    waiting: 0,
    start: async () => {},
    run: <Result>(task: TaskMessage<TaskHead>) => handler.run(task) as Promise<TaskMessage<Result>>,
    abort() {},
    close: async () => {},
  };
}
