import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { namesIn } from '../files/disk.js';
import { filesOf } from './check-files.js';
import { type Findings, type Manifest, RUN_FILES } from './manifest.js';
import { manifestOf, type RunPlace } from './runs.js';

const PRUNED = '(pruned)';
const SYSTEM_FILE = /(Thumbs\.db|desktop\.ini|\.DS_Store)$/;

function withoutRows({
  reading,
  rejects,
}: Pick<Findings, 'reading' | 'rejects'>): Pick<Findings, 'reading' | 'rejects'> {
  return {
    reading: {
      ...reading,
      columns: reading.columns.map((column) => ({ ...column, settled_by: undefined, examples: [] })),
      total_row: reading.total_row && { ...reading.total_row, text: PRUNED },
    },
    rejects: rejects.map((group) => ({ ...group, value: PRUNED, reason: PRUNED })),
  };
}

/** Examples, rejected cells and warnings quote policies and claims. */
export function withoutPolicies(manifest: Manifest): Manifest {
  const { claims, warnings, restatement, ifrs17 } = manifest;
  return {
    ...manifest,
    ...withoutRows(manifest),
    claims: claims && { ...claims, ...withoutRows(claims) },
    warnings: warnings.length > 0 ? [`Warnings pruned, since they may name policies: ${warnings.length}.`] : [],
    restatement: restatement && {
      ...restatement,
      corrections: restatement.corrections.map(({ code }) => ({ code, text: PRUNED })),
    },
    ifrs17: ifrs17?.status === 'missing' ? { ...ifrs17, cause: PRUNED } : ifrs17,
    pruned: true,
  };
}

/** The portfolio, the claims register, the old system's figures, every CSV file and workbook, and the policies' classes. */
export function personalFiles({ inputs, outputs }: Manifest): string[] {
  return [
    ...inputs.filter(({ role }) => ['portfolio', 'claims', 'reported'].includes(role)).map(({ archived }) => archived),
    ...outputs.map(({ name }) => name).filter((name) => !/\.json(\.gz)?$/.test(name)),
  ];
}

/** Files in a run's folder that the run did not write, such as a signed copy of its report. */
export function foreignFiles(place: RunPlace): string[] {
  const own = new Set([...filesOf(manifestOf(place)).map(({ name }) => join(name)), RUN_FILES.manifest]);
  const within = (folder: string): string[] =>
    readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? within(join(folder, entry.name)) : relative(place.directory, join(folder, entry.name)),
    );
  return within(place.directory).filter((name) => !own.has(name) && !SYSTEM_FILE.test(name));
}

/** What stands among the periods before this month and is no run, such as `2025-09.bak` or a copy of a run. */
export function foreignFolders(out: string, before: string, runs: readonly RunPlace[]): string[] {
  const own = new Set(runs.map(({ directory }) => directory));
  return namesIn(out)
    .filter((name) => /^\d{4}-\d\d/.test(name) && name.slice(0, 7) < before)
    .flatMap((name) =>
      name.length > 7 ? join(out, name) : namesIn(join(out, name)).map((run) => join(out, name, run)),
    )
    .filter((path) => !own.has(path) && !SYSTEM_FILE.test(path));
}
