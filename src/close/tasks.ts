import type { Assumptions } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import { SURVEY_NEEDED } from '../portfolio/forms/form.js';
import { survey } from '../portfolio/forms/survey.js';
import type { Layout } from '../portfolio/layout.js';
import { ChunkValuer, type Repeat } from '../valuation/chunk-valuer.js';
import type { TallyData } from '../valuation/tally.js';
import { asBuffer, type Parcel } from './parcel.js';

/** All that a worker knows of a run. It reads no configuration or table of its own. */
export interface Plan {
  readonly runId: string;
  readonly valuationDate: CivilDate;
  readonly assumptions: Assumptions;
  readonly countOnly?: boolean;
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

/** Its one part is the chunk, and its result is Evidence. */
export interface SurveyTask {
  readonly kind: 'survey';
  readonly layout: Layout;
  readonly firstLine: number;
}

export type Task = ValueTask | SurveyTask;

/** The result of a value task that met a cell which it cannot read until the file has been surveyed. */
export const UNSURVEYED = 'unsurveyed';

/** The chunk function, the same under every executor. */
export class TaskRunner {
  private valuer?: { layout: string; valuer: ChunkValuer };

  constructor(private readonly plan: Plan) {}

  run({ meta: task, parts }: Parcel<Task>): Parcel {
    const valuer = this.valuerFor(task.layout);
    const bytes = asBuffer(parts[0]);
    if (task.kind === 'survey') {
      valuer.reader.row.load(bytes, task.firstLine);
      return { meta: survey(valuer.reader), parts: [] };
    }
    try {
      const result = valuer.value(bytes, task.firstLine, task.repeats);
      return {
        meta: { tally: result.tally, nextLine: result.nextLine } satisfies ValueResult,
        parts: [asBuffer(result.fingerprints), result.policies, result.rejects, result.excluded],
      };
    } catch (error) {
      if (error !== SURVEY_NEEDED) throw error;
      return { meta: UNSURVEYED, parts: [] };
    }
  }

  private valuerFor(layout: Layout): ChunkValuer {
    const key = JSON.stringify(layout);
    if (this.valuer?.layout !== key) {
      this.valuer = {
        layout: key,
        valuer: new ChunkValuer(this.plan.assumptions, layout, this.plan.valuationDate, this.plan.countOnly),
      };
    }
    return this.valuer.valuer;
  }
}
