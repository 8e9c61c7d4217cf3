import {
  type Comparison,
  correctionsInWords,
  ifrs17InWords,
  otherAmounts,
  policiesInWords,
  productsAndTotals,
  releasesInWords,
} from '../../record/compare.js';
import { recordedRuns } from '../../record/run-list.js';
import { type Content, figure, type Html, html, notice, section, signed, table } from '../html/html.js';
import { page, runChoice } from '../html/layout.js';
import type { Call } from '../route.js';

function differences(comparison: Comparison): Content {
  const { products, assumptions, corrections, largest_changes, same_portfolio, before, after } = comparison;
  const amounts = (line: { before: string | null; after: string | null; change: string }): string[] => [
    signed(line.change),
    figure(line.before ?? '–'),
    figure(line.after ?? '–'),
  ];
  const moved = largest_changes.map((line) => {
    const query = new URLSearchParams({
      run: (line.after === null ? before : after).run_id,
      id: line.policy_id,
      coverage: line.coverage,
    });
    return [
      html`<a href="/policy?${String(query)}">${line.policy_id} ${line.coverage}</a>`,
      line.product,
      line.currency,
      ...amounts(line),
    ];
  });
  const byProduct = [['Reserve by product', productsAndTotals(comparison)] as const, ...otherAmounts(comparison)].map(
    ([name, lines], at) =>
      section(
        name,
        table(
          at === 0 ? 'Products' : name,
          ['Product', 'Currency', 'Change', 'Before', 'After'],
          lines.map((line) => [line.product, line.currency, ...amounts(line)]),
          2,
          at === 0 ? lines.length - products.length : 0,
        ),
      ),
  );
  return [
    !comparison.same_release && notice('warn', html`<p>${releasesInWords(comparison)}</p>`),
    ...ifrs17InWords(comparison).map((words) => notice('warn', html`<p>${words}</p>`)),
    ...byProduct,
    section(
      'Inputs',
      html`<p>The portfolio file is ${same_portfolio ? 'the same' : 'different'}. The assumptions ${assumptions.length > 0 ? 'differ:' : 'are the same.'}</p>`,
      assumptions.length > 0 &&
        table(
          'Assumptions',
          ['Setting', 'Before', 'After'],
          assumptions.map((each) => [each.setting, each.before, each.after]),
        ),
    ),
    corrections.length > 0 &&
      section(
        'Corrections',
        html`<p>${correctionsInWords(comparison)}</p>`,
        html`<ul>${corrections.map(({ text }) => html`<li>${text}</li>`)}</ul>`,
      ),
    section(
      'Policies that moved most',
      html`<p>${policiesInWords(comparison)}</p>`,
      moved.length > 0 && table('Policies', ['Policy', 'Product', 'Currency', 'Change', 'Before', 'After'], moved, 3),
    ),
  ];
}

export async function comparePage({ backend, user, input }: Call<{ before?: string; after?: string }>): Promise<Html> {
  const runs = recordedRuns(backend.out).filter((run) => run.counts && !run.missing);
  const head = html`<h1>Compare two runs</h1>`;
  if (runs.length < 2)
    return page(
      user,
      'Compare',
      head,
      notice('plain', 'It takes two finished runs. Close another period, or rerun one.'),
    );
  const choices = html`<form action="/compare">${runChoice('Before', 'before', runs, input.before ?? runs[1].run_id)}${runChoice('After', 'after', runs, input.after)}
    <div class="actions"><button>Compare</button></div></form>`;
  const [before, after] = [input.before, input.after].map((id) => id && backend.finished(id).run_id);
  return page(
    user,
    'Compare',
    head,
    section('Runs', choices),
    before && after && differences(await backend.service.launcher.launch('compare', { before, after })),
  );
}
