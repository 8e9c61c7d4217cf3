import { randomBytes } from 'node:crypto';
import { basename } from 'node:path';
import * as z from 'zod';
import { lastMonth } from '../../calendar/period.js';
import type { CheckResult } from '../../close/check-portfolio.js';
import { checkFormSecret } from '../access.js';
import { period, requiredReason, runId } from '../api/shapes.js';
import type { Order } from '../backend.js';
import { type Html, html, notice, section, table } from '../html/html.js';
import { form, page } from '../html/layout.js';
import { type Call, Refusal, type Route, route, type User } from '../route.js';
import { countsInWords, findingSections } from './findings.js';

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
});

function startPage({ backend, user, input }: Call<{ run?: string }>): Html {
  const run = input.run ? backend.run(input.run) : undefined;
  const title = run ? `Rerun ${run.period}` : 'Start a close';
  const fields = html`
    ${run ? html`<input type="hidden" name="run" value="${run.run_id}">` : html`<label>Period <small>2025-12, 2025-Q4 or 2025</small><input name="period" required value="${lastMonth().name}"></label>`}
    <label>Reason <small>for the audit trail</small><input name="reason" required maxlength="1000"></label>
    ${run && html`<label><input type="checkbox" name="current_config" value="true"> Use today's configuration <small>in place of the run's own</small></label>`}
    <label>${run ? 'Corrected extract' : 'Extract'} <small>optional, up to ${backend.uploads.megabytes} MB; otherwise the ${run ? 'archived' : 'configured'} portfolio</small><input type="file" name="extract"></label>
    <div class="actions"><button>Check the portfolio</button></div>`;
  return page(
    user,
    title,
    html`<h1>${title}</h1>`,
    section('Nothing starts until you have seen the check', form(user, '/checks', fields, true)),
  );
}

async function readForm({ backend, user, request }: Call<unknown>): Promise<Order> {
  if (!request.isMultipart()) throw new Refusal(400, 'The form must be sent as multipart/form-data.');
  const fields = new Map<string, unknown>();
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
  const { data, error } = FIELDS.safeParse(Object.fromEntries(fields));
  if (data && (data.period || data.run)) return { ...data, upload_id };
  backend.uploads.remove(upload_id);
  throw new Refusal(400, error ? `The ${error.issues[0].path} ${error.issues[0].message}.` : 'The period is needed.');
}

function draftOf(id: string, user: User): Draft {
  const draft = drafts.get(id);
  if (draft?.by !== user.name) throw new Refusal(404, 'That check is no longer at hand. Start again.');
  return draft;
}

function checkPage({ user, params }: Call<unknown>): Html {
  const { order, file, found } = draftOf(params.check, user);
  const { counts, reading } = found;
  const columns = reading.columns.map(({ column, heading, examples, form: written }) => [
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
    counts.rejected > 0
      ? 'The run would be incomplete. Mend the rows below and check again, or start it as it is.'
      : 'No row would be rejected.';
  const buttons = html`<div class="actions"><button>Start the ${order.run ? 'rerun' : 'close'}</button><a class="button quiet" href="/start${order.run && `?run=${order.run}`}">Check another file</a></div>`;
  return page(
    user,
    'Check',
    html`<h1>Check at ${found.valuation_date}</h1><p class="soft">${file ?? `The ${order.run ? 'archived' : 'configured'} portfolio`}. Reason: ${order.reason}</p>`,
    notice(
      counts.rejected > 0 ? 'warn' : 'good',
      html`<p>${countsInWords(counts, 'to value')} ${advice}</p>`,
      form(user, `/checks/${params.check}/start`, buttons),
    ),
    findingSections(found),
    section('How the columns are read', table('Columns', ['Column', 'Heading', 'Read as'], columns)),
  );
}

export const START_ROUTES: Route<unknown>[] = [
  route({
    method: 'GET',
    url: '/start',
    role: 'operator',
    input: z.object({ run: runId.optional() }),
    handle: startPage,
  }),
  route({
    method: 'POST',
    url: '/checks',
    role: 'operator',
    upload: 'form',
    async handle(call) {
      const { backend, user, reply } = call;
      const order = await readForm(call);
      const found = await backend.check(order).catch((error) => {
        backend.uploads.remove(order.upload_id);
        throw error;
      });
      const [id, path] = [randomBytes(16).toString('hex'), backend.uploads.pathOf(order.upload_id)];
      if (drafts.size >= MOST_DRAFTS) drafts.delete([...drafts.keys()][0]);
      drafts.set(id, { by: user.name, order, found, file: path && basename(path) });
      return reply.redirect(`/checks/${id}`, 303);
    },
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
