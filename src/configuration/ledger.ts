import * as z from 'zod';
import { type Assumptions, LINES, named } from '../basis/assumptions.js';
import { KIND_NAMES, kindsOf, RESERVE_KINDS, type ReserveKey, type ReserveKind } from '../basis/reserve-kinds.js';
import { type IbnrByLine, ibnrOf } from '../claims/ibnr/ibnr-schema.js';
import { squashed } from '../files/forms/form.js';
import { section, text } from '../files/yaml/scalars.js';

/** For each side of a reserve: the account in the balance sheet, and the one in profit or loss. */
export const SIDES = { gross: ['reserve', 'change'], ceded: ['ceded', 'ceded_change'] } as const;
export type Side = keyof typeof SIDES;

const accountKeys = {
  reserve: text.optional(),
  change: text.optional(),
  ceded: text.optional(),
  ceded_change: text.optional(),
};
const accounts = section(accountKeys);
type Accounts = z.output<typeof accounts>;

export interface KindAccounts extends Accounts {
  readonly lines?: Partial<Record<string, Accounts>>;
  readonly kinds?: Record<string, Accounts>;
}

export type Ledger = Partial<Record<ReserveKind | 'policy_reserve', KindAccounts>> & { ifrs17?: unknown };

const ofKind = {
  ...accountKeys,
  lines: section(Object.fromEntries(LINES.map((line) => [line, accounts.optional()]))).optional(),
};

export const ledgerSchema: z.ZodType<Ledger> = section({
  ...Object.fromEntries(['policy_reserve', ...KIND_NAMES].map((kind) => [kind, section(ofKind).optional()])),
  adjustments: section({ ...ofKind, kinds: z.record(z.string(), accounts).optional() }).optional(),
  ifrs17: z.unknown().optional(),
});

export interface SideKey extends ReserveKey {
  readonly side: Side;
}

/** The two accounts of one side. The narrowest entry that names an account gives it. */
export function accountsOf(ledger: Ledger, { kind, line, name, side }: SideKey): (string | undefined)[] {
  const [wide, own] = [ledger[RESERVE_KINDS[kind]], ledger[kind]];
  const ofName = Object.entries(own?.kinds ?? {}).find(([written]) => squashed(written) === squashed(name ?? ''))?.[1];
  const entries = [ofName, own?.lines?.[line], own, wide?.lines?.[line], wide];
  return SIDES[side].map((key) => entries.find((entry) => entry?.[key])?.[key]);
}

/** A sentence for each kind that lacks an account. */
export function missingAccounts(ledger: Ledger, keys: readonly SideKey[]): string[] {
  const lacking = new Map<string, Set<string>>();
  for (const key of keys) {
    const found = accountsOf(ledger, key);
    const names = SIDES[key.side].filter((_, at) => !found[at]);
    if (names.length === 0) continue;
    const id = `${key.kind} has no ${names.join(' and no ')} account`;
    lacking.set(id, (lacking.get(id) ?? new Set<string>()).add(key.name ? `"${key.name}"` : key.line));
  }
  return [...lacking].map(([fault, where]) => `${fault}, for ${[...where].join(', ')}.`);
}

/** Every reserve that the configuration can give rise to. `anyCeded`: the portfolio has a ceded share. */
export function configuredReserves(
  { products, bases }: Assumptions,
  ibnr: IbnrByLine | undefined,
  anyCeded = false,
): SideKey[] {
  return products.flatMap((product) => {
    const { line } = product;
    const ofPolicies = product.basis.flatMap(({ use }) => kindsOf(product, named(bases, use)));
    const estimate = ibnrOf(ibnr, line);
    const ofClaims = [
      ibnr && 'outstanding_claims',
      estimate && estimate.method !== 'none' && 'ibnr',
      estimate && 'confidence' in estimate && estimate.confidence && 'claims_margin',
    ].filter(Boolean) as ReserveKind[];
    // A treaty cedes the risk and none of the fund. A ceded share takes its part of both.
    const ceded = ofPolicies.filter((kind) => (product.reinsurance ? kind !== 'unit_funds' : anyCeded));
    return [
      ...[...ofPolicies, ...ofClaims].map((kind): SideKey => ({ kind, line, side: 'gross' })),
      ...ceded.map((kind): SideKey => ({ kind, line, side: 'ceded' })),
    ];
  });
}
