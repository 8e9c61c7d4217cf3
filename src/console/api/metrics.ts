import { openBreaks } from '../../record/log-breaks.js';
import { rejectedRows } from '../../record/manifest.js';
import { isUsable } from '../../record/run-list.js';
import { manifestOf } from '../../record/runs.js';
import { listRuns } from '../../record/staleness.js';
import { CLOSE_STATES } from '../../service/close-calendar.js';
import type { Backend } from '../backend.js';
import { runShape } from './shapes.js';

/** Read from the folders, so that they hold across restarts and count runs that this service did not start. */
export function metricsText(backend: Backend): string {
  const runs = listRuns(backend.out);
  const calendar = backend.calendar(runs);
  const finished = runs.filter(isUsable);
  const running = runs.filter(({ status }) => status === 'running');
  const [last, lastClean] = [
    finished[0],
    finished.find((run) => run.status === 'complete' && !(run.needs_review && manifestOf(run).gated)),
  ].map((run) => run && manifestOf(run));
  const seconds = (time: string | undefined): number => (time ? Date.parse(time) / 1000 : 0);
  const gauges: [string, string, ...(number | [string, number])[]][] = [
    [
      'last_success_timestamp_seconds',
      'When the latest run finished that has no rejects and is not held for review; 0 if there is none.',
      seconds(lastClean?.finished_at),
    ],
    ['last_finish_timestamp_seconds', 'When the latest finished run finished.', seconds(last?.finished_at)],
    [
      'last_duration_seconds',
      'From the start to the end of the latest finished run.',
      Number((seconds(last?.finished_at) - seconds(last?.started_at)).toFixed(3)),
    ],
    ['last_rejected_rows', 'Rows that the latest finished run rejected.', last ? rejectedRows(last) : 0],
    [
      'queue_depth',
      'Chunks sent to workers and not yet answered.',
      running.reduce((sum, run) => sum + (run.progress?.waiting ?? 0), 0),
    ],
    [
      'runs',
      'Runs in the folder.',
      ...runShape.shape.status.options.map((status): [string, number] => [
        `status="${status}"`,
        runs.filter((run) => run.status === status && !run.missing).length,
      ]),
    ],
    [
      'missing_runs',
      'Finished runs that the log records, whose folders are gone.',
      runs.filter((run) => run.missing && run.finished && !run.voided).length,
    ],
    [
      'closes',
      'Closes in the calendar.',
      ...CLOSE_STATES.map((state): [string, number] => [
        `state="${state}"`,
        calendar.filter((entry) => entry.state === state).length,
      ]),
    ],
    ['log_breaks', 'Breaks in the audit log that nobody has acknowledged.', openBreaks(backend.out).length],
    ['webhook_waiting', 'Events that the webhook has not taken yet.', backend.service.webhook?.outbox.size ?? 0],
  ];
  const lines = gauges.flatMap(([name, help, ...samples]) => [
    `# HELP reserves_${name} ${help}`,
    `# TYPE reserves_${name} gauge`,
    ...samples.map(
      (sample) => `reserves_${name}${typeof sample === 'number' ? ` ${sample}` : `{${sample[0]}} ${sample[1]}`}`,
    ),
  ]);
  return `${lines.join('\n')}\n`;
}
