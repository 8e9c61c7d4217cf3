import { toIso } from '../../calendar/dates.js';
import { accountsOf, type Ledger } from '../../configuration/ledger.js';
import { replaceFile } from '../../files/disk.js';
import { sha256 } from '../../files/hashes.js';
import { archivedConfiguration } from '../../record/archive.js';
import { asEarlier, figuresOfRun, type RunFigures } from '../../record/earlier-runs.js';
import { type Manifest, RUN_FILES } from '../../record/manifest.js';
import { recordedRuns } from '../../record/run-list.js';
import { lastApproved } from '../../record/run-of-record.js';
import type { FileDigest } from '../../record/run-request.js';
import { requestOf } from '../../record/runs.js';
import {
  balancesOf,
  difference,
  type JournalEntry,
  journalCsv,
  type Posted,
  type Posting,
  sidesOf,
} from '../../valuation/technical/journal.js';
import type { EarlierReserves, TechnicalLine } from '../../valuation/technical/technical-lines.js';
import type { Attempt } from '../attempt.js';

export interface Journal {
  readonly postings: readonly Posting[];
  readonly posted?: Posted;
  readonly manifest: Manifest['journal'];
  readonly outputs: readonly FileDigest[];
  readonly warnings: readonly string[];
}

/** The run of this very close whose journal the ledger is taken to hold. */
export interface Approved {
  readonly id?: string;
  /** Unless they cannot be read. */
  readonly figures?: RunFigures;
  readonly openedFrom?: string;
  readonly opening?: EarlierReserves;
}

export async function approvedFigures({ out, request }: Attempt): Promise<Approved> {
  const id = lastApproved(recordedRuns(out), request)?.run_id;
  const figures = await figuresOfRun(out, id);
  if (!figures) return { id };
  const openedFrom = requestOf(figures.place).previous_run ?? undefined;
  const stored = figures.summary.technical_reserves;
  return {
    id,
    figures,
    openedFrom,
    opening: stored ? stored.previous : asEarlier(await figuresOfRun(out, openedFrom)),
  };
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
  approved: Approved,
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

  // What was posted for this close is replaced by this journal, which leaves a corrected or late opening run to its own entries.
  // If this run opens from further back, it would repeat earlier journals, so only the reserves are set side by side.
  const { figures, opening, openedFrom } = approved;
  const held = balancesOf(ledger, figures.technical);
  const before = figures.summary.posted ?? {
    from_run: openedFrom,
    from_date: opening?.valuation_date,
    postings: figures.summary.journal ?? difference(held, balancesOf(ledger, opening?.lines ?? [])),
  };
  const replaces = before.from_date ? (previous?.manifest.valuation_date ?? '') >= before.from_date : !previous;
  const correction = replaces ? difference(postings, before.postings) : difference(closing, held);
  const posted = replaces ? undefined : { ...before, postings: difference([...before.postings, ...correction], []) };
  outputs.push(write(RUN_FILES.correction, { entry: 'correction', from_run: approved.id }, correction));
  if (before.from_run !== entry.from_run) {
    const [then, now] = [before.from_run, entry.from_run].map((id) => (id ? `run ${id}` : 'no run'));
    const condition = replaces
      ? 'once the ledger also has the entries between those two'
      : "if the ledger holds just the approved run's reserves";
    warnings.push(
      `The approved entries start from ${then}, and this run from ${now}. ${RUN_FILES.correction} is right ${condition}.`,
    );
  }
  return { postings, posted, manifest: { ...entry, corrects: approved.id }, outputs, warnings };
}
