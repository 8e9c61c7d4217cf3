import { randomBytes } from 'node:crypto';
import { basename } from 'node:path';
import * as z from 'zod';
import { closeName, lastMonth } from '../../calendar/period.js';
import type { CheckResult } from '../../close/check-portfolio.js';
import { InputError } from '../../errors.js';
import type { Reading } from '../../portfolio/reading.js';
import { rejectedRows } from '../../record/manifest.js';
import { claimCountsInWords } from '../../report/technical-names.js';
import { checkFormSecret } from '../access.js';
import { period, requiredReason, runId } from '../api/shapes.js';
import type { Order } from '../backend.js';
import { type Html, html, notice, section, table } from '../html/html.js';
import { form, page } from '../html/layout.js';
import { type Call, Refusal, type Route, route, type User } from '../route.js';
import { countsInWords, findingSections, reviewNotice } from './findings.js';

/** A close that has been checked, and waits for its user to say go. Its id is its idempotency key. */
interface Draft {
  readonly by: string;
  readonly order: Order;
  readonly file: string | undefined;
  readonly found: CheckResult;
}

const MOST_DRAFTS = 100;
const drafts = new Map<string, Draft>();
const FIELDS = z.object({
  period: period.optional(),
  run: runId.optional(),
  reason: requiredReason,
  current_config: z.stringbool().optional(),
  current_extract: z.stringbool().optional(),
});

/** What the form shows: its first values, or what was typed in it. */
type Typed = Partial<Record<keyof typeof FIELDS.shape, string>>;

function startPage({ backend, user }: Call<unknown>, typed: Typed, problem?: string): Html {
  const run = typed.run ? backend.run(typed.run) : undefined;
  const title = run ? `Rerun ${closeName(run)}` : 'Start a close';
  const box = (name: keyof Typed, label: string, instead: string, checked: unknown): Html =>
    html`<label><input type="checkbox" name="${name}" value="true" ${Boolean(checked) && 'checked'}> ${label} <small>in place of ${instead}</small></label>`;
  const hasChanged = run?.stale_because.some(({ code }) => code === 'extract_changed');
  const fields = html`
    ${run ? html`<input type="hidden" name="run" value="${run.run_id}">` : html`<label>Period <small>2025-12, 2025-Q4 or 2025</small><input name="period" required value="${typed.period ?? lastMonth(new Date(), backend.service.scheduler?.schedule.time_zone).name}"></label>`}
    <label>Reason <small>for the audit trail</small><input name="reason" required maxlength="1000" value="${typed.reason}"></label>
    ${run && box('current_config', "Use today's configuration", "the run's own", typed.current_config)}
    ${hasChanged && box('current_extract', "Use the period's extract as it is now", 'the archived copy', !problem || typed.current_extract)}
    <label>${run ? 'Corrected extract' : 'Extract'} <small>optional, up to ${backend.uploads.megabytes} MB; otherwise the ${run ? 'archived' : 'configured'} portfolio</small><input type="file" name="extract"></label>
    <div class="actions"><button>Check the portfolio</button></div>`;
  return page(
    user,
    title,
    html`<h1>${title}</h1>`,
    problem && notice('bad', html`<p role="alert">${problem}</p>`),
    run?.stale && notice('warn', html`<p>The run is stale. ${run.stale_because.map(({ text }) => `${text} `)}</p>`),
    section('Nothing starts until you have seen the check', form(user, '/checks', fields, true)),
  );
}

async function readForm({ backend, user, request }: Call<unknown>): Promise<{ typed: Typed; upload_id?: string }> {
  if (!request.isMultipart()) throw new Refusal(400, 'The form must be sent as multipart/form-data.');
  const fields = new Map<string, string>();
  let upload_id: string | undefined;
  for await (const part of request.parts()) {
    if (part.type === 'field') fields.set(part.fieldname, String(part.value).trim());
    else {
      checkFormSecret(user, fields.get('form_secret'));
      if (part.filename) upload_id = await backend.uploads.save(part.filename, part.file);
      else part.file.resume();
    }
  }
  checkFormSecret(user, fields.get('form_secret'));
  return { typed: Object.fromEntries(fields), upload_id };
}

function orderFrom(typed: Typed, upload_id: string | undefined): Order {
  const { data, error } = FIELDS.safeParse(typed);
  if (data && (data.period || data.run)) return { ...data, upload_id };
  throw new InputError(error ? `The ${error.issues[0].path} ${error.issues[0].message}.` : 'The period is needed.');
}

/** What is wrong with the period or the extract is shown on the form, with what was typed. */
async function checkForm(call: Call<unknown>): Promise<unknown> {
  const { backend, user, reply } = call;
  const { typed, upload_id } = await readForm(call);
  try {
    const order = orderFrom(typed, upload_id);
    const found = await backend.check(order);
    const [id, path] = [randomBytes(16).toString('hex'), backend.portfolioOf(order)];
    if (drafts.size >= MOST_DRAFTS) drafts.delete([...drafts.keys()][0]);
    drafts.set(id, { by: user.name, order, found, file: path && basename(path) });
    return reply.redirect(`/checks/${id}`, 303);
  } catch (error) {
    backend.uploads.remove(upload_id);
    if (!(error instanceof InputError)) throw error;
    reply.code(400);
    return startPage(call, typed, `${error.message}${upload_id ? ' Choose the file again.' : ''}`);
  }
}

function draftOf(id: string, user: User): Draft {
  const draft = drafts.get(id);
  if (draft?.by !== user.name) throw new Refusal(404, 'That check is no longer at hand. Start again.');
  return draft;
}

function checkPage({ user, params }: Call<unknown>): Html {
  const { order, file, found } = draftOf(params.check, user);
  const { counts, reading, claims } = found;
  const columnsOf = ({ columns }: Reading): string[][] =>
    columns.map(({ column, heading, examples, form: written }) => [
      column,
      heading ?? '(a default)',
      [
        ...examples.map((each) => (each.written === each.read_as ? each.written : `${each.written} → ${each.read_as}`)),
        written,
      ]
        .filter(Boolean)
        .join('; '),
    ]);
  const advice =
    rejectedRows(found) > 0
      ? 'The run would be incomplete. Mend the rows below and check again, or start it as it is.'
      : 'No row would be rejected.';
  const buttons = html`<div class="actions"><button>Start the ${order.run ? 'rerun' : 'close'}</button><a class="button quiet" href="/start${order.run && `?run=${order.run}`}">Check another file</a></div>`;
  return page(
    user,
    'Check',
    html`<h1>Check at ${found.valuation_date}</h1><p class="soft">${file ?? `The ${order.run ? 'archived' : 'configured'} portfolio`}. Reason: ${order.reason}</p>`,
    reviewNotice(found.review),
    notice(
      rejectedRows(found) > 0 || found.review?.length ? 'warn' : 'good',
      html`<p>${countsInWords(counts, 'to value')} ${claims && claimCountsInWords(claims.counts)} ${advice}</p>`,
      form(user, `/checks/${params.check}/start`, buttons),
    ),
    findingSections(found),
    section('How the columns are read', table('Columns', ['Column', 'Heading', 'Read as'], columnsOf(reading))),
    claims &&
      section(
        'How the claims are read',
        table('Columns of the claims', ['Column', 'Heading', 'Read as'], columnsOf(claims.reading)),
      ),
  );
}

export const START_ROUTES: Route<unknown>[] = [
  route({
    method: 'GET',
    url: '/start',
    role: 'operator',
    input: z.object({ run: runId.optional(), period: z.string().max(20).optional() }),
    handle: (call) => startPage(call, call.input),
  }),
  route({
    method: 'POST',
    url: '/checks',
    role: 'operator',
    upload: 'form',
    handle: checkForm,
  }),
  route({ method: 'GET', url: '/checks/:check', role: 'operator', handle: checkPage }),
  route({
    method: 'POST',
    url: '/checks/:check/start',
    role: 'operator',
    async handle({ backend, user, params, reply }) {
      const { run_id } = await backend.start(draftOf(params.check, user).order, user.name, params.check);
      return reply.redirect(`/runs/${run_id}`, 303);
    },
  }),
];
