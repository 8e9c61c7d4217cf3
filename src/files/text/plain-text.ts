import { isUtf8 } from 'node:buffer';
import { createReadStream, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf, systemCodeOf } from '../../errors.js';
import { writeStream } from '../disk.js';
import { LIMITS } from '../limits.js';
import { fromWindows1252, utf16Order } from './encoding.js';
import type { TextFile } from './text-file.js';

const BLOCK = 1 << 20;

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

const damagedGzip = (cause: string): InputError =>
  new InputError(`The gzip file is damaged or incomplete (${cause}). Copy it again.`);

/** zlib checks each member's CRC, but stops without a word at a zero byte after one. Only padding may follow. */
async function checkPadding(path: string, start: number): Promise<void> {
  for await (const block of createReadStream(path, { start })) {
    if ((block as Buffer).some((byte) => byte !== 0)) throw damagedGzip('there is more after its end');
  }
}

/** `uncorrected` ignores whatever follows the end, as the first rules did. */
export async function gunzip(path: string, target: string, uncorrected = false): Promise<void> {
  const limit = Math.max(LIMITS.unpackFreeBytes, LIMITS.unpackRatio * statSync(path).size);
  const unpacker = createGunzip({ chunkSize: BLOCK });
  // Outside the pipeline, which takes an end before the file's own for a failure.
  const packed = createReadStream(path).on('error', (error) => unpacker.destroy(error));
  async function* bounded(): AsyncGenerator<Buffer> {
    let size = 0;
    for await (const block of packed.pipe(unpacker)) {
      size += block.length;
      if (size > limit)
        throw new InputError(`The gzip file unpacks to over ${LIMITS.unpackRatio} times its size, the limit.`);
      yield block;
    }
  }
  try {
    await pipeline(bounded, writeStream(target));
  } catch (error) {
    throw systemCodeOf(error)?.startsWith('Z_') ? damagedGzip(messageOf(error)) : error;
  } finally {
    packed.destroy();
  }
  if (!uncorrected) await checkPadding(path, unpacker.bytesWritten);
}

/** One encoding for the whole file: what it marks, else UTF-8 if every byte fits, else Windows-1252. */
export function encodingOf(file: TextFile): string {
  const head = file.read(0, 4096).subarray(0, -1);
  const utf32 = head.length >= 4 && [0xfeff, 0xfffe0000].includes(head.readUInt32LE());
  const utf16 = utf32 ? undefined : utf16Order(head);
  if (utf16) return utf16;
  if (
    head.subarray(0, 64).includes(0) ||
    /^(\ufeff)?\s*(%PDF|<\?xml|<html|<!doctype|<table|PAR1)/i.test(String(head))
  ) {
    throw new InputError('The portfolio is neither delimited text nor a workbook. Save it as CSV (UTF-8) or .xlsx.');
  }
  if (String(head).startsWith('\ufeff')) return 'utf-8';
  const reused = Buffer.allocUnsafeSlow(BLOCK + 4);
  for (let offset = 0; offset < file.size; ) {
    const block = file.read(offset, BLOCK + 3, reused);
    // Stop short of a character that straddles the block's end.
    let length = Math.min(BLOCK, block.length - 1);
    while (length > BLOCK - 3 && (block[length] & 0xc0) === 0x80) length--;
    if (!isUtf8(block.subarray(0, length))) return 'windows-1252';
    offset += length;
  }
  return 'utf-8';
}

export async function transcode(path: string, encoding: string, target: string): Promise<void> {
  const decoder = new TextDecoder(encoding);
  async function* decoded(blocks: AsyncIterable<Buffer>): AsyncGenerator<string> {
    for await (const block of blocks) {
      yield decoder.encoding === 'windows-1252' ? fromWindows1252(block) : decoder.decode(block, { stream: true });
    }
    yield decoder.decode();
  }
  await pipeline(createReadStream(path, { highWaterMark: BLOCK }), decoded, writeStream(target));
}
