import type { Parcel } from './parcel.js';
import type { Plan, Task } from './tasks.js';

/** How often a task is tried before the run fails. */
export const ATTEMPTS = 3;

/** Runs tasks somewhere else: on threads, or over a queue. */
export interface Executor {
  /** One line for the user. It never holds a password. */
  readonly description: string;
  /** The workers at hand now. */
  readonly workers: number;
  /** The tasks given and not yet answered. */
  readonly waiting: number;
  start(plan: Plan): Promise<void>;
  run<Result>(task: Parcel<Task>): Promise<Parcel<Result>>;
  /** Fails every task under way, and any to come. */
  abort(reason: Error): void;
  close(): Promise<void>;
}

/** One task failed every time that it was tried. */
export class TaskFailure extends Error {}

/** The tasks that an executor has been given and has not answered. */
export class OpenTasks {
  private readonly waiting = new Map<number, { resolve(result: Parcel): void; reject(error: Error): void }>();
  private lastId = 0;
  failure: Error | undefined;

  get size(): number {
    return this.waiting.size;
  }

  open<Result>(send: (id: number) => void): Promise<Parcel<Result>> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      const id = ++this.lastId;
      this.waiting.set(id, { resolve: resolve as (result: Parcel) => void, reject });
      send(id);
    });
  }

  /** The first answer counts: a task that ran twice is gathered once. */
  answer(id: number, result: Parcel | Error): void {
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
