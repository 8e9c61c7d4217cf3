import { createHash, type Hash } from 'node:crypto';
import { closeSync, constants, createReadStream, fsync, ftruncateSync, openSync, readSync, writeSync } from 'node:fs';
import { promisify } from 'node:util';
import { OWNER_ONLY_FILE } from '../record/files.js';

const BLOCK = 1 << 20;

export function sha256(bytes: Uint8Array | string): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export async function sha256OfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const bytes of createReadStream(path, { highWaterMark: BLOCK })) hash.update(bytes);
  return hash.digest('hex');
}

/** How much of a file had been written, and its hash up to there. */
export interface FileMark {
  readonly length: number;
  readonly sha256: string;
}

/** A file that is hashed as it is written. It starts with `empty` or `continueFrom`. */
export class HashedFile {
  length = 0;
  private hash: Hash = createHash('sha256');
  private descriptor: number | undefined;

  constructor(readonly path: string) {
    this.descriptor = openSync(path, constants.O_RDWR | constants.O_CREAT, OWNER_ONLY_FILE);
  }

  append(bytes: Uint8Array): void {
    for (let written = 0; written < bytes.length; ) {
      written += writeSync(this.descriptor as number, bytes, written, bytes.length - written, this.length + written);
    }
    this.hash.update(bytes);
    this.length += bytes.length;
  }

  empty(): this {
    ftruncateSync(this.descriptor as number, 0);
    this.hash = createHash('sha256');
    this.length = 0;
    return this;
  }

  /** Cuts the file back to the mark. False if what is on disk up to there is not what was written. */
  continueFrom(mark: FileMark): boolean {
    ftruncateSync(this.descriptor as number, mark.length);
    this.length = mark.length;
    this.hash = createHash('sha256');
    for (const block of this.blocks()) this.hash.update(block);
    return this.digest() === mark.sha256;
  }

  *blocks(): Generator<Buffer> {
    for (let at = 0; at < this.length; at += BLOCK)
      yield this.read(at, Buffer.allocUnsafeSlow(Math.min(BLOCK, this.length - at)));
  }

  read<Target extends Uint8Array>(offset: number, target: Target): Target {
    const count = readSync(this.descriptor as number, target, 0, target.length, offset);
    if (count < target.length) throw new Error(`${this.path} is shorter than it was written.`);
    return target;
  }

  digest(): string {
    return this.hash.copy().digest('hex');
  }

  mark(): FileMark {
    return { length: this.length, sha256: this.digest() };
  }

  async flush(): Promise<void> {
    await promisify(fsync)(this.descriptor as number);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
