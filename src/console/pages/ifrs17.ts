import type { Manifest } from '../../record/manifest.js';
import { MISSING_IN_WORDS, notActualInWords, scopeInWords, totalRows } from '../../valuation/ifrs17/summary.js';
import { type Content, figure, html, notice, section, table } from '../html/html.js';

export function ifrs17Section({ ifrs17 }: Manifest): Content {
  if (!ifrs17) return undefined;
  if (ifrs17.status === 'missing')
    return section('IFRS 17', notice('bad', html`<p><strong>${MISSING_IN_WORDS}</strong></p><p>${ifrs17.cause}</p>`));
  const totals = totalRows(ifrs17).map(([label, ...amounts]) => [label, ...amounts.map(figure)]);
  const groups = Object.entries(ifrs17.groups).map(([name, { model, closing, statement }]) => [
    name,
    model,
    ...[closing.csm, closing.loss_component, closing.liability, statement.profit].map(figure),
  ]);
  return section(
    `IFRS 17 ${scopeInWords(ifrs17)}`,
    ifrs17.not_actual.length > 0 && notice('warn', html`<p><strong>${notActualInWords(ifrs17)}</strong></p>`),
    table('IFRS 17 totals', ['Figure', ...Object.keys(ifrs17.totals)], totals, 1),
    html`<details><summary>By group</summary><p>A held group has its reinsurer's signs: its liability is our asset, and its profit our cost.</p>
      ${table('IFRS 17 groups', ['Group', 'Model', 'CSM', 'Loss component', 'Liability', 'Profit'], groups, 2)}</details>`,
  );
}
