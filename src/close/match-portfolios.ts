import { join } from 'node:path';
import type { Assumptions } from '../basis/assumptions.js';
import { monthEndBefore } from '../calendar/period.js';
import { InputError, messageOf, RunFailure } from '../errors.js';
import { freeBuffers } from '../execution/free-buffers.js';
import { inOrder } from '../execution/in-order.js';
import { asBuffer, type TaskMessage } from '../execution/task-message.js';
import { makeFolder } from '../files/disk.js';
import { ScratchFile } from '../files/scratch-file.js';
import type { Portfolio } from '../portfolio/open-portfolio.js';
import { archivedConfiguration } from '../record/archive.js';
import { findFinishedRun, manifestOf, type RunPlace, requestOf } from '../record/runs.js';
import { openStoredRun, type StoredRun, UnvaluedRowNumbers } from '../record/stored-run.js';
import { stepsByProduct } from '../valuation/movement/basis-steps.js';
import type { OpeningPlan } from '../valuation/movement/opening-rows.js';
import { headerWords } from '../valuation/movement/records.js';
import type { Tally, TallyData } from '../valuation/tally.js';
import type { Attempt } from './attempt.js';
import { inFlight } from './value-chunks.js';
import type { Task } from './workers/tasks.js';

/** Each part is read from every block, so parts are kept few: about 20,000 policies each, or more in a vast book. */
const PART_BYTES = 1 << 20;
const MOST_PARTS = 1024;

/** Begins the warning that says why a previous run was not used. */
export const NO_MOVEMENT = 'There is no movement analysis';

export interface Opening {
  readonly run: StoredRun;
  readonly plan: OpeningPlan;
}

/** A run's assumptions, with its tables and curves read under other rules; undefined if those refuse them. */
async function underRules(place: RunPlace, rules: number): Promise<Assumptions | undefined> {
  try {
    return { ...(await archivedConfiguration(place, requestOf(place), rules)).assumptions, sensitivities: [] };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A previous run that cannot be opened costs the movement, not the close, unless the user named it. */
export async function openPrevious(attempt: Attempt, portfolio: Portfolio): Promise<Opening | string | undefined> {
  const { request, out, work } = attempt;
  if (!request.previous_run) return undefined;
  const numbered = (whose: string): string =>
    `${NO_MOVEMENT}, because the rows of ${whose} are numbered in place of ids, and cannot be matched.`;
  if (portfolio.layout.numbered) return numbered('this portfolio');
  try {
    const place = findFinishedRun(out, request.previous_run);
    if (manifestOf(place).reading.numbered_rows) return numbered(`run ${place.run_id}`);
    makeFolder(join(work, 'opening'));
    const run = await openStoredRun(place, join(work, 'opening'));
    const { assumptions } = run.configuration;
    const { settings, assumptions: today } = attempt.configuration;
    const reread = assumptions.rules === today.rules ? undefined : await underRules(place, today.rules);
    const plan = {
      valuationDate: run.valuationDate,
      assumptions: { ...assumptions, sensitivities: [] },
      reread,
      steps: stepsByProduct(assumptions, reread ?? assumptions, today),
      newSince: monthEndBefore(run.valuationDate, settings.new_business_months),
      layout: run.layout,
      parts: Math.min(MOST_PARTS, Math.ceil(Math.max(portfolio.end, run.portfolio.end) / PART_BYTES)),
    };
    return { run, plan };
  } catch (error) {
    if (request.previous_named || !(error instanceof InputError || error instanceof RunFailure)) throw error;
    return `${NO_MOVEMENT}, because run ${request.previous_run} cannot be opened. ${messageOf(error)}`;
  }
}

/** Finds each part's records in a file of blocks. */
class Blocks {
  private readonly blocks: { start: number; offsets: Int32Array }[] = [];

  constructor(
    private readonly file: ScratchFile,
    parts: number,
  ) {
    for (let at = 0; at < file.length; ) {
      const offsets = new Int32Array(headerWords(parts));
      file.read(at, asBuffer(offsets));
      this.blocks.push({ start: at + offsets.byteLength, offsets });
      at += offsets.byteLength + 4 * offsets[parts];
    }
  }

  part(part: number): Buffer {
    const sizes = this.blocks.map(({ offsets }) => 4 * (offsets[part + 1] - offsets[part]));
    const bytes = Buffer.allocUnsafeSlow(sizes.reduce((sum, size) => sum + size, 0));
    let at = 0;
    for (const [index, { start, offsets }] of this.blocks.entries()) {
      this.file.read(start + 4 * offsets[part], bytes.subarray(at, at + sizes[index]));
      at += sizes[index];
    }
    return bytes;
  }
}

async function* openingTasks({ place, portfolio }: StoredRun, chunkBytes: number): AsyncGenerator<TaskMessage<Task>> {
  const unvalued = new UnvaluedRowNumbers(place);
  try {
    for (const { bytes, start, next } of portfolio.chunks(chunkBytes)) {
      yield {
        meta: { kind: 'opening', firstLine: start.line },
        parts: [bytes, asBuffer(await unvalued.before(next.line))],
      };
    }
  } finally {
    await unvalued.close();
  }
}

/** Has the workers turn the opening portfolio into records, then match the two portfolios part by part. */
export async function matchPortfolios(
  attempt: Attempt,
  { run: stored, plan }: Opening,
  closingFile: ScratchFile,
  tally: Tally,
): Promise<void> {
  const { executor, configuration } = attempt;
  const { parts } = plan;
  const openingFile = new ScratchFile(join(attempt.work, 'opening.part')).empty();
  let steps = 0;
  const step = (): void =>
    attempt.progress('movement', stored.manifest.counts.read, Math.min(1, ++steps / (2 * parts)));
  async function run<Result>(task: TaskMessage<Task>): Promise<TaskMessage<Result>> {
    const result = await executor.run<Result>(task);
    freeBuffers(task.parts);
    return result;
  }
  try {
    const tasks = openingTasks(stored, 1024 * configuration.settings.execution.chunk_kb);
    for await (const result of inOrder(tasks, inFlight(executor), run<TallyData>)) {
      tally.merge(result.meta);
      openingFile.append(result.parts[0]);
      freeBuffers(result.parts);
      step();
    }
    const sides = [openingFile, closingFile].map((file) => new Blocks(file, parts));
    const match = (part: number): Promise<TaskMessage<TallyData>> =>
      run({ meta: { kind: 'match' }, parts: sides.map((side) => side.part(part)) });
    for await (const { meta } of inOrder(new Array(parts).keys(), inFlight(executor), match)) {
      tally.merge(meta);
      step();
    }
  } finally {
    openingFile.close();
  }
}
