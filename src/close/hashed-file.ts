import { createHash } from 'node:crypto';
import { closeSync, createReadStream, fsync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { promisify } from 'node:util';

/** Run folders hold personal data. */
export const OWNER_ONLY_FILE = 0o600;
export const OWNER_ONLY_FOLDER = 0o700;

export function sha256(bytes: Uint8Array | string): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export async function sha256OfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const bytes of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(bytes);
  return hash.digest('hex');
}

/** A file that is hashed as it is written. */
export class HashedFile {
  length = 0;
  private hash = createHash('sha256');
  private descriptor: number | undefined;

  constructor(readonly path: string) {
    this.descriptor = openSync(path, 'w', OWNER_ONLY_FILE);
  }

  append(bytes: Uint8Array): void {
    for (let written = 0; written < bytes.length; ) {
      written += writeSync(this.descriptor as number, bytes, written, bytes.length - written, this.length + written);
    }
    this.hash.update(bytes);
    this.length += bytes.length;
  }

  empty(): void {
    ftruncateSync(this.descriptor as number, 0);
    this.hash = createHash('sha256');
    this.length = 0;
  }

  digest(): string {
    return this.hash.copy().digest('hex');
  }

  async flush(): Promise<void> {
    await promisify(fsync)(this.descriptor as number);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
