import { placesIn } from '../../money/money.js';
import type { Manifest } from '../../record/manifest.js';
import { sayIn } from '../../report/report.js';
import { businessLineName, claimCountsInWords, ibnrMethodName } from '../../report/technical-names.js';
import { type Cut, labelHeadings, technicalColumns, technicalRows } from '../../report/technical-rows.js';
import { hasForeignCurrency } from '../../valuation/reporting/converted.js';
import { groupedBy } from '../../valuation/summary/grouped-by.js';
import type { Summary } from '../../valuation/summary/summary.js';
import { hasOtherReserves, type TechnicalReserves } from '../../valuation/technical/technical-lines.js';
import { type Content, figure, html, list, section, table } from '../html/html.js';

const say = sayIn('en');

function technicalTable(label: string, technical: TechnicalReserves, cut: Cut): Content {
  const all = [technical.previous?.lines ?? [], technical.year_end?.lines ?? [], technical.lines].flat();
  const decimals = Object.fromEntries(all.map(({ currency, gross }) => [currency, placesIn(gross)]));
  // The page has room for the earlier dates' gross figures alone.
  const columns = technicalColumns(say, technical, decimals).filter(
    ({ key }) => key === 'now net' || !key.endsWith('net'),
  );
  const headings = labelHeadings(say, cut);
  const rows = technicalRows(say, technical, cut);
  // A table has one currency, which keeps its many columns within the page.
  return groupedBy(rows, ({ currency }) => currency).map((own) => {
    const { currency } = own[0];
    const total = {
      currency,
      labels: headings.map((_, at) => (at === 0 ? 'Total' : '')),
      members: own.flatMap(({ members }) => members),
    };
    const cells = [...own, total].map((row) => [...row.labels, ...columns.map(({ amount }) => figure(amount(row)))]);
    const titles = [`${headings[0]}, in ${currency}`, ...headings.slice(1), ...columns.map(({ heading }) => heading)];
    return table(`${label}, in ${currency}`, titles, cells, headings.length, 1);
  });
}

export function technicalSection({ reporting }: Manifest, summary: Summary): Content {
  const own = summary.technical_reserves;
  if (!own || !hasOtherReserves(summary)) return undefined;
  const whole = reporting && hasForeignCurrency(reporting) ? summary.reporting?.technical_reserves : undefined;
  const reasons = own.lines.flatMap(({ name, reason, currency, gross }) =>
    reason ? `${name}, ${currency} ${figure(gross)}: ${reason}` : [],
  );
  return section(
    whole ? `Technical reserves, all currencies in ${reporting?.currency}` : 'Technical reserves',
    technicalTable('Technical reserves by kind', whole ?? own, 'kind'),
    technicalTable('Technical reserves by line', whole ?? own, 'line'),
    html`<details><summary>By kind and line, in each currency</summary>${technicalTable('Technical reserves by kind and line', own, 'kind_and_line')}</details>`,
    reasons.length > 0 && [html`<p>Amounts set outside the model:</p>`, list(reasons)],
  );
}

export function claimsSection({ claims }: Manifest, { claims: worked }: Summary): Content {
  if (!claims || !worked) return undefined;
  const rows = worked.ibnr.map(({ line, currency, method, ibnr, margin, triangle }) => [
    businessLineName(say, line),
    currency,
    ibnrMethodName(say, method),
    ...[ibnr, triangle?.standard_error ?? '', margin].map(figure),
  ]);
  return section(
    'Claims',
    html`<p>${claimCountsInWords(claims.counts)} The report has each triangle.</p>`,
    rows.length > 0 &&
      table('IBNR by line', ['Line', 'Currency', 'Method', 'IBNR', 'Standard error', 'Margin'], rows, 3),
  );
}
