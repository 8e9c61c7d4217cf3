// Formulas are put together from terms that a policy may not have. Such a term is ZERO or ONE, and leaves no trace.

export const ZERO = '0';
export const ONE = '1';

function isSum(formula: string): boolean {
  let outer = formula;
  while (outer.includes('(')) outer = outer.replace(/\([^()]*\)/g, '_');
  return /.[+-]/.test(outer);
}

const bracketed = (formula: string): string => (isSum(formula) ? `(${formula})` : formula);

export function sum(...terms: string[]): string {
  return (
    terms
      .filter((term) => term !== ZERO)
      .join('+')
      .replaceAll('+-', '-') || ZERO
  );
}

export function product(...factors: string[]): string {
  if (factors.includes(ZERO)) return ZERO;
  const kept = factors.filter((factor) => factor !== ONE);
  return kept.length > 1 ? kept.map(bracketed).join('*') : (kept[0] ?? ONE);
}

export const negative = (formula: string): string => (formula === ZERO ? ZERO : `-${bracketed(formula)}`);

export const less = (from: string, taken: string): string => sum(from, negative(taken));
