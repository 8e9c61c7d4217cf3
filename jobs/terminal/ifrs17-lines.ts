import { join } from 'node:path';
import type { CloseResult } from '../../src/close/run-attempt.js';
import { withThousands } from '../../src/money/money.js';
import { RUN_FILES } from '../../src/record/manifest.js';
import { type Ifrs17Measured, MISSING_IN_WORDS, scopeInWords, totalRows } from '../../src/valuation/ifrs17/summary.js';
import { table } from './print.js';

export function totalLines(measured: Ifrs17Measured): string[] {
  const rows = totalRows(measured).map(([label, ...amounts]) => [label, ...amounts.map(withThousands)]);
  const shared = measured.shared.join(', ');
  return [
    ...table([[`IFRS 17 ${scopeInWords(measured)}`, ...Object.keys(measured.totals)], ...rows]),
    ...(shared ? [`Amounts for the whole of ${shared} were shared among their groups.`] : []),
    '',
  ];
}

/** What a close says of IFRS 17 among its figures, and among its files. */
export function ifrs17Lines({ ifrs17, directory, run_id }: CloseResult): { figures: string[]; files: string[] } {
  if (ifrs17?.status !== 'measured')
    return {
      figures: [],
      files: [`${MISSING_IN_WORDS} Mend the cause above, then: reserves rerun ${run_id} --config FILE --reason TEXT`],
    };
  const { journal } = ifrs17;
  return {
    figures: totalLines(ifrs17),
    files: [
      ...(journal ? [`IFRS 17 journal: ${join(directory, RUN_FILES.ifrs17_journal)}`] : []),
      ...(journal?.corrects
        ? [
            `If the IFRS 17 journal of the approved run ${journal.corrects} is posted, post only the correction: ${join(directory, RUN_FILES.ifrs17_correction)}`,
          ]
        : []),
    ],
  };
}
