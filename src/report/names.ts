import type { BenefitName } from '../actuarial/benefits.js';
import type { MethodName } from '../actuarial/methods/index.js';
import type { AgeBasis } from '../actuarial/mortality-table.js';
import type { Basis, Product } from '../basis/assumptions.js';
import type { Say } from './report.js';

export function methodName(say: Say, method: Basis['method']): string {
  const names: Partial<Record<MethodName, string>> = {
    net_level: say('Net level', 'Premi neto tetap'),
    fpt: 'Full preliminary term',
    crvm: 'CRVM',
    new_jersey: 'New Jersey',
    premium_sufficiency: 'Premium sufficiency',
  };
  return names[method] ?? method[0].toUpperCase() + method.slice(1);
}

export function coverName(say: Say, { benefit, lives }: Product): string {
  const benefits: Record<BenefitName, string> = {
    term: say('Term', 'Berjangka'),
    endowment: say('Endowment', 'Dwiguna'),
    whole_life: say('Whole life', 'Seumur hidup'),
    pure_endowment: say('Pure endowment', 'Dwiguna murni'),
  };
  return benefits[benefit] + { single: '', joint_life: ', joint life', last_survivor: ', last survivor' }[lives];
}

export function ageBasisName(say: Say, basis: AgeBasis): string {
  return {
    last_birthday: say('Age last birthday', 'Usia ulang tahun terakhir'),
    nearest_birthday: say('Age nearest birthday', 'Usia ulang tahun terdekat'),
    next_birthday: say('Age next birthday', 'Usia ulang tahun berikutnya'),
  }[basis];
}

export function named<Item extends { readonly name: string }>(items: readonly Item[], name: string): Item {
  return items.find((item) => item.name === name) as Item;
}
