import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Observer } from '../close/observer.js';
import { InputError, RunFailure } from '../errors.js';
import type { Arguments, OperationName, Outcome, Setting } from './operations.js';

export type ToProcess = { readonly name: OperationName; readonly setting: Setting; readonly own: unknown } | 'stop';

export type FromProcess =
  | { readonly recorded: string }
  | { readonly level: 'info' | 'warn'; readonly message: string; readonly run_id?: string }
  | { readonly result: unknown }
  | { readonly error: string; readonly input: boolean };

/** Each may take hundreds of megabytes. */
const MOST_AT_ONCE = 6;

export class Busy extends Error {}

/** Runs operations in child processes, so that a close neither blocks the service nor takes it down. */
export class Launcher {
  private readonly children = new Set<ChildProcess>();

  constructor(
    private readonly setting: Setting,
    private readonly observer: Observer,
  ) {}

  /** `recorded` is given the id of a run as soon as its folder exists. */
  launch<Name extends OperationName>(
    name: Name,
    own: Arguments<Name>,
    recorded?: (runId: string) => void,
  ): Promise<Outcome<Name>> {
    return new Promise((resolve, reject) => {
      if (this.children.size >= MOST_AT_ONCE)
        throw new Busy(`${MOST_AT_ONCE} operations are under way. Try again shortly.`);
      const child = fork(fileURLToPath(new URL('./operation-process.js', import.meta.url)));
      this.children.add(child);
      child.on('message', (message: FromProcess) => {
        if ('recorded' in message) recorded?.(message.recorded);
        else if ('level' in message) this.observer[message.level](message.message, { run_id: message.run_id });
        else if ('error' in message)
          reject(message.input ? new InputError(message.error) : new RunFailure(message.error));
        else resolve(message.result as Outcome<Name>);
      });
      child.on('error', reject).on('close', (code, signal) => {
        this.children.delete(child);
        reject(new RunFailure(`Its process ended early (${signal ?? `exit code ${code}`}).`));
      });
      child.send({ name, setting: this.setting, own } satisfies ToProcess);
    });
  }

  async stop(): Promise<void> {
    // On Windows a signal would end a process before it could record that it was interrupted.
    for (const child of this.children) child.send('stop' satisfies ToProcess, () => {});
    await Promise.allSettled([...this.children].map((child) => once(child, 'close')));
  }
}
