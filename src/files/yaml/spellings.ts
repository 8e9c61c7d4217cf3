import type * as z from 'zod';

/** How a value may be written. zod cannot see inside a transform, so the editors' schema is made from these. */
export interface Spelling {
  /** In any case. */
  readonly words?: readonly string[];
  readonly pattern?: RegExp;
  /** The pattern in words. */
  readonly advice?: string;
  /** Of a value that an editor takes for a number. */
  readonly range?: {
    readonly type: 'integer' | 'number';
    readonly minimum: number;
    readonly maximum?: number;
    readonly exclusiveMaximum?: number;
  };
  /** It may be left empty. */
  readonly empty?: true;
  /** It takes any of these forms. */
  readonly forms?: readonly z.ZodType[];
  /** Of a map's keys. */
  readonly keys?: RegExp;
}

export const SPELLINGS = new WeakMap<z.core.$ZodType, Spelling>();

export function spelt<Schema extends z.ZodType>(schema: Schema, spelling: Spelling): Schema {
  SPELLINGS.set(schema, spelling);
  return schema;
}
