import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { CR, LF, QUOTE, type RowScanner } from './row-scanner.js';

/** The start of a row. */
export interface Place {
  readonly offset: number;
  readonly line: number;
}

/** Whole rows, ending with a line end. */
export interface Chunk {
  readonly bytes: Buffer;
  readonly start: Place;
  readonly next: Place;
}

/** A delimited file, read by offset. Cutting costs a search for the last line end unless the chunk holds quotes. */
export class TextFile {
  private descriptor: number;
  readonly size: number;

  constructor(path: string) {
    this.descriptor = openSync(path, 'r');
    this.size = fstatSync(this.descriptor).size;
  }

  close(): void {
    if (this.descriptor >= 0) closeSync(this.descriptor);
    this.descriptor = -1;
  }

  /** Up to `length` bytes, and a line end after them so that a scanner always stops. */
  read(offset: number, length: number, reused?: Buffer): Buffer {
    const wanted = Math.max(0, Math.min(length, this.size - offset));
    const bytes = reused?.subarray(0, wanted + 1) ?? Buffer.allocUnsafeSlow(wanted + 1);
    for (let filled = 0; filled < wanted; ) {
      const count = readSync(this.descriptor, bytes, filled, wanted - filled, offset + filled);
      if (count === 0) throw new InputError('The portfolio became shorter while it was being read.');
      filled += count;
    }
    bytes[wanted] = LF;
    return bytes;
  }

  *chunks(from: Place, end: number, chunkBytes: number, scanner: RowScanner): Generator<Chunk> {
    for (let start = from; start.offset < end; ) {
      const chunk = this.cutPlain(start, end, chunkBytes) ?? this.cutByRows(start, end, chunkBytes, scanner);
      yield chunk;
      start = chunk.next;
    }
  }

  private cutPlain(start: Place, end: number, chunkBytes: number): Chunk | undefined {
    const window = this.read(start.offset, Math.min(chunkBytes, end - start.offset));
    const length = window.subarray(0, -1).lastIndexOf(LF) + 1;
    const bytes = window.subarray(0, length);
    if (length === 0 || bytes.includes(QUOTE)) return undefined;
    return { bytes, start, next: { offset: start.offset + length, line: start.line + countLines(bytes) } };
  }

  /** Reads far enough ahead to judge every quote as a worker will. */
  private cutByRows(start: Place, end: number, chunkBytes: number, scanner: RowScanner): Chunk {
    const left = end - start.offset;
    const window = this.read(start.offset, Math.min(chunkBytes + LIMITS.rowBytes + LIMITS.fieldBytes, left));
    scanner.load(window, start.line);
    while (scanner.position < Math.min(chunkBytes, left)) {
      scanner.next();
      if (scanner.position - scanner.rowStart > LIMITS.rowBytes) throw rowTooLong(scanner.line);
    }
    const next = { offset: start.offset + Math.min(scanner.position, left), line: scanner.nextLine };
    return { bytes: window.subarray(0, scanner.position), start, next };
  }
}

export function rowTooLong(line: number): InputError {
  return new InputError(
    `Row ${line} is longer than the limit of ${LIMITS.rowBytes} bytes. The file is damaged, or is not delimited text.`,
  );
}

/** A 1 in each of the four bytes that equals the byte which `fourTimes` repeats. */
function matches(word: number, fourTimes: number): number {
  const other = word ^ fourTimes;
  return (~(((other & 0x7f7f7f7f) + 0x7f7f7f7f) | other) >>> 7) & 0x01010101;
}

/** LF, CRLF and a lone CR each end a line. So every CR counts, and every LF that does not follow one. */
export function countLines(bytes: Buffer): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const anyReturn = bytes.includes(CR);
  let lines = 0;
  let at = 0;
  for (let before = 0; at + 4 <= bytes.length; at += 4) {
    const word = view.getInt32(at, true);
    let ends = matches(word, 0x0a0a0a0a);
    if (anyReturn) {
      const returns = matches(word, 0x0d0d0d0d);
      ends = returns | (ends & ~((returns << 8) | (before >>> 24)));
      before = returns;
    }
    lines += Math.imul(ends, 0x01010101) >>> 24;
  }
  for (; at < bytes.length; at++) if (bytes[at] === CR || (bytes[at] === LF && bytes[at - 1] !== CR)) lines++;
  return lines;
}
