import { toIso } from '../../calendar/dates.js';
import { accountsOf, type Ledger } from '../../configuration/ledger.js';
import { replaceFile } from '../../files/disk.js';
import { sha256 } from '../../files/hashes.js';
import { archivedConfiguration } from '../../record/archive.js';
import { figuresOfRun, type RunFigures } from '../../record/earlier-runs.js';
import { type Manifest, RUN_FILES } from '../../record/manifest.js';
import { recordedRuns } from '../../record/run-list.js';
import { approvedRun } from '../../record/run-of-record.js';
import type { FileDigest } from '../../record/run-request.js';
import { requestOf } from '../../record/runs.js';
import {
  balancesOf,
  difference,
  type JournalEntry,
  journalCsv,
  type Posting,
  sidesOf,
} from '../../valuation/technical/journal.js';
import type { TechnicalLine } from '../../valuation/technical/technical-lines.js';
import type { Attempt } from '../attempt.js';

export interface Journal {
  readonly postings: readonly Posting[];
  readonly manifest: Manifest['journal'];
  readonly outputs: readonly FileDigest[];
  readonly warnings: readonly string[];
}

/** The run of record of this very close, if it has one: its id, and its figures unless they cannot be read. */
export async function approvedFigures({ out, request }: Attempt): Promise<{ id?: string; figures?: RunFigures }> {
  const id = approvedRun(recordedRuns(out), request)?.run_id;
  return { id, figures: await figuresOfRun(out, id) };
}

/** A journal posts changes, so a balance stays in the account that it was put in. */
async function movedAccounts(ledger: Ledger, { place, technical }: RunFigures): Promise<string[]> {
  const before = await archivedConfiguration(place, requestOf(place)).then(
    ({ settings }) => settings.ledger,
    () => undefined,
  );
  const moves = sidesOf(before ? technical : []).flatMap((key) => {
    const [from, to] = [before as Ledger, ledger].map((own) => accountsOf(own, key)[0]);
    return from === to ? [] : `${key.kind} from ${from} to ${to}`;
  });
  return moves.length > 0
    ? [
        `These reserves have another account than in the previous run: ${[...new Set(moves)].join(', ')}. The journal posts only their change, so move their opening balances in the ledger.`,
      ]
    : [];
}

/** Writes the period's journal under its working name, and beside it any correction of the approved run's. */
export async function writeJournal(
  attempt: Attempt,
  ledger: Ledger,
  lines: readonly TechnicalLine[],
  previous: RunFigures | undefined,
  approved: Awaited<ReturnType<typeof approvedFigures>>,
): Promise<Journal> {
  const write = (name: string, entry: JournalEntry, postings: readonly Posting[]): FileDigest => {
    const text = journalCsv(attempt.request.run_id, toIso(attempt.period.valuationDate), entry, postings);
    replaceFile(attempt.working(name), text);
    return { name, sha256: sha256(text) };
  };
  const closing = balancesOf(ledger, lines);
  const postings = difference(closing, balancesOf(ledger, previous?.technical ?? []));
  const entry: JournalEntry = previous
    ? { entry: 'change', from_run: previous.place.run_id }
    : { entry: 'opening_balance' };
  const outputs = [write(RUN_FILES.journal, entry, postings)];
  const warnings = previous ? await movedAccounts(ledger, previous) : [];
  if (!previous && attempt.request.previous_run)
    warnings.push(
      `Run ${attempt.request.previous_run} cannot be read, so ${RUN_FILES.journal} sets up the whole reserve, and is not the period's change.`,
    );
  if (approved.id && !approved.figures)
    warnings.push(`The approved run ${approved.id} cannot be read, so there is no journal that corrects it.`);
  if (!approved.figures) return { postings, manifest: entry, outputs, warnings };

  // A journal from the same period is replaced by this one. That leaves a corrected opening run to its own correction.
  const { manifest, summary, technical } = approved.figures;
  const isAlike = summary.technical_reserves?.previous?.valuation_date === previous?.manifest.valuation_date;
  const posted = isAlike ? summary.journal : undefined;
  const correction = posted ? difference(postings, posted) : difference(closing, balancesOf(ledger, technical));
  outputs.push(write(RUN_FILES.correction, { entry: 'correction', from_run: approved.id }, correction));
  if (posted && manifest.journal?.from_run !== entry.from_run) {
    warnings.push(
      `The approved run's journal starts from run ${manifest.journal?.from_run}, and this one from run ${entry.from_run}. ${RUN_FILES.correction} is right once the ledger also has the correction between those two.`,
    );
  }
  return { postings, manifest: { ...entry, corrects: approved.id }, outputs, warnings };
}
