import { monthIndex } from '../../src/calendar/dates.js';
import { parsePeriod } from '../../src/calendar/period.js';
import { InputError } from '../../src/errors.js';
import { groupNamed, groupWorking } from '../../src/explain/group-working.js';
import type { BookResults } from '../../src/ifrs17/book.js';
import { loadFileConfiguration, measureFile } from '../../src/ifrs17/from-file.js';
import { storedResults } from '../../src/ifrs17/stored.js';
import { groupInFull } from '../../src/ifrs17/summarise.js';
import { type Decimals, decimalsOf, fixed, placesIn, withThousands } from '../../src/money/money.js';
import { recordedRuns } from '../../src/record/run-list.js';
import { runOfRecord } from '../../src/record/run-of-record.js';
import { findFinishedRun, manifestOf } from '../../src/record/runs.js';
import { modelName } from '../../src/report/ifrs17/names.js';
import { notActualInWords, scopeInWords } from '../../src/valuation/ifrs17/summary.js';
import { configPath, type Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printJson, table } from '../terminal/print.js';

type GroupFlags = Flags & { run?: string };

/** The named run's, or the period's run of record's. A configuration with no products is measured from its file. */
async function resultsFor(flags: GroupFlags): Promise<{ results: BookResults; decimals: Decimals; run_id?: string }> {
  const period = parsePeriod(flags.period);
  const configuration = flags.run ? undefined : loadFileConfiguration(configPath(flags));
  if (configuration && !configuration.projects)
    return { ...configuration, results: (await measureFile(configuration, monthIndex(period.valuationDate))).results };
  const { out } = places(flags);
  const run = flags.run ?? runOfRecord(recordedRuns(out), { period: period.name, period_kind: period.kind })?.run_id;
  if (!run)
    throw new InputError(`There is no finished run of ${flags.period} in ${out}. A group is explained from its run.`);
  const place = findFinishedRun(out, run);
  if (place.period !== period.name) throw new InputError(`Run ${run} is of ${place.period}, not ${flags.period}.`);
  const results = storedResults(place);
  const { ifrs17 } = manifestOf(place);
  const totals = Object.entries(ifrs17?.status === 'measured' ? ifrs17.totals : {});
  return {
    results,
    decimals: Object.fromEntries(totals.map(([code, { csm }]) => [code, placesIn(csm)])),
    run_id: place.run_id,
  };
}

export async function explainGroup(name: string, flags: GroupFlags): Promise<void> {
  const { results, decimals, run_id } = await resultsFor(flags);
  const group = groupNamed(results, name);
  const { period, from, not_actual } = results;
  if (flags.json) {
    printJson({ group: group.name, run_id, period, from, not_actual, ...groupInFull(group, decimals) });
    return;
  }
  const money = (amount: number | undefined): string =>
    amount === undefined ? '' : withThousands(fixed(amount, decimalsOf(decimals, group.currency)));
  print(
    `Group ${group.name} ${scopeInWords(results)}${run_id ? ` (run ${run_id})` : ''}`,
    `${modelName((english) => english, group.model)}${group.currency && `, in ${group.currency}`}. The steps are those of docs/ifrs17-methods.md.`,
    ...(group.model === 'held'
      ? ["It has its reinsurer's signs: its liability is our asset, and its profit our cost."]
      : []),
    ...(not_actual.length > 0 ? [notActualInWords(results)] : []),
    ...(results.shared.includes(group.portfolio)
      ? ['Some of its amounts are shares of those of its whole portfolio.']
      : []),
    ...groupWorking(group).flatMap(({ headings, lines }) => [
      '',
      ...table([headings, ...lines.map(([label, ...amounts]) => [label, ...amounts.map(money)])]),
    ]),
  );
}
