import { canadian } from './canadian.js';
import { commissioners } from './commissioners.js';
import { crvm } from './crvm.js';
import { fullPreliminaryTerm } from './full-preliminary-term.js';
import { illinois } from './illinois.js';
import { netLevel } from './net-level.js';
import { newJersey } from './new-jersey.js';
import { premiumSufficiency } from './premium-sufficiency.js';
import { zillmer } from './zillmer.js';

export const METHODS = {
  net_level: netLevel,
  fpt: fullPreliminaryTerm,
  commissioners,
  crvm,
  new_jersey: newJersey,
  illinois,
  canadian,
  zillmer,
  premium_sufficiency: premiumSufficiency,
} as const;

export type MethodName = keyof typeof METHODS;
