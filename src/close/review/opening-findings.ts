import { closeName, periodNamed } from '../../calendar/period.js';
import type { ComparedRun } from '../../record/compared-runs.js';
import type { Manifest, ReviewFinding } from '../../record/manifest.js';
import { haveSameTotals, isUsable, type RecordedRun } from '../../record/run-list.js';
import { periodBefore } from '../../record/run-of-record.js';
import type { RunRequest } from '../../record/run-request.js';

function fateOf(run: RecordedRun): string {
  if (run.voided) return 'is void';
  if (run.missing) return 'is missing';
  if (run.approval_ended === 'lost') return 'has lost its approval from the log';
  return run.status === 'damaged' ? 'is damaged' : 'is the run of record';
}

function gapFindings(
  runs: readonly RecordedRun[],
  request: RunRequest,
  compared: RecordedRun | undefined,
): ReviewFinding[] {
  const before = periodBefore(periodNamed(request.period, request.period_kind));
  const earlier = runs.filter((run) => run.finished && run.period < request.period);
  const unusable = earlier.find((run) => run.period === before);
  if (request.previous_named || compared?.period === before || !(unusable || earlier.some((run) => !run.voided)))
    return [];
  const gap =
    unusable && !isUsable(unusable)
      ? `Run ${unusable.run_id} of ${before} ${fateOf(unusable)}.`
      : `There is no run of ${before}.`;
  const use = request.previous_run
    ? 'The movement starts from'
    : 'There is no movement, and the totals are compared with';
  const instead = compared ? `${use} run ${compared.run_id} of ${closeName(compared)}.` : 'Nothing was compared.';
  return [{ code: 'no_previous_run', text: `${gap} ${instead}` }];
}

function approvalFindings(runs: readonly RecordedRun[], opening: RecordedRun): ReviewFinding[] {
  const own = runs.filter(({ period }) => period === opening.period);
  const lost = own.find((run) => run.approval_ended === 'lost');
  const signed = opening.approved
    ? lost
    : (own.find((run) => run.approved) ?? lost ?? own.find((run) => run.approval_ended === 'voided'));
  if (!signed) return [];
  const from = `The movement starts from run ${opening.run_id} of ${closeName(opening)}`;
  const text =
    signed === opening
      ? `${from}, which ${fateOf(signed)}.`
      : `${from}${opening.approved ? '' : ', which is not approved'}. Run ${signed.run_id} of ${closeName(signed)} was approved, and ${fateOf(signed)}.`;
  return [{ code: 'unapproved_opening', text }];
}

/** What is amiss with the run that this one opens from, or is compared with. */
export function openingFindings(
  runs: readonly RecordedRun[],
  request: RunRequest,
  compared: RecordedRun | undefined,
): ReviewFinding[] {
  const opening = runs.find(({ run_id }) => run_id === request.previous_run);
  return [...gapFindings(runs, request, compared), ...(opening ? approvalFindings(runs, opening) : [])];
}

/** Without a movement, nothing looks for policies that have vanished. Rows that are numbered never have one. */
export function unopenedFindings(
  request: RunRequest,
  { previous_run, reading }: Pick<Manifest, 'previous_run' | 'reading'>,
): ReviewFinding[] {
  if (!request.previous_run || previous_run || reading.numbered_rows) return [];
  const text = `Run ${request.previous_run} cannot be opened from, so the totals were compared and the policies were not. The warnings say why.`;
  return [{ code: 'no_previous_run', text }];
}

/** The opening run may have findings of its own; or two kinds of close may be approved at its date, on different bases. */
export function openingWarnings(runs: readonly RecordedRun[], request: RunRequest): string[] {
  const opening = runs.find(({ run_id }) => run_id === request.previous_run);
  if (opening?.needs_review) {
    const codes = [...new Set(opening.review.map(({ code }) => code))].join(', ');
    return [
      `The movement starts from run ${opening.run_id} of ${closeName(opening)}, whose own findings (${codes}) nobody has approved.`,
    ];
  }
  if (!opening?.approved || request.previous_named) return [];
  return runs
    .filter((run) => run.approved && isUsable(run) && run.period === opening.period && !haveSameTotals(run, opening))
    .map(
      (run) =>
        `The movement starts from the approved close of ${closeName(opening)}. That of ${closeName(run)} is approved too, with other totals. To start from it, give --previous ${run.run_id}.`,
    );
}

/** Each approved close of the year-end that has other reserves than the report shows, unless `ofOpening` names it. */
export function yearEndWarnings(yearEnd: ComparedRun | undefined, ofOpening: readonly string[]): string[] {
  if (!yearEnd) return [];
  const { run, others } = yearEnd;
  return others
    .filter(({ approved, run_id }) => approved && !ofOpening.some((warning) => warning.includes(run_id)))
    .map(
      (other) =>
        `The year-end figures are those of run ${run.run_id} of ${closeName(run)}. Run ${other.run_id} of ${closeName(other)} is approved, with other reserves. To compare with that one, rerun this year's closes in order, and give the first --previous ${other.run_id}.`,
    );
}
