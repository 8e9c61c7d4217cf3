import { InputError } from '../../errors.js';
import type { Working } from '../../explain/working.js';
import { recordedRuns } from '../../record/run-list.js';
import { lineChart } from '../html/charts.js';
import { type Content, figure, type Html, html, notice, section, table } from '../html/html.js';
import { page, runChoice } from '../html/layout.js';
import type { Call } from '../route.js';

function workingSections({
  description,
  steps,
  excluded,
  valuation_date,
  schedule: { rows },
  net_level,
}: Working): Content {
  const curves = [rows.map((row) => row.terminal_reserve), ...(net_level ? [net_level] : [])].map((curve) =>
    curve.map(Number),
  );
  const byYear = rows.map(({ t, terminal_reserve, valuation_premium }) => [
    t,
    figure(terminal_reserve),
    figure(net_level?.[t] ?? ''),
    figure(valuation_premium),
  ]);
  return [
    section(
      `Working at ${valuation_date}`,
      html`<p>${description.map((line) => html`${line}<br>`)}</p>`,
      excluded
        ? html`<p><strong>It holds no reserve.</strong> ${excluded}</p>`
        : table(
            'Working',
            ['Step', 'Value'],
            steps.map(([what, value]) => [what, figure(value)]),
            1,
            1,
          ),
    ),
    section(
      'Terminal reserve by policy year',
      net_level && html`<p class="soft">Solid: this basis. Dashed: net level, on the same table and interest.</p>`,
      lineChart(
        'Terminal reserve by policy year',
        rows.map(({ t }) => String(t)),
        curves,
      ),
      html`<details><summary>The figures</summary>${table('Reserves by year', ['Year', 'Terminal reserve', 'Net level', 'Premium of the next year'], byYear, 1)}</details>`,
    ),
  ];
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
