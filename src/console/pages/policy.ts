import { InputError } from '../../errors.js';
import { RATE_FILES_TITLE, rateInWords } from '../../explain/rate-files.js';
import type { Working } from '../../explain/working.js';
import { recordedRuns } from '../../record/run-list.js';
import { lineChart } from '../html/charts.js';
import { type Content, figure, type Html, html, notice, section, table } from '../html/html.js';
import { page, runChoice } from '../html/layout.js';
import type { Call } from '../route.js';

const paragraph = (lines: readonly string[]): Html => html`<p>${lines.map((line) => html`${line}<br>`)}</p>`;

function workingSection({ description, steps, excluded, valuation_date, rate_files, limits }: Working): Content {
  // The reserve is the total of the steps up to it. Those that follow stand beside it.
  const total = steps.findIndex(([what]) => what.startsWith('Reserve (')) + 1;
  const rows = steps.map(([what, value]) => [what, figure(value)]);
  return section(
    `Working at ${valuation_date}`,
    paragraph(description),
    excluded
      ? html`<p><strong>It holds no reserve.</strong> ${excluded}</p>`
      : table('Working', ['Step', 'Value'], rows.slice(0, total), 1, 1),
    total < rows.length && table('Beside the reserve', ['Beside the reserve', 'Value'], rows.slice(total), 1),
    rate_files && paragraph([`${RATE_FILES_TITLE}:`, ...rate_files.map(rateInWords)]),
    limits && html`<p class="soft">${limits}</p>`,
  );
}

function scheduleSection({ schedule: { rows, note }, net_level }: Working): Content {
  const title = 'Terminal reserve by policy year';
  const own = rows.map((row) => row.terminal_reserve);
  const curves = [own, ...(net_level ? [net_level] : [])].map((curve) =>
    curve.map((amount) => (amount === '' ? undefined : Number(amount))),
  );
  const headings = ['Year', 'Terminal reserve', ...(net_level ? ['Net level'] : []), 'Premium of the next year'];
  const byYear = rows.map(({ t, terminal_reserve, valuation_premium }) => [
    t,
    figure(terminal_reserve) || 'not known',
    ...(net_level ? [figure(net_level[t] ?? '')] : []),
    figure(valuation_premium),
  ]);
  return section(
    title,
    note && html`<p class="soft">${note}</p>`,
    net_level && html`<p class="soft">Solid: this basis. Dashed: net level, on the same table and interest.</p>`,
    own.some(Boolean) &&
      lineChart(
        title,
        rows.map(({ t }) => String(t)),
        curves,
      ),
    html`<details><summary>The figures</summary>${table('Reserves by year', headings, byYear, 1)}</details>`,
  );
}

export function workingSections(working: Working): Content {
  return [workingSection(working), scheduleSection(working)];
}

export async function policyPage({
  backend,
  user,
  input,
  reply,
}: Call<{ run?: string; id?: string; coverage?: string }>): Promise<Html> {
  const runs = recordedRuns(backend.out).filter((run) => run.counts && !run.missing && !run.pruned);
  const head = html`<h1>Look up a policy</h1>`;
  if (runs.length === 0)
    return page(
      user,
      'Policy',
      head,
      notice('plain', 'A policy is looked up in a finished run. Close a period first.'),
    );
  const search = html`<form action="/policy">${runChoice('Run', 'run', runs, input.run)}
    <label>Policy number<input name="id" required maxlength="200" value="${input.id}"></label>
    <label>Coverage <small>only for a rider</small><input name="coverage" maxlength="200" value="${input.coverage}"></label>
    <div class="actions"><button>Look up</button></div></form>`;
  const { run, id, coverage } = input;
  const found =
    run &&
    id &&
    (await backend.service.launcher
      .launch('explain', { run: backend.finished(run).run_id, id, coverage: coverage || undefined })
      .then(workingSections, (error) => {
        if (!(error instanceof InputError)) throw error;
        reply.code(404);
        return notice('warn', html`<p role="alert">${error.message}</p>`);
      }));
  return page(user, 'Policy', head, section('Policy', search), found);
}
