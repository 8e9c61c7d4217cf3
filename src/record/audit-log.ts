import { appendFileSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { flush, OWNER_ONLY_FILE, readJson, replaceFile, unlessMissing } from '../files/disk.js';
import { sha256 } from '../files/hashes.js';
import { Lock, lockFolder } from './lock.js';

export const AUDIT_LOG = 'audit.jsonl';
/** The last entry's number and hash, kept apart so that a log cut short is noticed. */
const HEAD = '.audit-head';

export interface Action {
  readonly action: string;
  readonly actor: string;
  readonly run_id?: string;
  readonly period?: string;
  readonly reason?: string;
  readonly details?: Readonly<Record<string, unknown>>;
}

interface Link {
  readonly number: number;
  readonly hash: string;
}

/** `hash` is the SHA-256 of the entry's JSON without it; `previous` is the hash of the entry before. */
export interface AuditEntry extends Action, Link {
  readonly format: 1;
  readonly at: string;
  readonly previous: string;
}

const START: Link = { number: 0, hash: '' };

/** A last line without its line end was cut off by a crash, and never counted. */
function wholeLines(out: string): Buffer {
  const bytes = unlessMissing(() => readFileSync(join(out, AUDIT_LOG))) ?? Buffer.alloc(0);
  return bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
}

function parse(bytes: Buffer): (AuditEntry | undefined)[] {
  return String(bytes)
    .split('\n')
    .slice(0, -1)
    .map((line) => {
      try {
        const entry = JSON.parse(line);
        return typeof entry.action === 'string' ? entry : undefined;
      } catch {
        return undefined;
      }
    });
}

export function readAuditLog(out: string): AuditEntry[] {
  return parse(wholeLines(out)).filter((entry) => entry !== undefined);
}

/** `decide` sees the log as it stands, and nobody else can add to it until its action is written. */
export async function decideAndLog(out: string, decide: (entries: AuditEntry[]) => Action): Promise<AuditEntry> {
  const lock = await Lock.wait(lockFolder(out, 'audit'), 70);
  try {
    const path = join(out, AUDIT_LOG);
    const whole = wholeLines(out);
    const entries = parse(whole).filter((entry) => entry !== undefined);
    const [last, head] = [entries.at(-1) ?? START, readJson<Link>(join(out, HEAD)) ?? START];
    // Chaining from the head keeps a gap visible for good.
    const { number, hash } = head.number >= last.number ? head : last;
    const body = {
      format: 1 as const,
      number: number + 1,
      at: new Date().toISOString(),
      ...decide(entries),
      previous: hash,
    };
    const entry = { ...body, hash: sha256(JSON.stringify(body)) };
    unlessMissing(() => truncateSync(path, whole.length));
    appendFileSync(path, `${JSON.stringify(entry)}\n`, { mode: OWNER_ONLY_FILE });
    flush(path);
    replaceFile(join(out, HEAD), JSON.stringify({ number: entry.number, hash: entry.hash }), false);
    return entry;
  } finally {
    lock.release();
  }
}

export function logAction(out: string, action: Action): Promise<AuditEntry> {
  return decideAndLog(out, () => action);
}

/** The first break in the chain, in words. */
export function breakInChain(out: string): string | undefined {
  // The head is read first, since the log may grow meanwhile.
  const head = readJson<Link>(join(out, HEAD)) ?? START;
  const entries = parse(wholeLines(out));
  let before = START;
  for (const [index, entry] of entries.entries()) {
    const where = `Line ${index + 1} of ${AUDIT_LOG}`;
    if (!entry) return `${where} is damaged.`;
    const { hash, ...body } = entry;
    if (hash !== sha256(JSON.stringify(body))) return `${where} has been altered.`;
    if (entry.previous !== before.hash || entry.number !== before.number + 1)
      return `${where} does not follow the one before.`;
    before = entry;
  }
  if (head.number === 0 || entries[head.number - 1]?.hash === head.hash) return undefined;
  return `${AUDIT_LOG} has lost entries: it once reached entry ${head.number}.`;
}
