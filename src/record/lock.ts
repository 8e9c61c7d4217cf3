import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunFailure, systemCodeOf } from '../errors.js';
import { makeFolder, namesIn, readJson, remove, unlessMissing, writeFile } from '../files/disk.js';

// A lock is a folder of numbered files, and belongs to the maker of the highest. To take over is to make the next,
// which only one process can do. The holder's death frees it at once here, and after a minute for other machines.

interface Holder {
  readonly machine: string;
  readonly pid: number;
  readonly born?: string;
  /** Of this one taking of the lock. */
  readonly id?: string;
}

const HEARTBEAT_MILLISECONDS = 5000;
const SILENCE_MILLISECONDS = 60_000;
/** A file is empty between being made and being written. */
const UNWRITTEN_MILLISECONDS = 2000;

function ifReadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The start time tells a process from a later one with its id. */
function birthOf(pid: number): string | undefined {
  const fields = ifReadable(() => readFileSync(`/proc/${pid}/stat`, 'utf8'))
    ?.split(') ')
    .at(-1)
    ?.split(' ');
  return fields?.[0] === 'Z' ? 'dead' : fields?.[19];
}

const MACHINE = `${hostname()} ${ifReadable(() => readlinkSync('/proc/self/ns/pid')) ?? ''}`;

function isAlive({ pid, born }: Holder): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (systemCodeOf(error) === 'ESRCH') return false;
  }
  return (birthOf(pid) ?? born) === born;
}

const highest = (folder: string): number => Math.max(0, ...namesIn(folder).map(Number).filter(Number.isInteger));

function isTaken(path: string): boolean {
  const touched = unlessMissing(() => statSync(path).mtimeMs);
  if (!touched) return false;
  const holder = ifReadable(() => readJson<Holder>(path));
  if (holder?.machine === MACHINE) {
    if (!isAlive(holder)) return false;
    // Without its start time, as on Windows, a live process may be a later one with the same id.
    if (holder.born) return true;
  }
  return Date.now() - touched < (holder ? SILENCE_MILLISECONDS : UNWRITTEN_MILLISECONDS);
}

export function isLocked(folder: string): boolean {
  return isTaken(join(folder, String(highest(folder))));
}

export class Lock {
  private readonly heartbeat: NodeJS.Timeout;
  private isReleased = false;

  private constructor(
    private readonly folder: string,
    private readonly number: number,
    private readonly id: string,
  ) {
    this.heartbeat = setInterval(() => this.touch(), HEARTBEAT_MILLISECONDS).unref();
  }

  static take(folder: string): Lock | undefined {
    for (const path of [dirname(folder), folder]) makeFolder(path);
    const last = highest(folder);
    if (isTaken(join(folder, String(last)))) return undefined;
    const holder = { machine: MACHINE, pid: process.pid, born: birthOf(process.pid), id: randomUUID() };
    try {
      writeFile(join(folder, String(last + 1)), JSON.stringify(holder), 'wx', false);
    } catch (error) {
      if (systemCodeOf(error) === 'EEXIST') return undefined;
      throw error;
    }
    // A slow process may have made a number that was already passed and cleared away.
    if (highest(folder) !== last + 1) return undefined;
    for (const name of namesIn(folder)) if (Number(name) <= last) remove(join(folder, name));
    return new Lock(folder, last + 1, holder.id);
  }

  static async wait(folder: string, seconds: number): Promise<Lock> {
    for (const deadline = performance.now() + seconds * 1000; performance.now() < deadline; await sleep(10)) {
      const lock = Lock.take(folder);
      if (lock) return lock;
    }
    throw new RunFailure(`Another process has held ${folder} for ${seconds} seconds.`);
  }

  /** Another machine took over while this process was frozen. */
  get lost(): boolean {
    return highest(this.folder) !== this.number;
  }

  /** A time of zero means free, which can be said even on a full disk. */
  release(): void {
    this.isReleased = true;
    this.touch();
  }

  /** A lock whose folder is away cannot be released, so the heartbeat goes on until it is back. */
  private touch(): void {
    const path = join(this.folder, String(this.number));
    const time = this.isReleased ? new Date(0) : new Date();
    try {
      if (readJson<Holder>(path)?.id !== this.id) return;
      utimesSync(path, time, time);
      if (this.isReleased) clearInterval(this.heartbeat);
    } catch {
      // The next heartbeat tries again.
    }
  }
}

export const LOCKS = '.locks';

export function lockFolder(out: string, name: string): string {
  return join(out, LOCKS, name);
}
