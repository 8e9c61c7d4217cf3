import { isRateFile } from '../actuarial/rates/rate-table.js';
import { yearlyRates } from '../actuarial/rates/yearly-rates.js';
import { type Amount, toAmount } from '../money/minor-units.js';
import { Money } from '../money/money.js';
import type { ContractTerms, Policy } from './policy.js';
import { type FieldName, fieldsWith, type PolicyField } from './policy-fields.js';

// A policy's fields as numbers. These functions run for every policy, and reading a field by a computed name is slow, so
// each is compiled once from POLICY_FIELDS. No input reaches their source.

/** An expression for the field as a number. */
function numberOf(name: FieldName, { type, choices }: PolicyField): string {
  if (type === 'amount') return `Number(policy.${name})`;
  const chosen = choices?.map((value, index) => `policy.${name} === ${JSON.stringify(value)} ? ${index} : `);
  return chosen ? `(${chosen.join('')}-1)` : `policy.${name}`;
}

/** A key that is a number is below this, which leaves room in a 32-bit word for what the product adds. */
const MOST_KEYS = 2 ** 24;

/** The same for two policies only if all these fields are: a small whole number if their values are usual, else text. */
function keyOf(role: 'lives' | 'terms', but?: FieldName): (policy: ContractTerms) => number | string {
  const fields = fieldsWith(role).filter(([name]) => name !== but);
  let keys = 1;
  const steps = fields.map(([name, field]) => {
    const usual = field.choices ? { count: field.choices.length, step: 1 } : field.usual;
    if (!usual) return `if (policy.${name} !== ${field.initial}) return asText(policy);`;
    keys *= usual.count;
    return `value = ${numberOf(name, field)};
      code = (value / ${usual.step}) | 0;
      if (code * ${usual.step} !== value || code >>> 0 >= ${usual.count}) return asText(policy);
      key = (Math.imul(key, ${usual.count}) + code) | 0;`;
  });
  if (keys > MOST_KEYS) throw new RangeError(`The fields of a policy's ${role} have too many usual values.`);
  const asText = (policy: Policy): string => fields.map(([name]) => policy[name]).join(' ');
  return new Function('asText', `return (policy) => { let key = 0, value, code; ${steps.join('\n')} return key; }`)(
    asText,
  );
}

export const livesKey: (policy: ContractTerms) => number | string = keyOf('lives');
/** A projection needs only the lives' survival, which is the same however often premiums are paid. */
export const survivalKey: (policy: ContractTerms) => number | string = keyOf('lives', 'frequency');
export const termsKey: (policy: ContractTerms) => number | string = keyOf('terms');

/** The terms, with the product and basis, and with the death benefits if a file gives them. */
export function contractKey(policy: ContractTerms): number | string {
  const terms = termsKey(policy);
  const { number, product } = policy.productBasis;
  if (isRateFile(product.death_benefits)) return `${number} ${terms} ${yearlyRates(product.death_benefits, policy).id}`;
  return typeof terms === 'number' ? number * MOST_KEYS + terms : `${number} ${terms}`;
}

const isFloat = ({ type }: PolicyField): boolean => type === 'real' || type === 'amount';

/** The fields on which the reserve before floors depends. Floats come first, to keep them aligned. */
const CARRIED = fieldsWith('lives', 'terms', 'own', 'market').sort(
  ([, a], [, b]) => Number(isFloat(b)) - Number(isFloat(a)),
);
if (CARRIED.length > 32) throw new RangeError('A packed policy has one word to say which fields it holds.');

/**
 * A packed policy is a word with a bit for each field that is not at its initial value, then those fields.
 * An amount that is not a safe integer takes a second float, for the digits that the first lacks.
 */
export const MOST_PACKED_WORDS: number = 1 + 4 * CARRIED.length;

const restOf = (amount: Amount, nearest: number): number => new Money(amount).minus(nearest).toNumber();
const amountOf = (nearest: number, rest: number): Amount => toAmount(new Money(nearest).plus(rest), 0);

/** `words` and `floats` are views of the same bytes. `at` counts words, and is odd. Returns where the policy ends. */
type Coder = (policy: Policy, words: Int32Array, floats: Float64Array, at: number) => number;

/** `statement` is given the field's bit, and its next free place. */
function coder(statement: (name: FieldName, field: PolicyField, bit: number, place: string) => string): Coder {
  const statements = CARRIED.map(([name, field], index) =>
    statement(name, field, 1 << index, isFloat(field) ? 'floats[((end += 2) >> 1) - 1]' : 'words[end++]'),
  );
  const body = `let end = at + 1, held = 0, value; ${statements.join('\n')} words[at] |= held; return end;`;
  return new Function('restOf', 'amountOf', `return (policy, words, floats, at) => { ${body} }`)(restOf, amountOf);
}

function packing(name: FieldName, field: PolicyField, bit: number, place: string): string {
  const rest =
    field.type === 'amount' ? `if (!Number.isSafeInteger(value)) ${place} = restOf(policy.${name}, value);` : '';
  return `if (policy.${name} !== ${JSON.stringify(field.initial)}) {
    held |= ${bit}; ${place} = value = ${numberOf(name, field)}; ${rest} }`;
}

/** The word at `at` must be 0. */
export const packPolicy: Coder = coder(packing);

/** The same, with only the fields whose change is an alteration. */
export const packTerms: Coder = coder((name, field, bit, place) =>
  field.roles.includes('market') ? '' : packing(name, field, bit, place),
);

export const unpackPolicy: Coder = coder((name, { type, choices, initial }, bit, place) => {
  const amount = `(Number.isSafeInteger(value = ${place}) ? value : amountOf(value, ${place}))`;
  const value = choices ? `${JSON.stringify(choices)}[${place}]` : type === 'amount' ? amount : place;
  return `policy.${name} = words[at] & ${bit} ? ${value} : ${JSON.stringify(initial)};`;
});
