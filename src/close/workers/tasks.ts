import type { TaskHandler } from '../../execution/executor.js';
import { asBuffer, asWords, type TaskMessage } from '../../execution/task-message.js';
import { SURVEY_NEEDED } from '../../files/forms/form.js';
import { type Evidence, survey } from '../../portfolio/forms/survey.js';
import type { Layout } from '../../portfolio/layout.js';
import { PolicyReader } from '../../portfolio/policy-reader.js';
import type { Repeat } from '../../portfolio/seen-ids.js';
import { ChunkValuer, type Plan } from '../../valuation/chunk-valuer.js';
import type { GroupRows } from '../../valuation/ifrs17/group-rows.js';
import { Matcher } from '../../valuation/movement/matcher.js';
import { type OpeningPlan, OpeningRows } from '../../valuation/movement/opening-rows.js';
import { Tally, type TallyData } from '../../valuation/tally.js';
import { Valuers } from '../../valuation/valuers/valuers.js';

/** Its one part is the chunk. */
export interface ValueTask {
  readonly kind: 'value';
  readonly layout: Layout;
  readonly firstLine: number;
  readonly repeats: readonly Repeat[];
  /** If the forms of `layout` are only those of the first rows: the layout without them, to survey the chunk with. */
  readonly unsettled?: Layout;
}

/** Its parts are those of a ChunkValuation. */
export interface ValueResult {
  readonly tally: TallyData;
  readonly nextLine: number;
  readonly evidence?: Evidence;
}

/** Its one part is the chunk, and its result is Evidence. */
export interface SurveyTask {
  readonly kind: 'survey';
  readonly layout: Layout;
  readonly firstLine: number;
}

/** Its parts are a chunk of the opening portfolio and its unvalued rows; its result is TallyData, and a block of records. */
export interface OpeningTask {
  readonly kind: 'opening';
  readonly firstLine: number;
}

/** Its parts are the opening and closing records of one part of the book; its result is TallyData. */
export interface MatchTask {
  readonly kind: 'match';
}

export type Task = ValueTask | SurveyTask | OpeningTask | MatchTask;

/** The result of a value task that met a cell which it cannot read until the file has been surveyed. */
export const UNSURVEYED = 'unsurveyed';

/** The chunk function, the same under every executor. */
export class TaskRunner implements TaskHandler {
  private readonly valuers: Valuers;
  private valuer?: { layout: string; valuer: ChunkValuer };
  private surveyor?: { layout: string; reader: PolicyReader };
  private openingRows?: OpeningRows;
  private matcher?: Matcher;
  private groups?: GroupRows;

  constructor(private readonly plan: Plan) {
    this.valuers = new Valuers(plan.assumptions.tables, plan.valuationDate, plan.opening?.valuationDate);
  }

  async run({ meta: task, parts }: TaskMessage<Task>): Promise<TaskMessage> {
    if (this.plan.ifrs17 && !this.groups) {
      const { GroupRows } = await import('../../valuation/ifrs17/group-rows.js');
      this.groups ??= new GroupRows(this.plan, this.valuers);
    }
    const { assumptions, valuationDate } = this.plan;
    const opening = this.plan.opening as OpeningPlan;
    const bytes = asBuffer(parts[0]);
    if (task.kind === 'match') {
      const tally = new Tally();
      this.matcher ??= new Matcher(opening, assumptions, this.valuers, valuationDate);
      this.matcher.match(asWords(parts[0]), asWords(parts[1]), tally.tables);
      return { meta: tally.toJSON(), parts: [] };
    }
    if (task.kind === 'opening') {
      this.openingRows ??= new OpeningRows(opening, assumptions, this.valuers, valuationDate);
      const tally = new Tally();
      const block = this.openingRows.read(bytes, task.firstLine, asWords(parts[1]), tally.tables);
      return { meta: tally.toJSON(), parts: [asBuffer(block)] };
    }
    if (task.kind === 'survey') return { meta: this.survey(task.layout, bytes, task.firstLine), parts: [] };
    const valuer = this.valuerFor(task.layout);
    const evidence = task.unsettled && this.survey(task.unsettled, bytes, task.firstLine);
    try {
      const { parts: results, ...meta } = valuer.value(bytes, task.firstLine, task.repeats);
      return { meta: { ...meta, evidence } satisfies ValueResult, parts: results.map(asBuffer) };
    } catch (error) {
      if (error !== SURVEY_NEEDED) throw error;
      return { meta: UNSURVEYED, parts: [] };
    }
  }

  private survey(layout: Layout, bytes: Buffer, firstLine: number): Evidence {
    const key = JSON.stringify(layout);
    if (this.surveyor?.layout !== key) {
      const reader = new PolicyReader(this.plan.assumptions, layout, this.plan.valuationDate);
      this.surveyor = { layout: key, reader };
    }
    this.surveyor.reader.row.load(bytes, firstLine);
    return survey(this.surveyor.reader);
  }

  private valuerFor(layout: Layout): ChunkValuer {
    const key = JSON.stringify(layout);
    if (this.valuer?.layout !== key)
      this.valuer = { layout: key, valuer: new ChunkValuer(this.plan, layout, this.valuers, this.groups) };
    return this.valuer.valuer;
  }
}
