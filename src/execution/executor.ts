import type { TaskMessage } from './task-message.js';

/** How often a task is tried before the run fails. */
export const ATTEMPTS = 3;

/** What every worker is given once for a run. Its other contents mean nothing here. */
export interface RunPlan {
  readonly runId: string;
}

/** Likewise of a task. */
export interface TaskHead {
  readonly kind: string;
}

/** Does one run's tasks. A result depends only on its task, so a task that runs twice does no harm. */
export interface TaskHandler {
  run(task: TaskMessage<TaskHead>): Promise<TaskMessage>;
}

/** The modules that a worker thread starts from: one calls `serveTasks`, and the other `serveQueue`. */
export interface WorkerScripts {
  readonly tasks: URL;
  readonly queue: URL;
}

export interface ExecutionSettings {
  readonly lock_seconds: number;
  readonly worker_wait_seconds: number;
}

/** Runs tasks somewhere else: on threads, or over a queue. */
export interface Executor {
  /** One line for the user. It never holds a password. */
  readonly description: string;
  /** The workers at hand now. */
  readonly workers: number;
  /** The tasks given and not yet answered. */
  readonly waiting: number;
  start(plan: RunPlan): Promise<void>;
  run<Result>(task: TaskMessage<TaskHead>): Promise<TaskMessage<Result>>;
  /** Fails every task under way, and any to come. */
  abort(reason: Error): void;
  close(): Promise<void>;
}

/** One task failed every time that it was tried. */
export class TaskFailure extends Error {}

/** The tasks that an executor has been given and has not answered. */
export class OpenTasks {
  private readonly waiting = new Map<number, { resolve(result: TaskMessage): void; reject(error: Error): void }>();
  private lastId = 0;
  failure: Error | undefined;

  get size(): number {
    return this.waiting.size;
  }

  get ids(): number[] {
    return [...this.waiting.keys()];
  }

  open<Result>(send: (id: number) => void): Promise<TaskMessage<Result>> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      const id = ++this.lastId;
      this.waiting.set(id, { resolve: resolve as (result: TaskMessage) => void, reject });
      send(id);
    });
  }

  /** The first answer counts: a task that ran twice is gathered once. */
  answer(id: number, result: TaskMessage | Error): void {
    const task = this.waiting.get(id);
    this.waiting.delete(id);
    if (result instanceof Error) task?.reject(result);
    else task?.resolve(result);
  }

  failAll(reason: Error): void {
    this.failure ??= reason;
    for (const id of this.waiting.keys()) this.answer(id, this.failure);
  }
}

export function countOfWorkers(count: number): string {
  return `${count} worker thread${count === 1 ? '' : 's'}`;
}
