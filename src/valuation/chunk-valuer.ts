import type { Assumptions } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import { FINGERPRINT_WORDS, fingerprint } from '../portfolio/fingerprint.js';
import { Watcher } from '../portfolio/ignored/watcher.js';
import type { Layout } from '../portfolio/layout.js';
import { Exclusion, Rejection } from '../portfolio/outcomes.js';
import { PolicyReader } from '../portfolio/policy-reader.js';
import { RiderCheck } from '../portfolio/rider-check.js';
import type { Repeat } from '../portfolio/seen-ids.js';
import type { GroupRows } from './ifrs17/group-rows.js';
import type { Ifrs17Plan } from './ifrs17/plan.js';
import { ClosingRows } from './movement/closing-rows.js';
import type { OpeningPlan } from './movement/opening-rows.js';
import { Tally, type TallyData } from './tally.js';
import { UnvaluedRows } from './unvalued-rows.js';
import { ValuedRows } from './valued-rows.js';
import type { Valuers } from './valuers/valuers.js';

/** All that a worker knows of a run. It reads no configuration or table of its own. */
export interface Plan {
  readonly runId: string;
  readonly valuationDate: CivilDate;
  readonly assumptions: Assumptions;
  /** Judge and count the rows, but work out no reserve. */
  readonly countOnly?: boolean;
  readonly opening?: OpeningPlan;
  readonly ifrs17?: Ifrs17Plan;
}

export interface ChunkValuation {
  readonly tally: TallyData;
  /** The line after the chunk's last, which the coordinator checks against its own count. */
  readonly nextLine: number;
  /** Fingerprints; rows of policies.csv, rejects.csv and excluded.csv; any records for the movement; any GroupFlows. */
  readonly parts: readonly ArrayBufferView[];
}

/** Parses, validates, values and formats chunks. The same bytes always give the same result, so a retry is harmless. */
export class ChunkValuer {
  readonly reader: PolicyReader;
  private readonly watcher: Watcher | undefined;

  constructor(
    private readonly plan: Plan,
    layout: Layout,
    private readonly valuers: Valuers,
    private readonly groups?: GroupRows,
  ) {
    this.reader = new PolicyReader(plan.assumptions, layout, plan.valuationDate);
    this.watcher = layout.watches.length > 0 ? new Watcher(layout.watches, this.reader) : undefined;
  }

  value(bytes: Buffer, firstLine: number, repeats: readonly Repeat[] = []): ChunkValuation {
    const { reader, valuers, watcher } = this;
    const { assumptions, valuationDate, countOnly, opening } = this.plan;
    const { row, fields } = reader;
    row.load(bytes, firstLine);
    const tally = new Tally();
    const valued = new ValuedRows(reader, assumptions, valuers, tally, valuationDate);
    const unvalued = new UnvaluedRows(reader, tally);
    const closing = opening && new ClosingRows(reader, valuers, tally, opening, valuationDate);
    const groups = this.groups?.start(reader);
    const riders = fields.coverage.absent ? undefined : new RiderCheck(reader);
    const firstRows = new Map(repeats);
    let fingerprints = new Int32Array(FINGERPRINT_WORDS * (64 + (bytes.length >> 5)));
    let words = 0;
    const noteIgnored = (sentence: string): void =>
      tally.notices.note('ignored_column', sentence, row.line, fields.policy_id);

    while (reader.next()) {
      if (!unvalued.countRead()) continue;
      const at = words;
      if (!reader.damage && fields.policy_id.end > fields.policy_id.start) {
        if (words === fingerprints.length) fingerprints = doubled(fingerprints);
        fingerprint(fields.policy_id, fields.coverage, fingerprints, words);
        fingerprints[words + 3] = row.line;
        words += FINGERPRINT_WORDS;
      }
      const firstRow = repeats.length > 0 ? firstRows.get(row.line) : undefined;
      const matching = words > at && !firstRow ? closing : undefined;
      const outcome = reader.judge();
      if (!firstRow) riders?.look(outcome);
      if (outcome instanceof Exclusion) {
        unvalued.exclude(outcome);
        matching?.unvalued(fingerprints, at, outcome);
        if (words > at && !firstRow) groups?.addLeaver(outcome.date, fingerprints, at);
        if (firstRow) tally.notices.note('excluded_repeat', '', row.line, fields.policy_id);
      } else {
        const valuer = firstRow ? repeatOf(firstRow) : outcome instanceof Rejection ? outcome : valuers.borrow(outcome);
        if (valuer instanceof Rejection || outcome instanceof Rejection) {
          unvalued.reject(valuer as Rejection);
          matching?.unvalued(fingerprints, at);
        } else {
          watcher?.look(outcome, noteIgnored);
          if (countOnly) valued.count(outcome, valuer);
          else {
            const unfloored = valued.add(outcome, valuer);
            valued.endRow(groups?.add(outcome, valuer, valued.reserve, fingerprints, at));
            matching?.valued(fingerprints, at, outcome, valuer, unfloored);
          }
        }
      }
      if (row.suspicions.size === 0) continue;
      for (const [suspicion, column] of row.suspicions)
        tally.notices.note(suspicion, column, row.line, fields.policy_id);
    }
    const parts = [
      fingerprints.subarray(0, words),
      valued.csv.written(),
      unvalued.rejects.written(),
      unvalued.excluded.written(),
      ...(opening && closing ? [closing.records.toBlock(opening.parts)] : []),
      ...(groups ? [groups.finish()] : []),
    ];
    return { tally: tally.toJSON(), nextLine: row.nextLine, parts };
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
