import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder, namesIn, readJson, remove, replaceFile } from '../files/disk.js';
import { OUTBOX } from '../record/folder-access.js';
import { Lock, lockFolder } from '../record/lock.js';

export interface Letter {
  /** The time in milliseconds, a count and the event's id, so that names sort in order. */
  readonly name: string;
  readonly body: object;
}

/** Events that the webhook has not taken yet. They wait on disk, or in memory while the disk refuses them. */
export class Outbox {
  private readonly folder: string;
  private readonly unsaved = new Map<string, Letter>();
  private count = 0;

  constructor(private readonly out: string) {
    this.folder = join(out, OUTBOX);
  }

  put(id: string, body: object): void {
    const name = `${Date.now()}-${String(this.count++).padStart(6, '0')}-${id}.json`;
    this.unsaved.set(name, { name, body });
    // An output folder that was moved away is not made again, where it would be in the way of putting it back.
    if (!existsSync(this.out)) return;
    try {
      makeFolder(this.folder);
      replaceFile(join(this.folder, name), JSON.stringify(body));
      this.unsaved.delete(name);
    } catch {
      // It goes out from memory.
    }
  }

  get size(): number {
    return this.savedNames().length + this.unsaved.size;
  }

  /** Oldest first. Only one of the instances that share a folder is given its saved letters at a time. */
  async withLetters(deliver: (letters: readonly Letter[]) => Promise<void>): Promise<void> {
    let lock: Lock | undefined;
    let saved: Letter[] = [];
    try {
      lock = this.savedNames().length > 0 ? Lock.take(lockFolder(this.out, 'outbox')) : undefined;
      if (lock)
        saved = this.savedNames().map((name) => ({ name, body: readJson<object>(join(this.folder, name)) ?? {} }));
    } catch {
      // A folder that cannot be used is itself an alert, which must still go out.
    }
    try {
      await deliver([...saved.filter(({ body }) => 'id' in body), ...this.unsaved.values()]);
    } finally {
      lock?.release();
    }
  }

  discard({ name }: Letter): void {
    if (!this.unsaved.delete(name)) remove(join(this.folder, name));
  }

  private savedNames(): string[] {
    return namesIn(this.folder)
      .filter((name) => name.endsWith('.json'))
      .sort();
  }
}
