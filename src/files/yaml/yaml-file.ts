import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import type * as z from 'zod';
import { InputError, messageOf } from '../../errors.js';

export type KeyPath = readonly PropertyKey[];

const SHAPES: Record<string, string> = {
  object: 'must hold keys and values, such as { key: value }.',
  record: 'must hold names, each with its value.',
  array: 'must be a list, such as [first, second].',
  string: 'must be a single value.',
};

/** A YAML file that can say on which line each mistake is. */
export class YamlFile {
  private readonly lines = new LineCounter();
  private readonly problems: string[] = [];
  private readonly document: Document;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.document = parseDocument(plainYaml(text), {
      lineCounter: this.lines,
      schema: 'failsafe',
      merge: true,
      // A pretty error quotes the line, which may hold a password.
      prettyErrors: false,
      logLevel: 'silent',
    });
    const [error] = this.document.errors;
    if (error) throw new InputError(`${path}, line ${this.lines.linePos(error.pos[0]).line}: ${error.message}.`);
  }

  parse<Value>(schema: z.ZodType<Value>): Value {
    const result = schema.safeParse(this.contents(), { reportInput: true });
    for (const issue of result.error?.issues ?? []) {
      if (issue.code === 'unrecognized_keys') this.complain([...issue.path, issue.keys[0]], issue.message);
      else if (issue.code !== 'invalid_type') this.complain(issue.path, issue.message);
      else
        this.complain(
          issue.path,
          issue.input === undefined ? 'is missing.' : (SHAPES[issue.expected] ?? issue.message),
        );
    }
    this.stopIfWrong();
    return result.data as Value;
  }

  complain(keys: KeyPath, message: string): void {
    this.problems.push(`${this.path}, line ${this.lineOf(keys)}: ${keys.join('.') || 'the file'}: ${message}`);
  }

  stopIfWrong(): void {
    if (this.problems.length > 0) throw new InputError([...new Set(this.problems)].slice(0, 20).join('\n'));
  }

  private contents(): unknown {
    try {
      return this.document.toJS() || {};
    } catch (error) {
      throw new InputError(`${this.path}: ${messageOf(error)}.`);
    }
  }

  /** The line of the deepest of these keys that the file has. */
  private lineOf(keys: KeyPath): number {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const key of keys) {
      if (isAlias(node)) node = node.resolve(this.document);
      const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && item.key.value === key) : undefined;
      node = pair ? pair.value : isSeq(node) ? node.items[Number(key)] : undefined;
      const marker = pair ? pair.key : node;
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
    }
    return this.lines.linePos(offset).line;
  }
}

/** The parser knows neither a lone CR as a line end nor a no-break space as indentation. */
export function plainYaml(text: string): string {
  return text.replace(/\r(?!\n)/g, '\n').replaceAll('\u00a0', ' ');
}
