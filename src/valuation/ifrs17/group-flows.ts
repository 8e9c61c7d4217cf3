import { asBuffer, asWords, pack, unpack } from '../../execution/task-message.js';
import { type TotalsData, TotalsTable } from '../../money/totals-table.js';
import { type Notice, Notices } from '../notices.js';
import { type Carried, MonthlySums } from './monthly-sums.js';

export interface GroupSums {
  readonly group: string;
  /** Those of contracts from their issue, in the month `sums.first`. Otherwise they are the closing flows. */
  readonly isNew: boolean;
  readonly sums: MonthlySums;
}

interface Head {
  readonly sums: readonly (readonly [group: string, isNew: boolean, first: number, carried: Carried])[];
  readonly totals: TotalsData<{ group: string }>;
  readonly faults: readonly Notice[];
  readonly doubts: readonly Notice[];
}

/** What the policies of a chunk, or of every chunk so far, give each group. */
export class GroupFlows {
  private readonly byKey: Map<string, GroupSums>;
  /** `reserve` is the statutory one. */
  readonly totals = new TotalsTable<{ group: string }, 'policies' | 'reserve' | 'fund' | 'overdue'>(
    ['group'],
    ['policies', 'reserve', 'fund', 'overdue'],
  );
  /** A fault stops IFRS 17, and a doubt is a warning. */
  readonly faults = new Notices();
  readonly doubts = new Notices();
  /** Entries for the policies whose class is not yet remembered. */
  readonly classes: Int32Array[] = [];

  /** It takes over the memory of `earlier`. */
  constructor(earlier?: GroupFlows) {
    this.byKey = earlier?.byKey ?? new Map();
    for (const { sums } of this.byKey.values()) sums.clear();
  }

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
    const all = [...this.byKey.values()].filter(({ sums }) => !sums.isEmpty);
    const meta: Head = {
      sums: all.map(({ group, isNew, sums }) => [group, isNew, sums.first, sums.carried]),
      totals: this.totals.toJSON(),
      faults: this.faults.toJSON(),
      doubts: this.doubts.toJSON(),
    };
    const pieces = pack({ meta, parts: [...all.flatMap(({ sums }) => sums.parts), ...this.classes].map(asBuffer) });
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
    const words = parts.map(asWords);
    for (const [group, isNew, first, carried] of meta.sums) {
      const floats = words
        .splice(0, carried.length)
        .map((own) => new Float64Array(own.buffer, own.byteOffset, own.length / 2));
      this.sumsOf(group, isNew, first).merge(carried, floats);
    }
    this.totals.merge(meta.totals);
    this.faults.merge(meta.faults);
    this.doubts.merge(meta.doubts);
    for (const entries of words) this.classes.push(entries.slice());
  }
}
