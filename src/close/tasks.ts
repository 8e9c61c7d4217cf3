import type { Assumptions } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import type { Layout } from '../portfolio/layout.js';
import { ChunkValuer, type Repeat } from '../valuation/chunk-valuer.js';
import type { TallyData } from '../valuation/tally.js';
import { asBuffer, type Parcel } from './parcel.js';

/** All that a worker knows of a run. It reads no configuration or table of its own. */
export interface Plan {
  readonly runId: string;
  readonly valuationDate: CivilDate;
  readonly assumptions: Assumptions;
}

/** Its one part is the chunk. */
export interface ValueTask {
  readonly kind: 'value';
  readonly layout: Layout;
  readonly firstLine: number;
  readonly repeats: readonly Repeat[];
}

/** Its parts are the fingerprints, then rows of policies.csv, rejects.csv and excluded.csv. */
export interface ValueResult {
  readonly tally: TallyData;
  readonly nextLine: number;
}

export type Task = ValueTask;

/** The chunk function, the same under every executor. */
export class TaskRunner {
  private valuer?: { layout: string; valuer: ChunkValuer };

  constructor(private readonly plan: Plan) {}

  run({ meta: task, parts }: Parcel<Task>): Parcel<ValueResult> {
    const result = this.valuerFor(task.layout).value(asBuffer(parts[0]), task.firstLine, task.repeats);
    return {
      meta: { tally: result.tally, nextLine: result.nextLine },
      parts: [asBuffer(result.fingerprints), result.policies, result.rejects, result.excluded],
    };
  }

  private valuerFor(layout: Layout): ChunkValuer {
    const key = JSON.stringify(layout);
    if (this.valuer?.layout !== key) {
      this.valuer = { layout: key, valuer: new ChunkValuer(this.plan.assumptions, layout, this.plan.valuationDate) };
    }
    return this.valuer.valuer;
  }
}
