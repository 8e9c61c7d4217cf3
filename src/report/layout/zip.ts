import { createGzip, type Gzip, gzipSync } from 'node:zlib';
import { RunFailure } from '../../errors.js';

export interface ZipEntry {
  readonly name: string;
  /** Text, or pieces that are too many to hold. */
  readonly content: string | Iterable<Buffer>;
}

// A gzip stream is the deflated bytes that a zip needs, between a header and their CRC-32 and length.
const GZIP_HEADER = 10;
const GZIP_TRAILER = 8;
/** The usual level takes over twice as long over a list of policies, for a file that is a seventh smaller. */
const QUICK = { level: 1, chunkSize: 1 << 20 };
const LARGEST = 2 ** 32 - 1;

const SIGNATURES = { entry: 0x04034b50, sizes: 0x08074b50, listed: 0x02014b50, end: 0x06054b50 };
const VERSION = 20;
const SIZES_FOLLOW = 8;
const DEFLATED = 8;
const FIRST_OF_1980 = 33;

function numbers(width: 2 | 4, ...values: number[]): Buffer {
  if (values.some((value) => value > LARGEST))
    throw new RunFailure('The workbook would be larger than 4 GB. Set report.detail_limit to list fewer policies.');
  const bytes = Buffer.alloc(width * values.length);
  for (const [at, value] of values.entries()) bytes.writeUIntLE(value, at * width, width);
  return bytes;
}

/** Each piece is made while Node's thread pool compresses the one before. A pipe would do the two in turn. */
async function feed(gzip: Gzip, pieces: Iterable<Buffer>): Promise<void> {
  let wake = (): void => {};
  let taken = Promise.resolve();
  gzip.once('close', () => wake());
  for (const piece of pieces) {
    await taken;
    if (gzip.destroyed) return;
    taken = new Promise((resolve) => {
      wake = resolve;
      gzip.write(piece, () => resolve());
    });
  }
  gzip.end();
}

function gzipped(content: ZipEntry['content']): Iterable<Buffer> | AsyncIterable<Buffer> {
  if (typeof content === 'string') return [gzipSync(content)];
  const gzip = createGzip(QUICK);
  feed(gzip, content).catch((error) => gzip.destroy(error));
  return gzip;
}

/** Yields the deflated bytes, and returns the CRC-32, the deflated length and the full length. */
async function* deflated(content: ZipEntry['content']): AsyncGenerator<Buffer, [number, number, number]> {
  let held = Buffer.alloc(0);
  let [start, length] = [GZIP_HEADER, 0];
  for await (const piece of gzipped(content)) {
    held = Buffer.concat([held, piece]);
    const end = held.length - GZIP_TRAILER;
    if (end <= start) continue;
    yield held.subarray(start, end);
    length += end - start;
    [held, start] = [held.subarray(end), 0];
  }
  return [held.readUInt32LE(0), length, held.readUInt32LE(4)];
}

/** The bytes of a zip file. */
export async function* zipped(entries: readonly ZipEntry[]): AsyncGenerator<Buffer> {
  const listed: Buffer[] = [];
  let offset = 0;
  for (const entry of entries) {
    const name = Buffer.from(entry.name);
    const form = numbers(2, VERSION, SIZES_FOLLOW, DEFLATED, 0, FIRST_OF_1980);
    const head = Buffer.concat([
      numbers(4, SIGNATURES.entry),
      form,
      numbers(4, 0, 0, 0),
      numbers(2, name.length, 0),
      name,
    ]);
    yield head;
    const sizes = yield* deflated(entry.content);
    const tail = numbers(4, SIGNATURES.sizes, ...sizes);
    yield tail;
    const place = [numbers(2, name.length, 0, 0, 0, 0), numbers(4, 0, offset), name];
    listed.push(
      Buffer.concat([numbers(4, SIGNATURES.listed), numbers(2, VERSION), form, numbers(4, ...sizes), ...place]),
    );
    offset += head.length + sizes[1] + tail.length;
  }
  const list = Buffer.concat(listed);
  const counts = numbers(2, 0, 0, listed.length, listed.length);
  yield Buffer.concat([list, numbers(4, SIGNATURES.end), counts, numbers(4, list.length, offset), numbers(2, 0)]);
}
