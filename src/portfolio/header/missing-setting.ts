import { InputError } from '../../errors.js';
import type { AnyColumn } from '../columns.js';

/** A header that cannot be read until the configuration says more. A draft leaves a blank for what it asks. */
export class MissingSetting extends InputError {
  constructor(
    message: string,
    /** The key under `portfolio`, and the columns that it is wanted for. */
    readonly key: 'amount_unit' | 'day_of_month' | 'columns' | 'defaults',
    readonly columns: readonly AnyColumn[] = [],
  ) {
    super(message);
  }
}
