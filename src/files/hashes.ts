import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { systemCodeOf } from '../errors.js';

export const BLOCK_BYTES = 1 << 20;

export function sha256(bytes: Uint8Array | string): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export async function sha256OfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  const file = await open(path);
  try {
    const block = Buffer.allocUnsafeSlow(BLOCK_BYTES);
    for (
      let read = await file.read(block, 0, BLOCK_BYTES);
      read.bytesRead > 0;
      read = await file.read(block, 0, BLOCK_BYTES)
    ) {
      hash.update(block.subarray(0, read.bytesRead));
    }
  } finally {
    await file.close();
  }
  return hash.digest('hex');
}

/** A file that this user may not read is not taken for missing. */
export function sha256IfThere(path: string): Promise<string | undefined> {
  return sha256OfFile(path).catch((error) => {
    if (systemCodeOf(error) === 'EACCES') throw error;
    return undefined;
  });
}

/** For a caller that cannot wait. It holds the thread until the file is read. */
export function sha256OfFileNow(path: string): string {
  const hash = createHash('sha256');
  const descriptor = openSync(path, 'r');
  try {
    const block = Buffer.allocUnsafeSlow(BLOCK_BYTES);
    for (let count = readSync(descriptor, block); count > 0; count = readSync(descriptor, block))
      hash.update(block.subarray(0, count));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex');
}
