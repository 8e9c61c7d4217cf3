import type * as z from 'zod';
import { BLANK } from '../../files/yaml/blanks.js';
import type { Spelling } from '../../files/yaml/spellings.js';

export type Json = z.core.JSONSchema.JSONSchema;

/** Said by what it is not, since an editor would offer true and false for any value that may be one of those. */
function anyText(empty?: true): Json {
  const type = ['object', 'array', ...(empty ? [] : ['null'])];
  return { not: { type }, pattern: `^(?!${BLANK}$)`, patternErrorMessage: 'Fill in this blank.' } as Json;
}

/** A pattern in JSON Schema has no flags. */
const inAnyCase = (source: string): string =>
  source.replace(/\\.|\[([a-z]+)\]|[a-z]/gi, (part, set = part) =>
    part[0] === '\\' ? part : `[${set.toLowerCase()}${set.toUpperCase()}]`,
  );

const asParsed = (word: string): string | number | boolean =>
  /^(true|false|\d+)$/.test(word) ? JSON.parse(word) : word;

function wordsAsJson(words: readonly string[]): Json[] {
  const distinct = [...new Set(words)];
  const patternErrorMessage = `Write one of: ${distinct.join(', ')}.`;
  return [
    { enum: distinct.map(asParsed) },
    { type: 'string', pattern: `^(${inAnyCase(distinct.join('|'))})$`, patternErrorMessage },
  ];
}

/** The pattern holds a text, and the range a number. */
function patternAsJson(pattern: RegExp, { range, advice }: Spelling): Json {
  return {
    ...range,
    type: ['string', ...(range ? [range.type] : []), ...(pattern.test('true') ? ['boolean'] : [])],
    pattern: pattern.ignoreCase ? inAnyCase(pattern.source) : pattern.source,
    patternErrorMessage: advice && `Write ${advice}.`,
  } as Json;
}

const choicesIn = (json: Json): Json[] => (json.anyOf && Object.keys(json).length === 1 ? json.anyOf : [json]);

export function spellingAsJson(spelling: Spelling, convert: (form: z.ZodType) => Json): Json {
  const { words, pattern, empty, forms = [] } = spelling;
  const choices: Json[] = [
    ...(pattern ? [patternAsJson(pattern, spelling)] : []),
    ...(words ? wordsAsJson(words) : []),
    ...forms.map(convert).flatMap(choicesIn),
  ];
  if (choices.length === 0) return anyText(empty);
  if (empty) choices.push({ type: 'null' });
  return choices.length === 1 ? choices[0] : { anyOf: choices };
}

/** The schemas directly within one, each with the key that leads to it: `*` for any name, and none for a form or an item. */
export function nestedIn({ properties = {}, additionalProperties, items, anyOf = [] }: Json): [Json, string?][] {
  return [
    ...Object.entries(properties).map(([key, json]): [Json, string] => [json as Json, key]),
    ...(typeof additionalProperties === 'object' ? [[additionalProperties, '*'] as [Json, string]] : []),
    ...[...anyOf, ...(items ? [items] : [])].map((json): [Json] => [json as Json]),
  ];
}
