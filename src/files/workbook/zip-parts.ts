import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { InputError, messageOf } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { utf16Order } from '../text/encoding.js';
import { crc32 } from './crc32.js';
import { type XmlHandlers, XmlReader } from './xml-reader.js';

export function damaged(cause: unknown): InputError {
  if (cause instanceof InputError) return cause;
  return new InputError(`The workbook is damaged or incomplete (${messageOf(cause)}). Save or copy it again.`);
}

const mostBytes = (packedBytes: number): number => Math.max(LIMITS.unpackFreeBytes, LIMITS.unpackRatio * packedBytes);

function entriesOf(zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  return new Promise((listed, failed) => {
    if (zip.entryCount > LIMITS.workbookParts) throw new Error(`it has over ${LIMITS.workbookParts} parts`);
    const entries: yauzl.Entry[] = [];
    zip.on('entry', (entry: yauzl.Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.on('end', () => listed(entries)).on('error', failed);
    zip.readEntry();
  });
}

/** The XML parts of a workbook. yauzl holds each to the size that it declares, so the limits are checked up front. */
export class ZipParts {
  private readonly entries = new Map<string, yauzl.Entry>();
  /** The entries whose CRC is yet to be checked. Reading one to its end checks it. */
  private readonly unchecked = new Set<yauzl.Entry>();

  private constructor(private readonly zip: yauzl.ZipFile) {}

  static async open(path: string, checked = true): Promise<ZipParts> {
    const options = { autoClose: false, lazyEntries: true };
    const parts = new ZipParts(await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(path, options));
    try {
      for (const entry of await entriesOf(parts.zip)) {
        const twin = parts.entries.get(entry.fileName.toLowerCase());
        if (checked && twin && twin.crc32 !== entry.crc32) throw new Error(`it has two different ${entry.fileName}`);
        parts.entries.set(entry.fileName.toLowerCase(), entry);
        if (checked) parts.unchecked.add(entry);
      }
      return parts;
    } catch (error) {
      parts.close();
      throw error;
    }
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  /** Yields after each block, so that the caller can take what its handlers have gathered. */
  async *stream(name: string, limit: number, handlers: XmlHandlers): AsyncGenerator<void> {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) throw damaged(`it has no ${name}`);
    const allowed = Math.min(limit, mostBytes(entry.compressedSize));
    if (entry.uncompressedSize > allowed) {
      throw new InputError(
        `The workbook's ${name} unpacks to ${entry.uncompressedSize} bytes, past the limit of ${allowed}. Save it as CSV.`,
      );
    }
    try {
      const reader = new XmlReader(handlers);
      let decoder: InstanceType<typeof TextDecoder> | undefined;
      for await (const block of this.blocksOf(entry)) {
        decoder ??= new TextDecoder(utf16Order(block) ?? 'utf-8', { fatal: true });
        reader.write(decoder.decode(block, { stream: true }));
        yield;
      }
      reader.end();
    } catch (error) {
      throw damaged(error);
    }
  }

  async read(name: string, handlers: XmlHandlers): Promise<void> {
    for await (const _ of this.stream(name, LIMITS.workbookTextBytes, handlers));
  }

  /** Checks every entry that has not been read to its end, but for any too vast to unpack for nothing. */
  async checkRest(): Promise<void> {
    let bytesLeft = mostBytes(this.zip.fileSize);
    try {
      for (const entry of this.unchecked) {
        if (entry.uncompressedSize > bytesLeft) continue;
        bytesLeft -= entry.uncompressedSize;
        for await (const _ of this.blocksOf(entry));
      }
    } catch (error) {
      throw damaged(error);
    }
  }

  close(): void {
    this.zip.close();
  }

  private async *blocksOf(entry: yauzl.Entry): AsyncGenerator<Buffer> {
    const blocks = await new Promise<AsyncIterable<Buffer>>((opened, failed) =>
      this.zip.openReadStream(entry, (error, stream) => (error ? failed(error) : opened(stream))),
    );
    let crc = 0;
    for await (const block of blocks) {
      crc = crc32(block, crc);
      yield block;
    }
    if (this.unchecked.has(entry) && crc !== entry.crc32) throw new Error(`${entry.fileName} fails its CRC check`);
    this.unchecked.delete(entry);
  }
}
