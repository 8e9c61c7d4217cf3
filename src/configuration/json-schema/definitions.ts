import { type Json, nestedIn } from './spellings-as-json.js';

/** A shorter schema is easier to read where it is used. */
const SHORTEST_SHARED = 150;

function shapeOf({ description, ...shape }: Json): string {
  return JSON.stringify(shape);
}

/** Writes each repeated part once. zod can do that only within one conversion, and each form has its own. */
export function withDefinitions(root: Json): Json {
  const uses = new Map<string, number>();
  function count(json: Json): void {
    const earlier = uses.get(shapeOf(json)) ?? 0;
    uses.set(shapeOf(json), earlier + 1);
    if (earlier === 0) for (const [nested] of nestedIn(json)) count(nested);
  }
  count(root);

  const definitions: Record<string, Json> = {};
  const names = new Map<string, string>();
  function share(json: Json, path: readonly string[]): void {
    const shape = shapeOf(json);
    const isKnown = names.has(shape);
    if (!isKnown) for (const [nested, key] of nestedIn(json)) share(nested, key && key !== '*' ? [...path, key] : path);
    if (uses.get(shape) === 1 || shape.length < SHORTEST_SHARED) return;
    if (!isKnown) {
      // By the key that first has it, so that a change elsewhere renames nothing.
      let name = path.join('.');
      while (name in definitions) name += '_';
      names.set(shape, name);
      definitions[name] = JSON.parse(shapeOf(json));
    }
    for (const key of Object.keys(json)) if (key !== 'description') delete json[key];
    // Draft 7 ignores whatever stands beside a $ref.
    const reference = { $ref: `#/definitions/${names.get(shape)}` };
    Object.assign(json, json.description ? { allOf: [reference] } : reference);
  }
  share(root, []);
  return { ...root, definitions };
}
