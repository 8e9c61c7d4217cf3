import { asBuffer, asWords, pack, unpack } from '../../execution/task-message.js';
import { type TotalsData, TotalsTable } from '../../money/totals-table.js';
import { type Notice, Notices } from '../notices.js';
import { MonthlySums, type SumsHead } from './monthly-sums.js';

export interface GroupSums {
  readonly group: string;
  /** Those of contracts from their issue, in the month `sums.first`. Otherwise they are the closing flows. */
  readonly isNew: boolean;
  readonly sums: MonthlySums;
}

interface Head {
  readonly sums: readonly (readonly [group: string, isNew: boolean, first: number, head: SumsHead])[];
  readonly totals: TotalsData<{ group: string }>;
  readonly faults: readonly Notice[];
  readonly doubts: readonly Notice[];
}

/** What the policies of a chunk, or of every chunk so far, give each group. */
export class GroupFlows {
  private readonly byKey = new Map<string, GroupSums>();
  /** `reserve` is the statutory one. */
  readonly totals = new TotalsTable<{ group: string }, 'policies' | 'reserve' | 'fund'>(
    ['group'],
    ['policies', 'reserve', 'fund'],
  );
  /** A fault stops IFRS 17, and a doubt is a warning. */
  readonly faults = new Notices();
  readonly doubts = new Notices();
  /** Entries for the policies whose class is not yet remembered. */
  readonly classes: Int32Array[] = [];

  sumsOf(group: string, isNew: boolean, first: number): MonthlySums {
    const key = `${group} ${isNew} ${first}`;
    let known = this.byKey.get(key);
    if (!known) {
      known = { group, isNew, sums: new MonthlySums(first) };
      this.byKey.set(key, known);
    }
    return known.sums;
  }

  /** In an order that no chunk decides. */
  sorted(): GroupSums[] {
    return [...this.byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, own]) => own);
  }

  toBytes(): Buffer {
    const all = [...this.byKey.values()];
    const meta: Head = {
      sums: all.map(({ group, isNew, sums }) => [group, isNew, sums.first, sums.head]),
      totals: this.totals.toJSON(),
      faults: this.faults.toJSON(),
      doubts: this.doubts.toJSON(),
    };
    const parts = [all.flatMap(({ sums }) => sums.body), this.classes].map((views) =>
      Buffer.concat(views.map(asBuffer)),
    );
    const pieces = pack({ meta, parts });
    // Never a slice of Node's shared pool, since a thread hands the whole buffer over.
    const bytes = Buffer.allocUnsafeSlow(pieces.reduce((length, piece) => length + piece.length, 0));
    let at = 0;
    for (const piece of pieces) {
      bytes.set(piece, at);
      at += piece.length;
    }
    return bytes;
  }

  merge(bytes: Uint8Array): void {
    const { meta, parts } = unpack<Head>(asBuffer(bytes));
    const words = asWords(parts[0]);
    const body = new Float64Array(words.buffer, words.byteOffset, words.length / 2);
    let at = 0;
    for (const [group, isNew, first, head] of meta.sums) at = this.sumsOf(group, isNew, first).merge(head, body, at);
    this.totals.merge(meta.totals);
    this.faults.merge(meta.faults);
    this.doubts.merge(meta.doubts);
    this.classes.push(asWords(parts[1]).slice());
  }
}
