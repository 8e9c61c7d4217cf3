import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { InputError, messageOf } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { type XmlHandlers, XmlReader } from './xml-reader.js';

export function damaged(cause: unknown): InputError {
  if (cause instanceof InputError) return cause;
  return new InputError(`The workbook is damaged or incomplete (${messageOf(cause)}). Save or copy it again.`);
}

/** The XML parts of a workbook. yauzl holds each to the size that it declares, so the limits are checked up front. */
export class ZipParts {
  private constructor(
    private readonly zip: yauzl.ZipFile,
    private readonly entries: Map<string, yauzl.Entry>,
  ) {}

  static async open(path: string): Promise<ZipParts> {
    const zip = await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(path, { autoClose: false });
    const entries = new Map<string, yauzl.Entry>();
    try {
      if (zip.entryCount > LIMITS.workbookParts) throw new Error(`it has over ${LIMITS.workbookParts} parts`);
      await new Promise((listed, failed) => {
        zip.on('entry', (entry: yauzl.Entry) => entries.set(entry.fileName.toLowerCase(), entry));
        zip.on('end', listed).on('error', failed);
      });
    } catch (error) {
      zip.close();
      throw error;
    }
    return new ZipParts(zip, entries);
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  /** Yields after each block, so that the caller can take what its handlers have gathered. */
  async *stream(name: string, limit: number, handlers: XmlHandlers): AsyncGenerator<void> {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) throw damaged(`it has no ${name}`);
    const allowed = Math.min(limit, Math.max(LIMITS.unpackFreeBytes, LIMITS.unpackRatio * entry.compressedSize));
    if (entry.uncompressedSize > allowed) {
      throw new InputError(
        `The workbook's ${name} unpacks to ${entry.uncompressedSize} bytes, past the limit of ${allowed}. Save it as CSV.`,
      );
    }
    try {
      const blocks = await new Promise<NodeJS.ReadableStream>((opened, failed) =>
        this.zip.openReadStream(entry, (error, stream) => (error ? failed(error) : opened(stream))),
      );
      const reader = new XmlReader(handlers);
      const decoder = new TextDecoder('utf-8', { fatal: true });
      for await (const block of blocks) {
        reader.write(decoder.decode(block as Buffer, { stream: true }));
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

  close(): void {
    this.zip.close();
  }
}
