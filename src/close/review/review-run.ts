import { toIso } from '../../calendar/dates.js';
import { closeName, dayIn } from '../../calendar/period.js';
import { REGISTER } from '../../claims/register/register-kind.js';
import { USUAL_GATES } from '../../configuration/gates-schema.js';
import type { Layout } from '../../portfolio/layout.js';
import { PORTFOLIO } from '../../portfolio/portfolio-kind.js';
import { inputOf, unchangedInput } from '../../record/archive.js';
import type { ComparedRun } from '../../record/compared-runs.js';
import { MENDING_A_BREAK, openBreaks } from '../../record/log-breaks.js';
import type { Manifest, Review, ReviewFinding } from '../../record/manifest.js';
import { isUsable, type RecordedRun, recordedRuns } from '../../record/run-list.js';
import { latestBefore, openingRun } from '../../record/run-of-record.js';
import type { RunRequest } from '../../record/run-request.js';
import { manifestOf } from '../../record/runs.js';
import type { Summary } from '../../valuation/summary/summary.js';
import type { Attempt } from '../attempt.js';
import { changeFindings } from './change-findings.js';
import { claimsFindings } from './claims-findings.js';
import type { ReadFile } from './control-findings.js';
import { openingFindings, openingWarnings, unopenedFindings, yearEndWarnings } from './opening-findings.js';

const IFRS17_MISSING: ReviewFinding = {
  code: 'ifrs17_missing',
  text: 'The IFRS 17 part of this close is missing. Its cause is among the warnings.',
};

function repeatFindings(runs: readonly RecordedRun[], request: RunRequest): ReviewFinding[] {
  const sha256 = inputOf(request, 'portfolio')?.sha256;
  const [same] = runs
    .filter((run) => run.period < request.period && !run.voided && run.portfolio_sha256 === sha256)
    .sort((a, b) => b.period.localeCompare(a.period));
  if (!same) return [];
  const text = `The extract is the same, byte for byte, as that of ${closeName(same)}, in run ${same.run_id}.`;
  return [{ code: 'same_extract', text }];
}

const isInDoubt = ({ needs_review, review }: RecordedRun): boolean =>
  needs_review &&
  review.some(({ code }) => ['row_change', 'reserve_change', 'vanished', 'columns_changed'].includes(code));

function futureFindings({ period, request, configuration }: Attempt): ReviewFinding[] {
  const today = dayIn(new Date(request.started_at), configuration.settings.schedule?.time_zone);
  const date = toIso(period.valuationDate);
  if (date <= today) return [];
  return [{ code: 'future_period', text: `The valuation date ${date} had not come when the run began, on ${today}.` }];
}

async function againstControl(
  { place, request }: Attempt,
  role: 'control' | 'claims_control',
  file: ReadFile,
): Promise<ReviewFinding[]> {
  const path = request[`${role}_file`];
  if (!path) return [];
  const archived = inputOf(request, role);
  const { absentControl, controlFindings } = await import('./control-findings.js');
  return archived ? controlFindings(await unchangedInput(place, archived), file) : absentControl(path, file.kind);
}

/** Sets a valued run beside the rest of the record. Returns its review, and its warnings with those of the record. */
export async function reviewRun(
  attempt: Attempt,
  valued: Omit<Manifest, 'outputs'>,
  summary: Summary,
  layout: Layout,
  claimsLayout: Layout | undefined,
  yearEnd: ComparedRun | undefined,
): Promise<Review & Pick<Manifest, 'warnings'>> {
  const { out, request, period } = attempt;
  const { gates: configured } = attempt.configuration.settings;
  const gates = configured ?? USUAL_GATES;
  const runs = recordedRuns(out);
  // Even a run with no movement has its totals compared.
  const compared =
    runs.find((run) => run.run_id === request.previous_run && isUsable(run)) ??
    openingRun(runs, period) ??
    latestBefore(runs, period);
  // Two cut extracts in a row agree with each other.
  const sound =
    compared &&
    isInDoubt(compared) &&
    latestBefore(
      runs.filter((run) => !isInDoubt(run) && run.period <= compared.period),
      period,
    );
  const earlier = compared && manifestOf(compared);
  const review = [
    ...(await againstControl(attempt, 'control', { kind: PORTFOLIO, layout, rows: summary.rows })),
    ...(claimsLayout && summary.claims
      ? await againstControl(attempt, 'claims_control', {
          kind: REGISTER,
          layout: claimsLayout,
          rows: summary.claims.rows,
        })
      : []),
    ...(gates.same_extract ? repeatFindings(runs, request) : []),
    ...(earlier ? [...changeFindings(valued, earlier, gates), ...claimsFindings(valued, earlier, gates)] : []),
    ...(sound ? changeFindings({ ...valued, policy_movement: undefined }, manifestOf(sound), gates) : []),
    ...openingFindings(runs, request, compared),
    ...unopenedFindings(request, valued),
    ...futureFindings(attempt),
    ...(valued.ifrs17?.status === 'missing' ? [IFRS17_MISSING] : []),
  ];
  const breaks = openBreaks(out).slice(0, 1);
  const ofOpening = valued.previous_run ? openingWarnings(runs, request) : [];
  const warnings = [
    ...breaks.map(({ text }) => `${text} ${MENDING_A_BREAK}`),
    ...ofOpening,
    ...yearEndWarnings(yearEnd, ofOpening),
    ...valued.warnings,
  ];
  return { review, gated: configured && true, warnings };
}
