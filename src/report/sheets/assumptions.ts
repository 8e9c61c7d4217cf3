import type { BasisRule } from '../../basis/assumptions.js';
import { toIso } from '../../calendar/dates.js';
import { basisInWords } from '../basis-in-words.js';
import type { Sheet } from '../layout/sheet.js';
import { coverName } from '../names.js';
import { designInWords } from '../product-in-words.js';
import type { Report, Say } from '../report.js';

function ruleInWords(say: Say, { issuedFrom, issuedBefore, when = [], use }: BasisRule, index: number): string {
  const dates = [
    issuedFrom && `${say('from', 'sejak')} ${toIso(issuedFrom)}`,
    issuedBefore && `${say('before', 'sebelum')} ${toIso(issuedBefore)}`,
  ].filter(Boolean);
  const conditions = [
    ...(dates.length > 0 ? [`${say('issued', 'terbit')} ${dates.join(', ')}`] : []),
    ...when.map(({ key, written }) => `${key} ${say('is', 'adalah')} ${written.join(say(' or ', ' atau '))}`),
  ];
  if (conditions.length > 0) return `${use} ${say('if', 'jika')} ${conditions.join(say(' and ', ' dan '))}`;
  return index > 0 ? `${say('otherwise', 'selain itu')} ${use}` : use;
}

export function assumptionsSheet(report: Report): Sheet {
  const { say, run } = report;
  const sheet = report.sheet(say('Assumptions', 'Asumsi'), say('Assumptions', 'Asumsi'));
  sheet.leastWidths[1] = 85;
  sheet.paragraph(
    say(
      "Policies are valued at the end of the valuation date. Each policy's amounts are rounded once, and every total is their exact sum.",
      'Polis dinilai pada akhir tanggal valuasi. Nilai setiap polis dibulatkan sekali, dan setiap jumlah adalah penjumlahan eksaknya.',
    ),
  );
  sheet.section(say('Products', 'Produk'));
  for (const product of run.assumptions.products) {
    const rules = product.basis.map((rule, index) => ruleInWords(say, rule, index));
    sheet.fact(
      product.name,
      [`${coverName(say, product)}.`, ...designInWords(report, product), `Basis: ${rules.join('; ')}.`].join(' '),
    );
  }
  for (const basis of run.assumptions.bases) {
    sheet.section(`Basis ${basis.name}`);
    for (const [label, words] of basisInWords(report, basis)) sheet.fact(label, words);
  }
  sheet.section(say('Input files, with SHA-256', 'Berkas masukan, dengan SHA-256'));
  for (const { name, sha256 } of run.manifest.inputs) sheet.fact(name, sha256);
  return sheet;
}
