import { listRuns, manifestOf } from '../../record/runs.js';
import { runShape } from './shapes.js';

/** Read from the folders, so that they hold across restarts and count runs that this service did not start. */
export function metricsText(out: string): string {
  const runs = listRuns(out);
  const running = runs.filter(({ status }) => status === 'running');
  const [last, lastClean] = [runs.find((run) => run.counts), runs.find(({ status }) => status === 'complete')].map(
    (run) => run && manifestOf(run),
  );
  const seconds = (time: string | undefined): number => (time ? Date.parse(time) / 1000 : 0);
  const gauges: [string, string, ...(number | [string, number])[]][] = [
    [
      'last_success_timestamp_seconds',
      'When the latest run without rejects finished; 0 if there is none.',
      seconds(lastClean?.finished_at),
    ],
    ['last_finish_timestamp_seconds', 'When the latest finished run finished.', seconds(last?.finished_at)],
    [
      'last_duration_seconds',
      'From the start to the end of the latest finished run.',
      Number((seconds(last?.finished_at) - seconds(last?.started_at)).toFixed(3)),
    ],
    ['last_rejected_rows', 'Rows that the latest finished run rejected.', last?.counts.rejected ?? 0],
    [
      'queue_depth',
      'Chunks sent to workers and not yet answered.',
      running.reduce((sum, run) => sum + (run.progress?.waiting ?? 0), 0),
    ],
    [
      'runs',
      'Runs in the folder.',
      ...runShape.shape.status.options.map((status): [string, number] => [
        status,
        runs.filter((run) => run.status === status).length,
      ]),
    ],
  ];
  const lines = gauges.flatMap(([name, help, ...samples]) => [
    `# HELP reserves_${name} ${help}`,
    `# TYPE reserves_${name} gauge`,
    ...samples.map(
      (sample) =>
        `reserves_${name}${typeof sample === 'number' ? ` ${sample}` : `{status="${sample[0]}"} ${sample[1]}`}`,
    ),
  ]);
  return `${lines.join('\n')}\n`;
}
