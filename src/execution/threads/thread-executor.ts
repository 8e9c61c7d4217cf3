import type { Worker } from 'node:worker_threads';
import { RunFailure } from '../../errors.js';
import {
  ATTEMPTS,
  countOfWorkers,
  type Executor,
  OpenTasks,
  type RunPlan,
  TaskFailure,
  type TaskHead,
} from '../executor.js';
import type { TaskMessage } from '../task-message.js';
import { startThreads } from './start-threads.js';

export type ToThread = { readonly plan: RunPlan } | { readonly id: number; readonly task: TaskMessage<TaskHead> };
export type FromThread = { readonly id: number } & ({ readonly result: TaskMessage } | { readonly error: string });

interface Thread {
  readonly worker: Worker;
  load: number;
}

/** Runs tasks on worker threads, for a machine without Redis. */
export class ThreadExecutor implements Executor {
  readonly description: string;
  private readonly threads: Thread[];
  private readonly tasks = new OpenTasks();
  private readonly sent = new Map<number, { task: TaskMessage<TaskHead>; attempts: number }>();

  constructor(
    script: URL,
    readonly workers: number,
    why: string,
  ) {
    this.description = `Valuing on ${countOfWorkers(workers)}, without Redis (${why})`;
    this.threads = startThreads(script, workers).map((worker) => {
      const thread = { worker, load: 0 };
      thread.worker.on('message', (message: FromThread) => this.receive(thread, message));
      thread.worker.on('error', (error) => this.abort(new RunFailure(`A worker thread stopped: ${error.message}`)));
      return thread;
    });
  }

  get waiting(): number {
    return this.tasks.size;
  }

  async start(plan: RunPlan): Promise<void> {
    for (const { worker } of this.threads) worker.postMessage({ plan } satisfies ToThread);
  }

  run<Result>(task: TaskMessage<TaskHead>): Promise<TaskMessage<Result>> {
    return this.tasks.open((id) => this.send(id, task, 1));
  }

  abort(reason: Error): void {
    this.tasks.failAll(reason);
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private send(id: number, task: TaskMessage<TaskHead>, attempts: number): void {
    const thread = this.threads.reduce((idlest, other) => (other.load < idlest.load ? other : idlest));
    thread.load++;
    this.sent.set(id, { task, attempts });
    thread.worker.postMessage({ id, task } satisfies ToThread);
  }

  private receive(thread: Thread, message: FromThread): void {
    thread.load--;
    const sent = this.sent.get(message.id);
    this.sent.delete(message.id);
    if ('result' in message) this.tasks.answer(message.id, message.result);
    else if (sent && sent.attempts < ATTEMPTS) this.send(message.id, sent.task, sent.attempts + 1);
    else this.tasks.answer(message.id, new TaskFailure(message.error));
  }
}
