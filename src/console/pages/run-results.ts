import { messageOf } from '../../errors.js';
import { placesIn, sumOf } from '../../money/money.js';
import { archivedConfiguration } from '../../record/archive.js';
import { type Manifest, RUN_FILES } from '../../record/manifest.js';
import { manifestOf, type RunPlace, requestOf, summaryOf } from '../../record/runs.js';
import { basisInWords } from '../../report/basis-in-words.js';
import { patternInWords, resultInWords } from '../../report/parallel-names.js';
import { Report, sayIn } from '../../report/report.js';
import { hasForeignCurrency } from '../../valuation/reporting/converted.js';
import { groupedBy } from '../../valuation/summary/grouped-by.js';
import type { Summary } from '../../valuation/summary/summary.js';
import { waterfallTable } from '../html/charts.js';
import { type Content, figure, html, section, signed, table } from '../html/html.js';
import { countsInWords, findingSections } from './findings.js';
import { ifrs17Section } from './ifrs17.js';
import { experienceSection, movementSection } from './movement.js';
import { claimsSection, technicalSection } from './technical.js';

function productTable(label: string, totals: Manifest['totals'], reserves: Summary['reserves']): Content {
  const rows = groupedBy(reserves, ({ currency, product, adjustment }) => `${currency}${adjustment} ${product}`).map(
    (groups) => {
      const { currency, product, adjustment, reserve } = groups[0];
      const total = (measure: 'sum_assured' | 'reserve'): string =>
        figure(sumOf(groups.map((group) => group[measure])).toFixed(placesIn(reserve)));
      return [
        adjustment ? `${product}: floor adjustment` : product,
        currency,
        total('reserve'),
        figure(sumOf(groups.map((group) => group.policies)).toFixed()),
        total('sum_assured'),
      ];
    },
  );
  const sums = Object.entries(totals).map(([currency, total]) => [
    'Total',
    currency,
    ...[total.reserve, total.policies, total.sum_assured].map(figure),
  ]);
  return table(
    label,
    ['Product', 'Currency', 'Reserve', 'Policies', 'Sum assured'],
    [...rows, ...sums],
    2,
    sums.length,
  );
}

function companySection({ reporting }: Manifest, summary: Summary): Content {
  if (!reporting || !hasForeignCurrency(reporting)) return undefined;
  const { currency, total, rates, opening_rates = {}, by_currency, movement } = reporting;
  const rows = Object.entries(rates).map(([code, rate]) => [
    code,
    ...[by_currency[code]?.reserve ?? '', rate, opening_rates[code] ?? ''].map(figure),
  ]);
  return section(
    `The whole company, in ${currency}`,
    productTable(`Totals by product, in ${currency}`, { [currency]: total }, summary.reporting?.reserves ?? []),
    table('Exchange rates', ['Policies in', `Reserve in ${currency}`, 'Closing rate', 'Opening rate'], rows, 1),
    movement && waterfallTable(`${currency}, all currencies`, movement),
  );
}

function parallelSection({ parallel_run: totals }: Summary): Content {
  if (!totals) return undefined;
  const say = sayIn('en');
  const rows = totals.products.map((own) => [
    `${own.product} (${own.basis})`,
    own.currency,
    patternInWords(say, own),
    signed(own.difference),
    ...[own.reported, own.compared, own.within].map(figure),
  ]);
  const headings = ['Product', 'Currency', 'Pattern', 'Difference', 'Reported', 'Compared', 'Within the tolerance'];
  return section(
    'Parallel run',
    html`<p>${resultInWords(say, totals, figure)}</p>`,
    rows.length > 0 && table('Differences by product and basis', headings, rows, 3),
  );
}

async function assumptionsOf(place: RunPlace, manifest: Manifest, summary: Summary): Promise<Content> {
  const { assumptions, settings } = await archivedConfiguration(place, requestOf(place));
  const report = new Report({ manifest, summary, assumptions, settings, policiesFile: '' }, 'en');
  return assumptions.bases.map((basis) => {
    const facts = basisInWords(report, basis).map(([label, words]) => html`<dt>${label}</dt><dd>${words}</dd>`);
    const products = assumptions.products
      .filter((product) => product.basis.some(({ use }) => use === basis.name))
      .map(({ name }) => name);
    return html`<details><summary>${basis.name} <small>${basis.method}${products.length > 0 && `, for ${products.join(', ')}`}</small></summary><dl>${facts}</dl></details>`;
  });
}

export async function resultSections(place: RunPlace): Promise<Content> {
  const [manifest, summary] = [manifestOf(place), summaryOf(place)];
  const downloads = [
    ...manifest.outputs.map(({ name }) => name).filter((name) => !manifest.pruned && /\.(csv|xlsx)$/.test(name)),
    RUN_FILES.manifest,
  ].map(
    (name) =>
      html`<a class="button ${name !== RUN_FILES.report && 'quiet'}" href="/api/runs/${place.run_id}/files/${name}">${name}</a>`,
  );
  const lookUp = !manifest.pruned && html`<a href="/policy?run=${place.run_id}">Look up a policy</a>.`;
  return [
    findingSections(manifest),
    technicalSection(manifest, summary),
    section(
      'Totals by product',
      html`<p>${countsInWords(manifest.counts, 'valued')} ${lookUp}</p>`,
      productTable('Totals by product', manifest.totals, summary.reserves),
    ),
    companySection(manifest, summary),
    ifrs17Section(manifest),
    claimsSection(manifest, summary),
    movementSection(manifest),
    experienceSection(summary),
    parallelSection(summary),
    section('Downloads', html`<div class="actions">${downloads}</div>`),
    section(
      'Assumptions',
      await assumptionsOf(place, manifest, summary).catch((error) => html`<p>${messageOf(error)}</p>`),
    ),
  ];
}
