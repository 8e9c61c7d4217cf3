import type { ComparedRun } from '../record/compared-runs.js';
import { companyTotalOf, type RecordedRun } from '../record/run-list.js';
import { closeKindName } from './names.js';
import type { Report } from './report.js';

// What a reader must know about an earlier figure: that its run was incomplete, or that its date has another figure.

/** `when` is a date or a period. */
function comparedAt({ run }: Report, when: string | undefined): ComparedRun | undefined {
  const { previous, yearEnd } = run.comparisons ?? {};
  return [previous, yearEnd].find((own) => own && when?.startsWith(own.run.period));
}

const isIncomplete = ({ status }: RecordedRun): boolean => status === 'complete_with_rejects';

/** Tells a run from the others of its date, if their reserves differ: by its kind of close, or else by the end of its id. */
export function whichClose(
  report: Report,
  { run_id = '', period, period_kind }: Partial<RecordedRun>,
): string | undefined {
  const { run, others = [] } = comparedAt(report, period) ?? {};
  if (others.length === 0) return undefined;
  const hasTwin = [run, ...others].some((own) => own?.run_id !== run_id && own?.period_kind === period_kind);
  return hasTwin ? `${report.say('run', 'proses')} ${run_id.slice(-4)}` : closeKindName(report.say, period_kind);
}

/** The heading of a column of figures at an earlier date, with a line for each mark. */
export function marked(report: Report, heading: string, date: string | undefined): string {
  const { run } = comparedAt(report, date) ?? {};
  const marks = run ? [whichClose(report, run), isIncomplete(run) && report.say('INCOMPLETE', 'TIDAK LENGKAP')] : [];
  return [heading, ...marks].filter(Boolean).join('\n');
}

function closeInWords({ say }: Report, { run_id, period_kind, approved, approval_ended }: RecordedRun): string {
  const unapproved = approval_ended
    ? say('no longer approved', 'tidak lagi disetujui')
    : say('not approved', 'belum disetujui');
  const standing = approved ? say('approved', 'disetujui') : unapproved;
  return `${closeKindName(say, period_kind)} (${say('run', 'proses')} ${run_id}, ${standing})`;
}

function amountsInWords(report: Report, run: RecordedRun): string {
  const { say } = report;
  const listed = (amounts: string[][]): string =>
    amounts.map(([currency, amount]) => `${currency} ${report.inWords(amount)}`).join(' + ') || '0';
  const company = companyTotalOf(run);
  const policies = company
    ? `${listed([[company.currency, company.reserve]])} ${say('for the whole company', 'untuk seluruh perusahaan')}`
    : listed(Object.entries(run.totals).map(([currency, { reserve }]) => [currency, reserve]));
  const technical = run.technical_totals && listed(Object.entries(run.technical_totals));
  return [
    `${say('policy reserves of', 'cadangan polis')} ${policies}`,
    technical &&
      `${say('gross technical reserves of', 'cadangan teknis bruto')} ${technical}${company ? say(', before conversion', ', sebelum konversi') : ''}`,
  ]
    .filter(Boolean)
    .join(say(' and ', ' dan '));
}

function notesAt(report: Report, date: string): string[] {
  const { say } = report;
  const compared = comparedAt(report, date);
  if (!compared) return [];
  const { run, others } = compared;
  const notes = others.map((other) => {
    const [close, amounts] = [closeInWords(report, other), amountsInWords(report, other)];
    return say(
      `The ${close} has other figures at that date, with ${amounts}.`,
      `Angka ${close} pada tanggal itu berbeda, dengan ${amounts}.`,
    );
  });
  if (others.length > 0) {
    const close = closeInWords(report, run);
    notes.unshift(say(`The figures at ${date} are those of the ${close}.`, `Angka per ${date} berasal dari ${close}.`));
  }
  if (isIncomplete(run)) {
    const rows = report.inWords((run.counts?.rejected ?? 0) + (run.claims_rejected ?? 0));
    notes.push(
      say(
        `The run at ${date} is INCOMPLETE. Its rejected rows (${rows}) are not in its figures, so the change since then may mislead.`,
        `Proses per ${date} TIDAK LENGKAP. Baris yang ditolak (${rows}) tidak termasuk dalam angkanya, sehingga perubahan sejak itu dapat menyesatkan.`,
      ),
    );
  }
  return notes;
}

/** The marks of these dates in sentences, or '' if they have none. */
export function comparisonNotes(report: Report, ...dates: (string | undefined)[]): string {
  return [...new Set(dates)].flatMap((date) => (date ? notesAt(report, date) : [])).join(' ');
}
