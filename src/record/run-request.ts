import { randomInt } from 'node:crypto';
import { userInfo } from 'node:os';
import type { PeriodKind } from '../calendar/period.js';
import { ReasonNeeded } from '../errors.js';
import type { ServerForms } from '../files/postgres/query-csv.js';
import type { PortfolioSource } from '../portfolio/snapshot.js';

export interface FileDigest {
  readonly name: string;
  readonly sha256: string;
}

export interface ArchivedInput extends FileDigest {
  readonly role: 'portfolio' | 'configuration' | 'table' | 'control' | 'reported' | 'claims' | 'claims_control';
  /** Its path within the run's folder. */
  readonly archived: string;
  /** How the configuration names a table or curve. */
  readonly reference?: string;
}

/** Who started a run, when and why. */
export interface Origin {
  readonly started_by: string;
  readonly started_at: string;
  readonly reason?: string;
  readonly rerun_of?: string;
  readonly scheduled?: boolean;
}

export interface ExtractStamp {
  readonly file: string;
  readonly stamp?: string;
}

/** run.json: what was asked for. The portfolio and the claims register join `inputs` once their copies are whole. */
export interface RunRequest extends Origin {
  readonly format: 1;
  /** Absent under the first rules. */
  readonly rules?: number;
  readonly run_id: string;
  readonly period: string;
  readonly period_kind: PeriodKind;
  /** The run that the movement starts from. */
  readonly previous_run: string | null;
  /** The user named it, so a rerun keeps it. */
  readonly previous_named?: boolean;
  /** A hash of the caller's idempotency key. */
  readonly request_key?: string;
  readonly source: PortfolioSource;
  /** Of a rerun: the period's own extract, and its stamp when the run's portfolio was taken. */
  readonly extract?: ExtractStamp;
  /** Where the control file is, or should be. */
  readonly control_file?: string;
  /** Likewise the old system's figures, for a parallel run. */
  readonly reported_file?: string;
  /** Recorded with a database's snapshot, so that a resumed run or a rerun gives the same warnings. */
  readonly server_forms?: ServerForms;
  /** The like of the claims register, if the close has one. */
  readonly claims_source?: PortfolioSource;
  readonly claims_extract?: ExtractStamp;
  readonly claims_control_file?: string;
  readonly claims_server_forms?: ServerForms;
  /** Why a curve or input file of IFRS 17 could not be archived. */
  readonly ifrs17_unread?: string;
  readonly inputs: readonly ArchivedInput[];
}

/** The UTC date and time, then the millisecond and two random characters, in base 36. */
export function newRunId(now: Date): string {
  const digits = now.toISOString().replace(/\D/g, '');
  const tail = (now.getUTCMilliseconds() * 1296 + randomInt(1296)).toString(36).padStart(4, '0');
  return `${digits.slice(0, 8)}-${digits.slice(8, 14)}-${tail}`;
}

export function actorOr(name: string | undefined): string {
  try {
    return name?.trim() || process.env.RESERVES_USER?.trim() || userInfo().username;
  } catch {
    // A container's user may have no name.
    return `uid ${process.getuid?.()}`;
  }
}

/** `what` begins the sentence that refuses a blank one. */
export function statedReason(reason: string | undefined, what: string): string {
  if (!reason?.trim()) throw new ReasonNeeded(`${what} needs a reason.`);
  return reason.trim();
}

/** In place of a run to open from. */
export const NO_PREVIOUS = 'none';

export const SCHEDULER = 'scheduler';

/** Case, spacing and invisible characters do not make another person. */
export function isSameActor(first: string, second: string): boolean {
  const [a, b] = [first, second].map((name) =>
    name
      .normalize('NFKC')
      .replace(/[\s\p{Cf}]+/gu, '')
      .toLowerCase(),
  );
  return a === b;
}
