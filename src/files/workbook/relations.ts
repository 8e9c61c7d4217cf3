import { posix } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import type { ZipParts } from './zip-parts.js';

export interface Relation {
  readonly id: string;
  /** The last word of its type, which strict and ordinary workbooks share. */
  readonly type: string;
  readonly part: string;
}

/** The parts that a part refers to, whatever they are called. The package itself is the owner ''. */
export async function relationsOf(parts: ZipParts, owner: string): Promise<Relation[]> {
  const folder = posix.dirname(owner);
  const list = posix.join(folder, '_rels', `${posix.basename(owner)}.rels`);
  const relations: Relation[] = [];
  if (!parts.has(list)) return relations;
  await parts.read(list, {
    open(_, { Id = '', Type = '', Target }) {
      if (!Target) return;
      const path = posix.resolve('/', folder, Target.replaceAll('\\', '/')).slice(1);
      relations.push({ id: Id, type: posix.basename(Type), part: parts.has(path) ? path : percentDecoded(path) });
    },
  });
  return relations;
}
