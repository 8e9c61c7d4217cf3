import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';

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
