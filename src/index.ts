export type { Assumptions, Basis, Product } from './basis/assumptions.js';
export { type Configuration, loadConfiguration } from './basis/configuration.js';
export type { Manifest } from './close/finished-run.js';
export { type CheckResult, checkPortfolio } from './close/look-at-portfolio.js';
export type { Observer, Progress } from './close/observer.js';
export { type CloseOptions, type CloseResult, runClose } from './close/run-close.js';
export { InputError, RunFailure } from './errors.js';
export { Money } from './money/money.js';
export { type PolicyInput, type PolicyValuation, type ValuedPolicy, valuePolicy } from './valuation/value-policy.js';
