import { createHash, type Hash } from 'node:crypto';
import { fsync } from 'node:fs';
import { promisify } from 'node:util';
import { BLOCK_BYTES } from './hashes.js';
import { ScratchFile } from './scratch-file.js';

/** How much of a file had been written, and its hash up to there. */
export interface FileMark {
  readonly length: number;
  readonly sha256: string;
}

/** A file that is hashed as it is written. */
export class HashedFile extends ScratchFile {
  private hash: Hash = createHash('sha256');

  override append(bytes: Uint8Array): void {
    super.append(bytes);
    this.hash.update(bytes);
  }

  override cutTo(length: number): void {
    super.cutTo(length);
    this.hash = createHash('sha256');
    for (const block of this.blocks()) this.hash.update(block);
  }

  /** Cuts the file back to the mark. False if what is on disk up to there is not what was written. */
  continueFrom(mark: FileMark): boolean {
    this.cutTo(mark.length);
    return this.digest() === mark.sha256;
  }

  *blocks(): Generator<Buffer> {
    for (let at = 0; at < this.length; at += BLOCK_BYTES)
      yield this.read(at, Buffer.allocUnsafeSlow(Math.min(BLOCK_BYTES, this.length - at)));
  }

  digest(): string {
    return this.hash.copy().digest('hex');
  }

  mark(): FileMark {
    return { length: this.length, sha256: this.digest() };
  }

  async flush(): Promise<void> {
    await promisify(fsync)(this.descriptor);
  }
}
