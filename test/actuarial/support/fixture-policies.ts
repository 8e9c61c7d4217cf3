import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { csvRows } from './csv-rows.js';
import { contractOf, life, planOf } from './plan.js';

const PAYMENTS: Record<string, number> = { annual: 1, semiannual: 2, quarterly: 4, monthly: 12, single: 1 };

/** A fixture's portfolio as contracts, read without the product's configuration and portfolio layers. */
export function fixturePolicies(name: string) {
  const config = parse(readFileSync(new URL(`../../fixtures/${name}/close.yaml`, import.meta.url), 'utf8'));
  return csvRows(`test/fixtures/${name}/portfolio.csv`).map((row) => {
    const product = config.products[row.product];
    const basis = config.bases[product.basis];
    const lives = [life(basis.table, Number(row.issue_age), row.sex)];
    if (row.sex2) lives.push(life(basis.table, Number(row.issue_age2), row.sex2));
    const plan = planOf({
      ...basis,
      options: basis,
      lives,
      kind: product.lives ?? 'single',
      benefit: product.benefit,
      term: Number(row.term),
      premiumTerm: row.frequency === 'single' ? 1 : Number(row.premium_term),
      m: PAYMENTS[row.frequency] ?? Number(row.frequency || 1),
    });
    return {
      id: row.policy_id,
      issued: row.issue_date,
      sumAssured: Number(row.sum_assured),
      basis,
      plan,
      contract: contractOf(plan),
    };
  });
}
