import { join } from 'node:path';
import { type CivilDate, fromIso } from '../calendar/dates.js';
import type { Configuration } from '../configuration/configuration.js';
import { inTemporaryFolder } from '../files/disk.js';
import type { Layout } from '../portfolio/layout.js';
import { openPortfolio, type Portfolio } from '../portfolio/open-portfolio.js';
import type { Summary } from '../valuation/summary/summary.js';
import { archivedConfiguration, archivedPortfolio } from './archive.js';
import { type Manifest, RUN_FILES } from './manifest.js';
import { readResultCsv } from './result-csv.js';
import { manifestOf, type RunPlace, requestOf, summaryOf } from './runs.js';

/** A finished run with its archived portfolio open, to be read as the run read it. The caller closes the portfolio. */
export interface StoredRun {
  readonly place: RunPlace;
  readonly manifest: Manifest;
  readonly summary: Summary;
  readonly configuration: Configuration;
  readonly valuationDate: CivilDate;
  readonly portfolio: Portfolio;
  readonly layout: Layout;
}

export async function openStoredRun(place: RunPlace, scratch: string): Promise<StoredRun> {
  const [manifest, summary, request] = [manifestOf(place), summaryOf(place), requestOf(place)];
  const configuration = await archivedConfiguration(place, request);
  const path = await archivedPortfolio(place, request);
  const { settings, assumptions } = configuration;
  const portfolio = await openPortfolio(path, scratch, settings.portfolio, assumptions, manifest.reading);
  const layout = { ...portfolio.layout, forms: summary.forms, surveyed: true };
  return {
    place,
    manifest,
    summary,
    configuration,
    valuationDate: fromIso(manifest.valuation_date),
    portfolio,
    layout,
  };
}

/** Opens it in a temporary folder that is gone afterwards. */
export function withStoredRun<Result>(
  place: RunPlace,
  use: (run: StoredRun) => Result | Promise<Result>,
): Promise<Result> {
  return inTemporaryFolder(async (scratch) => {
    const run = await openStoredRun(place, scratch);
    try {
      return await use(run);
    } finally {
      run.portfolio.close();
    }
  });
}

/** Hands out, in order, the numbers of the rows that a run excluded or rejected. */
export class UnvaluedRowNumbers {
  private readonly lists: { batches: AsyncGenerator<Record<string, string>[]>; waiting: number[]; done?: boolean }[];

  constructor({ directory }: RunPlace) {
    this.lists = [RUN_FILES.excluded, RUN_FILES.rejects].map((name) => ({
      batches: readResultCsv(join(directory, name), ['row']),
      waiting: [],
    }));
  }

  async before(line: number): Promise<Int32Array> {
    let rows: number[] = [];
    for (const list of this.lists) {
      while (!list.done && (list.waiting.at(-1) ?? 0) < line) {
        const { done, value } = await list.batches.next();
        list.done = done;
        if (!done) list.waiting = list.waiting.concat(value.map(({ row }) => Number(row)));
      }
      rows = rows.concat(list.waiting.filter((row) => row < line));
      list.waiting = list.waiting.filter((row) => row >= line);
    }
    return Int32Array.from(rows).sort();
  }

  async close(): Promise<void> {
    for (const { batches } of this.lists) await batches.return(undefined);
  }
}
