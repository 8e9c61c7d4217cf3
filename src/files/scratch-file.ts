import { closeSync, constants, ftruncateSync, openSync, readSync, writeSync } from 'node:fs';
import { followFolder, OWNER_ONLY } from './ownership.js';

/** A file that is appended to, and read back by offset. It starts with `empty` or `cutTo`. */
export class ScratchFile {
  length = 0;
  protected descriptor: number;

  constructor(readonly path: string) {
    this.descriptor = openSync(path, constants.O_RDWR | constants.O_CREAT, OWNER_ONLY.file);
    followFolder(path);
  }

  append(bytes: Uint8Array): void {
    for (let written = 0; written < bytes.length; ) {
      written += writeSync(this.descriptor, bytes, written, bytes.length - written, this.length + written);
    }
    this.length += bytes.length;
  }

  cutTo(length: number): void {
    ftruncateSync(this.descriptor, length);
    this.length = length;
  }

  empty(): this {
    this.cutTo(0);
    return this;
  }

  read<Target extends Uint8Array>(offset: number, target: Target): Target {
    const count = target.length > 0 ? readSync(this.descriptor, target, 0, target.length, offset) : 0;
    if (count < target.length) throw new Error(`${this.path} is shorter than it was written.`);
    return target;
  }

  close(): void {
    if (this.descriptor >= 0) closeSync(this.descriptor);
    this.descriptor = -1;
  }
}
