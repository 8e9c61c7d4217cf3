import { InputError } from '../errors.js';
import { sha256 } from '../files/hashes.js';
import {
  AUDIT_LOG,
  type AuditEntry,
  decideAndLog,
  entryIn,
  isIntact,
  type Link,
  readHead,
  readLogAndLosses,
  readLogLines,
  START,
} from './audit-log.js';
import { statedReason } from './run-request.js';
import { runPlaces } from './runs.js';

export interface LogBreak {
  /** It stays the same as the log grows. */
  readonly id: string;
  readonly text: string;
  /** It stops the approval of that run alone. */
  readonly ofOneRun?: true;
  readonly acknowledged?: AuditEntry;
}

export const MENDING_A_BREAK =
  'Put the whole log back if you have it. If not, run: reserves doctor --acknowledge --reason TEXT';

const breakAt = (what: string, text: string): LogBreak => ({ id: sha256(what).slice(0, 16), text });

/** The log holds `after`, and lacks what led on from it to `reached`. */
function gap(after: Link, reached: Link, line?: number): LogBreak {
  const [first, last] = [after.number + 1, reached.number];
  const numbers = first === last ? `entry ${last} is gone` : `entries ${first} to ${last} are gone`;
  const text = line
    ? `Line ${line} of ${AUDIT_LOG} does not follow the one before${first <= last ? `: ${numbers}` : ''}.`
    : `${AUDIT_LOG} has lost entries: ${first <= last ? numbers : `it is not the log that reached entry ${last}`}.`;
  return breakAt(`${after.hash} ${reached.hash}`, text);
}

function breaksInChain(out: string): LogBreak[] {
  // The head is read first, since the log may grow meanwhile.
  const head = readHead(out);
  const breaks: LogBreak[] = [];
  let before = START;
  let reachesHead = head.number === 0;
  for (const [index, line] of readLogLines(out).entries()) {
    const entry = entryIn(line);
    if (!entry || !isIntact(entry))
      breaks.push(breakAt(line, `Line ${index + 1} of ${AUDIT_LOG} ${entry ? 'has been altered' : 'is damaged'}.`));
    if (!entry) continue;
    if (entry.previous !== before.hash || entry.number !== before.number + 1)
      breaks.push(gap(before, { number: entry.number - 1, hash: entry.previous }, index + 1));
    reachesHead ||= entry.hash === head.hash;
    before = entry;
  }
  return reachesHead ? breaks : [...breaks, gap(before, head)];
}

/** Everything that is wrong with the log, acknowledged or not. */
function logBreaks(out: string): LogBreak[] {
  // The folders are listed first, since a run is logged before it gets its name.
  const places = runPlaces(out, []).filter(({ finished }) => finished);
  const { entries, lost } = readLogAndLosses(out);
  const ended = new Set(entries.filter(({ action }) => action === 'finished').map(({ run_id }) => run_id));
  const unlogged = places
    .filter(({ run_id }) => !ended.has(run_id))
    .map(({ run_id, period }): LogBreak => {
      const text = `${AUDIT_LOG} has no entry for the end of run ${run_id} of ${period}.`;
      return { ...breakAt(run_id, text), ofOneRun: true };
    });
  const losses = lost.map(({ hash, actor, action, run_id, period, at }) =>
    breakAt(hash, `${AUDIT_LOG} no longer shows that ${actor} ${action} run ${run_id} of ${period} at ${at}.`),
  );
  const acknowledgements = entries.filter((entry) => entry.action === 'acknowledged' && isIntact(entry));
  return [...breaksInChain(out), ...losses, ...unlogged].map((found) => {
    const entry = acknowledgements.find(({ details }) => Object.hasOwn(Object(details?.breaks), found.id));
    return { ...found, acknowledged: entry };
  });
}

export const openBreaks = (out: string): LogBreak[] => logBreaks(out).filter(({ acknowledged }) => !acknowledged);

/** Each with its reason, in words. */
export function acknowledgedBreaks(out: string): string[] {
  return logBreaks(out).flatMap(({ text, acknowledged: entry }) =>
    entry ? `${text} Acknowledged by ${entry.actor} at ${entry.at}: ${entry.reason}` : [],
  );
}

/** The breaks stay in the log and in every listing, but no longer stop an approval or fail a verification. */
export function acknowledgeBreaks(out: string, by: string, why: string | undefined): Promise<AuditEntry> {
  const reason = statedReason(why, 'An acknowledgement');
  return decideAndLog(out, () => {
    const breaks = openBreaks(out).map(({ id, text }) => [id, text]);
    if (breaks.length === 0) throw new InputError(`${AUDIT_LOG} has no break to acknowledge.`);
    return { action: 'acknowledged', actor: by, reason, details: { breaks: Object.fromEntries(breaks) } };
  });
}
