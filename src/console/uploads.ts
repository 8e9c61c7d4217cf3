import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { makeFolder, namesIn, remove, writeStream } from '../files/disk.js';
import { UPLOADS } from '../record/folder-access.js';
import { Refusal } from './route.js';

export const UPLOAD_ID = /^[0-9a-f]{32}$/;
const KEPT_MILLISECONDS = 24 * 3600 * 1000;

/** Extracts that wait to be checked or valued. A caller knows one only by its random id, never by a path. */
export class Uploads {
  private readonly folder: string;

  constructor(
    out: string,
    readonly megabytes: number,
  ) {
    this.folder = join(out, UPLOADS);
  }

  async save(name: string, body: Readable): Promise<string> {
    this.clearOld();
    const id = randomBytes(16).toString('hex');
    const { megabytes } = this;
    async function* bounded(): AsyncGenerator<Buffer> {
      let size = 0;
      // The connection must outlive a refusal, to carry the answer.
      for await (const block of body.iterator({ destroyOnReturn: false })) {
        size += block.length;
        if (size > megabytes * 2 ** 20) throw new Refusal(413, `The file is larger than the limit of ${megabytes} MB.`);
        yield block;
      }
    }
    const plainName =
      name
        .replace(/^.*[/\\]/s, '')
        .replace(/[^\w. -]/g, '_')
        .replace(/^[. ]+/, '')
        .slice(-100)
        // Windows drops a closing dot, and takes a few names for devices.
        .replace(/[. ]+$/, '')
        .replace(/^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))/i, '_') || 'extract';
    for (const path of [this.folder, join(this.folder, id)]) makeFolder(path);
    try {
      await pipeline(bounded, writeStream(join(this.folder, id, plainName)));
      return id;
    } catch (error) {
      this.remove(id);
      body.resume();
      throw error;
    }
  }

  pathOf(id: string | undefined): string | undefined {
    if (id === undefined) return undefined;
    const [name] = UPLOAD_ID.test(id) ? namesIn(join(this.folder, id)) : [];
    if (!name) throw new Refusal(404, 'There is no such upload. One is kept for a day, or until its run ends.');
    return join(this.folder, id, name);
  }

  remove(id: string | undefined): void {
    if (id) remove(join(this.folder, id));
  }

  clearOld(): void {
    for (const id of namesIn(this.folder))
      if (statSync(join(this.folder, id)).mtimeMs < Date.now() - KEPT_MILLISECONDS) this.remove(id);
  }
}
