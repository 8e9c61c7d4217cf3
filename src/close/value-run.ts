import { makeFolder } from '../files/disk.js';
import type { HashedFile } from '../files/hashed-file.js';
import { settledLayout } from '../portfolio/forms/settle.js';
import { type Layout, supplies } from '../portfolio/layout.js';
import type { Book } from '../portfolio/loaded-chunks.js';
import { openPortfolio, type Portfolio } from '../portfolio/open-portfolio.js';
import { serverWarnings } from '../portfolio/server-warnings.js';
import type { Manifest } from '../record/manifest.js';
import type { Plan } from '../valuation/chunk-valuer.js';
import { policyColumns } from '../valuation/policy-columns.js';
import { movementOf } from '../valuation/summary/movement.js';
import type { Summary } from '../valuation/summary/summary.js';
import { countsOf } from '../valuation/summary/totals.js';
import { archiveSource } from './archive-source.js';
import type { Attempt } from './attempt.js';
import { convertRun } from './exchange/convert-run.js';
import { requireRates } from './exchange/run-rates.js';
import { conclude } from './findings.js';
import { type Gathered, gather } from './gather.js';
import { manifestHead } from './manifest-head.js';
import { matchPortfolios, type Opening, openPrevious } from './match-portfolios.js';
import type { ParallelRun } from './parallel/parallel-run.js';
import { publish } from './publish.js';
import { restatementWarning, restateOpening } from './restate-opening.js';
import { reviewRun } from './review/review-run.js';
import { sinceOpening } from './since-opening.js';
import { summaryWarnings } from './summary-warnings.js';
import { completeTechnical, prepareTechnical } from './technical/technical-run.js';
import { WorkFiles } from './work-files.js';

/** The run-off takes longer than the valuation, so a larger book has it only on request. */
const SMALL_BOOK_BYTES = 4 << 20;

/** A chunk returns every group's vectors whatever its size, so with IFRS 17 it is this many times as large. */
const IFRS17_CHUNKS = 3;

async function valuePortfolio(attempt: Attempt, portfolio: Portfolio, files: WorkFiles): Promise<Gathered> {
  const { executor, configuration } = attempt;
  const start = files.restore(portfolio);
  if (start.place.line > portfolio.firstRow.line) attempt.observer.info(`Resuming from row ${start.place.line}`);
  const receiver = {
    restart: () => files.restart(),
    take(parts: readonly Uint8Array[], gathered: Gathered) {
      files.take(parts);
      const { line, offset } = gathered.place;
      attempt.progress('valuing', line - portfolio.firstRow.line, offset / portfolio.end, () => files.save(gathered));
    },
  };
  const { execution, ifrs17 } = configuration.settings;
  return gather(executor, portfolio, execution.chunk_kb * 1024 * (ifrs17 ? IFRS17_CHUNKS : 1), receiver, start);
}

/** Its code is loaded only for a run that has the old system's figures, or asks for them. */
async function compareWithReported(
  attempt: Attempt,
  book: Book,
  layout: Layout,
  { policies, excluded, rejects }: WorkFiles,
  summary: Summary,
): Promise<ParallelRun | undefined> {
  const { request, configuration } = attempt;
  if (!(request.reported_file || configuration.settings.parallel_run || supplies(layout, 'reported_reserve')))
    return undefined;
  attempt.progress('reporting', countsOf(summary).read, 0);
  const { parallelRun } = await import('./parallel/parallel-run.js');
  const paths = { policies: policies.path, excluded: excluded.path, rejects: rejects.path };
  return parallelRun({ attempt, book, layout, paths, summary });
}

/** From wherever the run stands to its finished folder. */
export async function valueRun(attempt: Attempt): Promise<Manifest> {
  const { executor, period, observer, work } = attempt;
  const { settings, assumptions } = attempt.configuration;
  const copies: HashedFile[] = [];
  let portfolio: Portfolio | undefined;
  let opening: Opening | undefined;
  let files: WorkFiles | undefined;
  const closeInputs = (): void => {
    for (const input of [portfolio, opening?.run.portfolio, ...copies]) input?.close();
  };
  try {
    makeFolder(work);
    const path = await archiveSource(attempt, 'portfolio', copies);
    const copiesFlushed = Promise.all(copies.map((copy) => copy.flush()));
    copiesFlushed.catch(() => {});
    portfolio = await openPortfolio(path, work, settings.portfolio, assumptions);
    const previous = await openPrevious(attempt, portfolio);
    opening = typeof previous === 'object' ? previous : undefined;
    const technical = await prepareTechnical(attempt, portfolio.layout);
    const ifrs17 =
      settings.ifrs17 && (await (await import('./ifrs17/ifrs17-run.js')).prepareIfrs17(attempt, portfolio.layout));
    const book = { portfolio, assumptions, valuationDate: period.valuationDate, signal: attempt.signal };
    const rates = settings.reporting_currency
      ? await requireRates(attempt.configuration, period, book, opening?.run.manifest, technical.others.lines)
      : undefined;
    const runOff = settings.report.run_off === 'auto' ? portfolio.end <= SMALL_BOOK_BYTES : assumptions.runOff;
    const plan: Plan = {
      runId: attempt.place.run_id,
      valuationDate: period.valuationDate,
      assumptions: { ...assumptions, runOff },
      opening: opening?.plan,
      ifrs17: ifrs17?.book?.plan,
    };
    await executor.start(plan);
    observer.info(executor.description);
    // The report's code loads while the workers warm up.
    import('../report/write-report.js').catch(() => {});
    files = new WorkFiles(work, policyColumns(assumptions, portfolio.layout), opening !== undefined, ifrs17?.book);
    const gathered = await valuePortfolio(attempt, portfolio, files);
    if (opening) {
      files.save(gathered);
      await matchPortfolios(attempt, opening, files.closing, gathered.tally);
    }
    const { findings, summary, lastRejects } = conclude(portfolio, gathered, assumptions, period.valuationDate);
    files.rejects.append(lastRejects);
    await copiesFlushed;
    const movement =
      opening &&
      movementOf(
        gathered.tally.tables,
        opening.run.summary.reserves,
        summary.reserves,
        assumptions.decimals,
        new Map(opening.plan.steps),
      );
    const moved = { ...summary, movement };
    const converted =
      rates &&
      convertRun(moved, opening?.run.summary, gathered.tally.tables, rates, assumptions, technical.others.lines);
    const layout = settledLayout(portfolio.layout, gathered.settlement);
    const parallel = await compareWithReported(attempt, book, layout, files, summary);
    const valued = { ...moved, reporting: converted?.summary, parallel_run: parallel?.compared?.totals };
    const completed = await completeTechnical(attempt, technical, valued, converted?.manifest, files.policies.path);
    const { summary: whole, comparisons } = completed;
    const groups = await ifrs17?.complete(whole);
    const restatement = opening && (await restateOpening(opening.run, settings.portfolio, attempt.signal));
    const warnings = [
      ...serverWarnings(attempt.request.server_forms, portfolio.layout),
      ...findings.warnings,
      ...(typeof previous === 'string' ? [previous] : []),
      ...(opening && restatement ? [restatementWarning(restatement, opening.run)] : []),
      ...(opening ? sinceOpening(gathered.tally.tables, opening.plan.assumptions, assumptions) : []),
      ...summaryWarnings(whole, attempt.configuration),
      ...completed.warnings,
      ...(converted?.warnings ?? []),
      ...(parallel?.warnings ?? []).filter((warning) => !findings.warnings.includes(warning)),
      ...(groups?.warnings ?? []),
    ];
    const found = {
      ...findings,
      ...completed.manifest,
      warnings,
      restatement,
      reporting: converted?.manifest,
      ifrs17: groups?.manifest,
    };
    const head = manifestHead(attempt, found, whole, opening?.run.manifest);
    const review = await reviewRun(
      attempt,
      head,
      whole,
      portfolio.layout,
      technical.claims?.register.layout,
      comparisons.yearEnd,
    );
    closeInputs();
    const reviewed = { ...head, ...review };
    const written = [...completed.outputs, ...((await groups?.write(reviewed)) ?? [])];
    return await publish(attempt, reviewed, whole, files, opening?.run, comparisons, parallel?.compared, written);
  } finally {
    closeInputs();
    files?.close();
  }
}
