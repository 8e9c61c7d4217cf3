import { randomBytes } from 'node:crypto';
import { chmodSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { Configuration } from '../basis/configuration.js';
import { toIso } from '../calendar/dates.js';
import { parsePeriod } from '../calendar/period.js';
import { RunFailure } from '../errors.js';
import { openPortfolio, type Portfolio } from '../portfolio/open-portfolio.js';
import { VERSION } from '../release.js';
import { EXCLUDED_COLUMNS, REJECT_COLUMNS } from '../valuation/unvalued-rows.js';
import { POLICY_COLUMNS } from '../valuation/valued-rows.js';
import { chooseExecutor, type ExecutorChoice } from './choose-executor.js';
import { conclude } from './findings.js';
import { FORMAT, type Manifest, RUN_FILES } from './finished-run.js';
import { gather } from './gather.js';
import { HashedFile, OWNER_ONLY_FILE, OWNER_ONLY_FOLDER, sha256, sha256OfFile } from './hashed-file.js';
import { type Observer, SILENT } from './observer.js';
import { portfolioSource, takeSnapshot } from './snapshot.js';
import { totalsOf } from './summarise.js';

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
  const source = portfolioSource(settings, options.portfolio, period);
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
  let portfolio: Portfolio | undefined;
  const scratch = mkdtempSync(join(tmpdir(), 'reserves-'));
  try {
    options.signal?.addEventListener('abort', () => executor.abort(new RunFailure('The run was stopped.')));
    const copy = await takeSnapshot(source, mkdtempSync(join(scratch, 'copy')), period);
    copy.close();
    portfolio = await openPortfolio(copy.path, scratch, settings.portfolio, assumptions);
    const { end, firstRow } = portfolio;
    await executor.start({ runId, valuationDate: period.valuationDate, assumptions });
    observer.info(executor.description);
    mkdirSync(partial, { recursive: true, mode: OWNER_ONLY_FOLDER });
    const names = [RUN_FILES.policies, RUN_FILES.rejects, RUN_FILES.excluded];
    files.push(...names.map((name) => new HashedFile(join(partial, name))));
    const restart = (): void => {
      for (const [index, columns] of [POLICY_COLUMNS, REJECT_COLUMNS, EXCLUDED_COLUMNS].entries()) {
        files[index].empty();
        files[index].append(Buffer.from(`${columns.join(',')}\n`));
      }
    };
    restart();
    const gathered = await gather(executor, portfolio, settings.execution.chunk_kb * 1024, {
      restart,
      take(parts, { place }) {
        for (const [index, file] of files.entries()) file.append(parts[index + 1]);
        observer.progress?.({
          stage: 'valuing',
          rows: place.line - firstRow.line,
          share: place.offset / end,
          workers: executor.workers,
        });
      },
    });
    const { findings, summary, lastRejects } = conclude(portfolio, gathered, assumptions, period.valuationDate);
    const { counts } = findings;
    files[1].append(lastRejects);
    const head: Omit<Manifest, 'outputs'> = {
      format: FORMAT,
      run_id: runId,
      period: period.name,
      period_kind: period.kind,
      valuation_date: toIso(period.valuationDate),
      company: settings.company,
      status: counts.rejected > 0 ? 'complete_with_rejects' : 'complete',
      ...findings,
      totals: totalsOf(summary, assumptions.decimals),
      version: VERSION,
      started_at,
      inputs: [
        { name: basename(copy.path), sha256: copy.digest() },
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
    portfolio?.close();
    rmSync(scratch, { recursive: true });
    await executor.close();
  }
}
