import { join } from 'node:path';
import { asWords } from '../execution/task-message.js';
import { readJson, replaceFile } from '../files/disk.js';
import { type FileMark, HashedFile } from '../files/hashed-file.js';
import { sha256 } from '../files/hashes.js';
import { csvText } from '../files/text/csv-writer.js';
import type { Place } from '../files/text/text-file.js';
import type { Settlement } from '../portfolio/forms/settle.js';
import type { Portfolio } from '../portfolio/open-portfolio.js';
import { buildId } from '../release.js';
import type { TallyData } from '../valuation/tally.js';
import { EXCLUDED_COLUMNS, REJECT_COLUMNS } from '../valuation/unvalued-rows.js';
import { type Gathered, nothingGathered, type Receiver } from './gather.js';

interface Checkpoint {
  readonly build: string;
  readonly matching: boolean;
  readonly place: Place;
  readonly tally: TallyData;
  readonly settlement?: Settlement;
  readonly files: readonly FileMark[];
}

/**
 * The growing results of a run, one file for each part of a chunk's result, and a checkpoint of how far they go.
 * Nothing is flushed for a checkpoint: it holds their hashes, so what a power cut lost is noticed and done again.
 */
export class WorkFiles implements Receiver {
  readonly fingerprints: HashedFile;
  readonly policies: HashedFile;
  readonly rejects: HashedFile;
  readonly excluded: HashedFile;
  readonly closing: HashedFile;
  private readonly files: HashedFile[];
  private readonly checkpoint: string;

  constructor(
    folder: string,
    private readonly policyColumns: readonly string[],
    private readonly matching: boolean,
  ) {
    this.files = ['fingerprints', 'policies', 'rejects', 'excluded', 'closing'].map(
      (name) => new HashedFile(join(folder, `${name}.part`)),
    );
    [this.fingerprints, this.policies, this.rejects, this.excluded, this.closing] = this.files;
    this.checkpoint = join(folder, 'checkpoint');
  }

  take(parts: readonly Uint8Array[]): void {
    for (const [index, part] of parts.entries()) this.files[index].append(part);
  }

  restart(): void {
    for (const file of this.files) file.empty();
    const headers = [this.policyColumns, REJECT_COLUMNS, EXCLUDED_COLUMNS].map((columns) =>
      Buffer.from(`${columns.map(csvText)}\n`),
    );
    this.take([Buffer.alloc(0), ...headers]);
  }

  save({ place, tally, settlement }: Gathered): void {
    const files = this.files.map((file) => file.mark());
    const json = JSON.stringify({
      build: buildId(),
      matching: this.matching,
      place,
      tally: tally.toJSON(),
      settlement,
      files,
    } satisfies Checkpoint);
    replaceFile(this.checkpoint, JSON.stringify([sha256(json), json]), false);
  }

  /** From the checkpoint if it is sound and of this very build; otherwise from the start. */
  restore(portfolio: Portfolio): Gathered {
    const gathered = nothingGathered(portfolio);
    const [hash, json = ''] = readJson<string[]>(this.checkpoint) ?? [];
    const saved: Checkpoint | undefined = hash === sha256(json) ? JSON.parse(json) : undefined;
    if (
      saved?.build !== buildId() ||
      saved.matching !== this.matching ||
      !this.files.every((file, index) => file.continueFrom(saved.files[index]))
    ) {
      this.restart();
      return gathered;
    }
    gathered.tally.merge(saved.tally);
    for (const block of this.fingerprints.blocks()) gathered.seen.add(asWords(block));
    return { ...gathered, place: saved.place, settlement: saved.settlement };
  }

  close(): void {
    for (const file of this.files) file.close();
  }
}
