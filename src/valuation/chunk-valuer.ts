import type { Assumptions } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import { FINGERPRINT_WORDS, fingerprint } from '../portfolio/fingerprint.js';
import type { Layout } from '../portfolio/layout.js';
import { Exclusion, Rejection } from '../portfolio/outcomes.js';
import { PolicyReader } from '../portfolio/policy-reader.js';
import { Contracts } from './contracts.js';
import { Tally, type TallyData } from './tally.js';
import { UnvaluedRows } from './unvalued-rows.js';
import { ValuedRows } from './valued-rows.js';

/** A row whose id an earlier row already had, and that earlier row. */
export type Repeat = readonly [row: number, firstRow: number];

export interface ChunkValuation {
  readonly tally: TallyData;
  /** The line after the chunk's last, which the coordinator checks against its own count. */
  readonly nextLine: number;
  readonly policies: Buffer;
  readonly rejects: Buffer;
  readonly excluded: Buffer;
  readonly fingerprints: Int32Array;
}

/** Parses, validates, values and formats chunks. The same bytes always give the same result, so a retry is harmless. */
export class ChunkValuer {
  readonly reader: PolicyReader;
  private readonly contracts: Contracts;

  constructor(
    assumptions: Assumptions,
    layout: Layout,
    private readonly valuationDate: CivilDate,
    /** Judge and count the rows, but work out no reserve. */
    private readonly countOnly = false,
  ) {
    this.reader = new PolicyReader(assumptions, layout, valuationDate);
    this.contracts = new Contracts(assumptions.tables);
  }

  value(bytes: Buffer, firstLine: number, repeats: readonly Repeat[] = []): ChunkValuation {
    const { reader } = this;
    const { row, fields } = reader;
    row.load(bytes, firstLine);
    const tally = new Tally();
    const valued = new ValuedRows(reader, tally, this.valuationDate, this.countOnly);
    const unvalued = new UnvaluedRows(reader, tally);
    const firstRows = new Map(repeats);
    let fingerprints = new Int32Array(FINGERPRINT_WORDS * (64 + (bytes.length >> 5)));
    let words = 0;

    while (reader.next()) {
      unvalued.countRead();
      if (!reader.damage && fields.policy_id.end > fields.policy_id.start) {
        if (words === fingerprints.length) fingerprints = doubled(fingerprints);
        fingerprint(fields.policy_id, fields.coverage, fingerprints, words);
        fingerprints[words + 3] = row.line;
        words += FINGERPRINT_WORDS;
      }
      const firstRow = repeats.length > 0 ? firstRows.get(row.line) : undefined;
      const outcome = reader.judge();
      if (outcome instanceof Exclusion) {
        unvalued.exclude(outcome);
        if (firstRow) tally.notices.note('excluded_repeat', '', row.line, fields.policy_id);
      } else if (firstRow) unvalued.reject(repeatOf(firstRow));
      else if (outcome instanceof Rejection) unvalued.reject(outcome);
      else {
        const contract = this.contracts.of(outcome);
        if (contract instanceof Rejection) unvalued.reject(contract);
        else valued.add(outcome, contract);
      }
      if (row.suspicions.size === 0) continue;
      for (const [suspicion, column] of row.suspicions)
        tally.notices.note(suspicion, column, row.line, fields.policy_id);
    }
    return {
      tally: tally.toJSON(),
      nextLine: row.nextLine,
      policies: valued.csv.written(),
      rejects: unvalued.rejects.written(),
      excluded: unvalued.excluded.written(),
      fingerprints: fingerprints.subarray(0, words),
    };
  }
}

function repeatOf(firstRow: number): Rejection {
  const reason = `Row ${firstRow} already has this id. Remove one of them, or give a rider its own coverage.`;
  return new Rejection('duplicate_id', 'policy_id', reason);
}

function doubled(words: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(words.length * 2);
  larger.set(words);
  return larger;
}
