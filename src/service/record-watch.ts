import { join } from 'node:path';
import { explanationOf } from '../errors.js';
import { makeFolder, readJson, replaceFile } from '../files/disk.js';
import { hasLog, recordHasGone } from '../record/audit-log.js';
import { accessAdvice, deniedPaths, OUTBOX } from '../record/folder-access.js';
import { Lock, lockFolder } from '../record/lock.js';
import { type RecordFault, recordFaults } from '../record/record-faults.js';
import { listRuns } from '../record/staleness.js';

const WATCH_MILLISECONDS = 5000;
const MOST_NAMED = 10;

export interface RecordAlert {
  readonly kind: RecordFault['kind'] | 'folder';
  readonly text: string;
  readonly run_id?: string;
  readonly period?: string;
}

const keyOf = ({ kind, id }: RecordFault): string => `${kind} ${id}`;

/**
 * Alerts once to each fault of the record, whoever caused it. What it has told is kept beside the outbox, and not in
 * the log, so that a log which is being restored is left alone.
 */
export class RecordWatch {
  private timer: NodeJS.Timeout | undefined;
  private hadLog = false;
  private folderProblem: string | undefined;

  constructor(
    private readonly out: string,
    private readonly alert: (alert: RecordAlert) => void,
  ) {}

  start(): void {
    this.timer = setInterval(() => this.look(), WATCH_MILLISECONDS);
    this.look();
  }

  stop(): void {
    clearInterval(this.timer);
  }

  /** Why the service cannot use its folder, if it cannot. */
  obstacle(): string | undefined {
    const [denied] = deniedPaths(this.out);
    return denied ? `The service may not use ${denied}. ${accessAdvice(this.out)}` : this.absence();
  }

  private absence(): string | undefined {
    const isThere = hasLog(this.out);
    this.hadLog ||= isThere;
    return this.hadLog && !isThere ? `${recordHasGone(this.out)} Until then the schedule waits.` : undefined;
  }

  private check(): string | undefined {
    try {
      const obstacle = this.obstacle();
      if (!obstacle) this.tellOfFaults();
      return obstacle;
    } catch (error) {
      return `The record cannot be checked. ${explanationOf(error)}`;
    }
  }

  /** A folder that is moved while it is being read shows faults that it never had, so each must be seen twice. */
  private look(): void {
    const problem = this.check() && this.check();
    if (problem && !this.folderProblem) this.alert({ kind: 'folder', text: problem });
    this.folderProblem = problem;
  }

  private tellOfFaults(): void {
    const path = join(this.out, OUTBOX, 'told');
    const told = (): string[] => readJson<string[]>(path) ?? [];
    const read = (): RecordFault[] => recordFaults(this.out, listRuns(this.out));
    const faults = read();
    const keys = String(faults.map(keyOf));
    if (keys === String(told()) || keys !== String(read().map(keyOf)) || this.absence()) return;
    const lock = Lock.take(lockFolder(this.out, 'watch'));
    if (!lock) return;
    try {
      const known = new Set(told());
      const fresh = faults.filter((fault) => !known.has(keyOf(fault)));
      makeFolder(join(this.out, OUTBOX));
      for (const kind of new Set(fresh.map((fault) => fault.kind))) {
        const own = fresh.filter((fault) => fault.kind === kind);
        const more = own.length > MOST_NAMED ? [`"reserves doctor" lists all ${own.length}.`] : [];
        const text = [...own.slice(0, MOST_NAMED).map((fault) => fault.text), ...more].join('\n');
        this.alert({ kind, text, ...(own.length === 1 && { run_id: own[0].run_id, period: own[0].period }) });
      }
      replaceFile(path, JSON.stringify(faults.map(keyOf)));
    } finally {
      lock.release();
    }
  }
}
