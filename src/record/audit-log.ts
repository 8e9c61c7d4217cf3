import { existsSync, readFileSync, truncateSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, RunFailure } from '../errors.js';
import { fromJson, makeFolder, namesIn, readJson, replaceFile, unlessMissing, writeFile } from '../files/disk.js';
import { sha256 } from '../files/hashes.js';
import { Lock, lockFolder } from './lock.js';

export const AUDIT_LOG = 'audit.jsonl';
/** The last entry's number and hash, kept apart so that a log cut short is noticed. */
export const HEAD = '.audit-head';
/** A copy of each decision, so that a log put back from a backup can be told what it lost. */
export const DECISIONS = '.decisions';
const DECIDING = ['approved', 'voided', 'archived', 'pruned'];

export interface Action {
  readonly action: string;
  readonly actor: string;
  readonly run_id?: string;
  readonly period?: string;
  readonly reason?: string;
  readonly details?: Readonly<Record<string, unknown>>;
}

export interface Link {
  readonly number: number;
  readonly hash: string;
}

/** `hash` is the SHA-256 of the entry's JSON without it; `previous` is the hash of the entry before. */
export interface AuditEntry extends Action, Link {
  readonly format: 1;
  readonly at: string;
  readonly previous: string;
}

export const START: Link = { number: 0, hash: '' };

export function entryIn(line: string): AuditEntry | undefined {
  // Notepad may add a byte order mark, which is trimmed too.
  const entry = fromJson<AuditEntry>(line.trim());
  return typeof entry?.action === 'string' ? entry : undefined;
}

export const isIntact = ({ hash, ...body }: AuditEntry): boolean => hash === sha256(JSON.stringify(body));

/** A last line that a crash cut off never counted. One that only lacks its line end does. */
function wholeLines(out: string): Buffer {
  const bytes = unlessMissing(() => readFileSync(join(out, AUDIT_LOG))) ?? Buffer.alloc(0);
  const end = bytes.lastIndexOf('\n') + 1;
  return entryIn(bytes.toString('utf8', end)) ? bytes : bytes.subarray(0, end);
}

const linesOf = (bytes: Buffer): string[] => (bytes.length > 0 ? String(bytes).replace(/\n$/, '').split('\n') : []);
const entriesOf = (bytes: Buffer): AuditEntry[] => linesOf(bytes).flatMap((line) => entryIn(line) ?? []);

/** False for a new folder, and for one that has been moved away or unmounted. */
export const hasLog = (out: string): boolean => [AUDIT_LOG, HEAD].some((name) => existsSync(join(out, name)));

export const recordHasGone = (out: string): string => `The record in ${out} has gone. Put it back, or mount it again.`;

/** For work that would begin a second record, or take every period for open, in a folder that has gone. */
export function needLog(out: string): void {
  if (!hasLog(out)) throw new RunFailure(recordHasGone(out));
}

export const readLogLines = (out: string): string[] => linesOf(wholeLines(out));
export const readAuditLog = (out: string): AuditEntry[] => entriesOf(wholeLines(out));
export const readHead = (out: string): Link => readJson<Link>(join(out, HEAD)) ?? START;

/** The log, and the decisions that it no longer holds, oldest first. */
export function readLogAndLosses(out: string): { entries: AuditEntry[]; lost: AuditEntry[] } {
  // The copies are listed first, since the log may grow meanwhile.
  const copies = namesIn(join(out, DECISIONS)).filter((name) => /^[0-9a-f]{64}$/.test(name));
  const entries = readAuditLog(out);
  const held = new Set(entries.map(({ hash }) => hash));
  const lost = copies.flatMap((hash) => (!held.has(hash) && readJson<AuditEntry>(join(out, DECISIONS, hash))) || []);
  return { entries, lost: lost.sort((a, b) => a.at.localeCompare(b.at)) };
}

/** Nobody else can add to the log from the start of `decide` until its action is written. */
export async function decideAndLog(out: string, decide: () => Action): Promise<AuditEntry> {
  if (!existsSync(out)) throw new InputError(`There is no output folder ${resolve(out)}.`);
  const lock = await Lock.wait(lockFolder(out, 'audit'), 70);
  try {
    const path = join(out, AUDIT_LOG);
    const whole = wholeLines(out);
    const [last, head] = [entriesOf(whole).at(-1) ?? START, readHead(out)];
    // Chaining from the head keeps a gap visible for good.
    const { number, hash } = head.number >= last.number ? head : last;
    const body = {
      format: 1 as const,
      number: number + 1,
      at: new Date().toISOString(),
      ...decide(),
      previous: hash,
    };
    const entry = { ...body, hash: sha256(JSON.stringify(body)) };
    const isDecision = DECIDING.includes(entry.action);
    if (isDecision) makeFolder(join(out, DECISIONS));
    unlessMissing(() => truncateSync(path, whole.length));
    const lineEnd = whole.length > 0 && whole.lastIndexOf('\n') < whole.length - 1 ? '\n' : '';
    writeFile(path, `${lineEnd}${JSON.stringify(entry)}\n`, 'a', true);
    replaceFile(join(out, HEAD), JSON.stringify({ number: entry.number, hash: entry.hash }), false);
    if (isDecision) replaceFile(join(out, DECISIONS, entry.hash), JSON.stringify(entry));
    return entry;
  } finally {
    lock.release();
  }
}

export function logAction(out: string, action: Action): Promise<AuditEntry> {
  return decideAndLog(out, () => action);
}
