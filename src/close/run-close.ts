import { randomBytes } from 'node:crypto';
import { chmodSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Configuration } from '../basis/configuration.js';
import { toIso } from '../calendar/dates.js';
import { parsePeriod } from '../calendar/period.js';
import { InputError, RunFailure, unreadable } from '../errors.js';
import { openPortfolio } from '../portfolio/open-portfolio.js';
import { VERSION } from '../release.js';
import { Tally } from '../valuation/tally.js';
import { EXCLUDED_COLUMNS, REJECT_COLUMNS } from '../valuation/unvalued-rows.js';
import { POLICY_COLUMNS } from '../valuation/valued-rows.js';
import { chooseExecutor, type ExecutorChoice } from './choose-executor.js';
import { FORMAT, type Manifest, RUN_FILES } from './finished-run.js';
import { HashedFile, OWNER_ONLY_FILE, OWNER_ONLY_FOLDER, sha256, sha256OfFile } from './hashed-file.js';
import { type Observer, SILENT } from './observer.js';
import { SeenIds } from './seen-ids.js';
import { countsOf, summarise, totalsOf } from './summarise.js';
import { valueChunks } from './value-chunks.js';

export interface CloseOptions extends ExecutorChoice {
  readonly configuration: Configuration;
  /** `2025-12`, `2025-Q4` or `2025`. */
  readonly period: string;
  /** In place of the configuration's. */
  readonly portfolio?: string;
  readonly out?: string;
  readonly observer?: Observer;
  readonly signal?: AbortSignal;
}

export interface CloseResult extends Manifest {
  readonly directory: string;
}

export async function runClose(options: CloseOptions): Promise<CloseResult> {
  const { configuration, observer = SILENT } = options;
  const { settings, assumptions } = configuration;
  const period = parsePeriod(options.period);
  const path = options.portfolio ?? settings.portfolio.file;
  if (!path)
    throw new InputError('No portfolio is named. Give --portfolio FILE, or portfolio.file in the configuration.');
  const portfolioHash = await sha256OfFile(path).catch((error) => Promise.reject(unreadable('portfolio', path, error)));
  const portfolio = openPortfolio(path, assumptions);
  const started_at = new Date().toISOString();
  const runId = `${started_at.replace(/\D/g, '').slice(0, 14)}-${randomBytes(2).toString('hex')}`;
  const directory = resolve(options.out ?? settings.out ?? 'reports', period.name, runId);
  const partial = `${directory}.partial`;
  observer.started?.(runId);
  const executor = await chooseExecutor(
    { ...options, redis: options.redis ?? settings.redis },
    runId,
    settings.execution,
    observer,
  );
  const files: HashedFile[] = [];
  try {
    options.signal?.addEventListener('abort', () => executor.abort(new RunFailure('The run was stopped.')));
    await executor.start({ runId, valuationDate: period.valuationDate, assumptions });
    observer.info(executor.description);
    mkdirSync(partial, { recursive: true, mode: OWNER_ONLY_FOLDER });
    const names = [RUN_FILES.policies, RUN_FILES.rejects, RUN_FILES.excluded];
    for (const [index, columns] of [POLICY_COLUMNS, REJECT_COLUMNS, EXCLUDED_COLUMNS].entries()) {
      files.push(new HashedFile(join(partial, names[index])));
      files[index].append(Buffer.from(`${columns.join(',')}\n`));
    }
    const tally = new Tally();
    const chunks = portfolio.chunks(settings.execution.chunk_kb * 1024);
    for await (const { result, next } of valueChunks(executor, portfolio.layout, chunks, new SeenIds())) {
      for (const [index, file] of files.entries()) file.append(result.parts[index + 1]);
      tally.merge(result.meta.tally);
      const share = next.offset / portfolio.end;
      observer.progress?.({
        stage: 'valuing',
        rows: next.line - portfolio.firstRow.line,
        share,
        workers: executor.workers,
      });
    }
    const summary = summarise(tally, assumptions.decimals);
    const counts = countsOf(summary);
    if (counts.read === 0) throw new InputError('The portfolio is empty: it has a header and no policies.');
    const head: Omit<Manifest, 'outputs'> = {
      format: FORMAT,
      run_id: runId,
      period: period.name,
      period_kind: period.kind,
      valuation_date: toIso(period.valuationDate),
      company: settings.company,
      status: counts.rejected > 0 ? 'complete_with_rejects' : 'complete',
      counts,
      totals: totalsOf(summary, assumptions.decimals),
      version: VERSION,
      started_at,
      warnings: tally.notices.sentences(),
      inputs: [
        { name: basename(path), sha256: portfolioHash },
        { name: basename(configuration.path), sha256: sha256(configuration.bytes) },
        ...configuration.tableFiles.map(({ name, bytes }) => ({ name, sha256: sha256(bytes) })),
      ],
    };
    const { writeReport } = await import('../report/write-report.js');
    const report = join(partial, RUN_FILES.report);
    await writeReport({ directory: partial, manifest: head, summary, assumptions, options: settings.report }, report);
    chmodSync(report, OWNER_ONLY_FILE);
    const outputs = files.map((file) => ({ name: basename(file.path), sha256: file.digest() }));
    const manifest = { ...head, outputs: [{ name: RUN_FILES.report, sha256: await sha256OfFile(report) }, ...outputs] };
    writeFileSync(join(partial, RUN_FILES.manifest), `${JSON.stringify(manifest, null, 2)}\n`);
    await Promise.all(files.map((file) => file.flush()));
    renameSync(partial, directory);
    observer.finished?.({ status: manifest.status, counts });
    return { ...manifest, directory };
  } finally {
    for (const file of files) file.close();
    rmSync(partial, { recursive: true, force: true });
    portfolio.close();
    await executor.close();
  }
}
