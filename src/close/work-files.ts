import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { asWords } from '../execution/task-message.js';
import { readJson, replaceFile, unlessMissing } from '../files/disk.js';
import { type FileMark, HashedFile } from '../files/hashed-file.js';
import { sha256 } from '../files/hashes.js';
import { csvText } from '../files/text/csv-writer.js';
import type { Place } from '../files/text/text-file.js';
import type { Settlement } from '../portfolio/forms/settle.js';
import type { Evidence } from '../portfolio/forms/survey.js';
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
  readonly evidence?: Evidence;
  readonly files: readonly FileMark[];
  /** The hash of the file of sums. */
  readonly sums?: string;
}

/** Totals too large for a tally, which come as the last part of each chunk's result. */
export interface ChunkSums {
  merge(bytes: Uint8Array): void;
  toBytes(): Buffer;
  clear(): void;
}

/** Saving those takes at most about this share of the time. */
const SAVING_SHARE = 0.03;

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
  private nextSave = 0;

  constructor(
    folder: string,
    private readonly policyColumns: readonly string[],
    private readonly matching: boolean,
    private readonly sums?: ChunkSums,
  ) {
    this.files = ['fingerprints', 'policies', 'rejects', 'excluded', 'closing'].map(
      (name) => new HashedFile(join(folder, `${name}.part`)),
    );
    [this.fingerprints, this.policies, this.rejects, this.excluded, this.closing] = this.files;
    this.checkpoint = join(folder, 'checkpoint');
  }

  take(parts: readonly Uint8Array[]): void {
    this.sums?.merge(parts.at(-1) as Uint8Array);
    this.append(this.sums ? parts.slice(0, -1) : parts);
  }

  private append(parts: readonly Uint8Array[]): void {
    for (const [index, part] of parts.entries()) this.files[index].append(part);
  }

  restart(): void {
    for (const file of this.files) file.empty();
    const headers = [this.policyColumns, REJECT_COLUMNS, EXCLUDED_COLUMNS].map((columns) =>
      Buffer.from(`${columns.map(csvText)}\n`),
    );
    this.append([Buffer.alloc(0), ...headers]);
    this.sums?.clear();
  }

  save({ place, tally, settlement, evidence }: Gathered): void {
    const started = performance.now();
    if (started < this.nextSave) return;
    const files = this.files.map((file) => file.mark());
    const sums = this.sums?.toBytes();
    if (sums) replaceFile(`${this.checkpoint}-sums`, sums, false);
    const json = JSON.stringify({
      build: buildId(),
      matching: this.matching,
      place,
      tally: tally.toJSON(),
      settlement,
      evidence,
      files,
      sums: sums && sha256(sums),
    } satisfies Checkpoint);
    replaceFile(this.checkpoint, JSON.stringify([sha256(json), json]), false);
    if (sums) this.nextSave = started + (performance.now() - started) / SAVING_SHARE;
  }

  /** From the checkpoint if it is sound and of this very build; otherwise from the start. */
  restore(portfolio: Portfolio): Gathered {
    const gathered = nothingGathered(portfolio);
    const [hash, json = ''] = readJson<string[]>(this.checkpoint) ?? [];
    const saved: Checkpoint | undefined = hash === sha256(json) ? JSON.parse(json) : undefined;
    const sums = this.sums && (unlessMissing(() => readFileSync(`${this.checkpoint}-sums`)) ?? Buffer.alloc(0));
    if (
      saved?.build !== buildId() ||
      saved.matching !== this.matching ||
      saved.sums !== (sums && sha256(sums)) ||
      !this.files.every((file, index) => file.continueFrom(saved.files[index]))
    ) {
      this.restart();
      return gathered;
    }
    gathered.tally.merge(saved.tally);
    if (sums) this.sums?.merge(sums);
    for (const block of this.fingerprints.blocks()) gathered.seen.add(asWords(block));
    return { ...gathered, place: saved.place, settlement: saved.settlement, evidence: saved.evidence };
  }

  close(): void {
    for (const file of this.files) file.close();
  }
}
