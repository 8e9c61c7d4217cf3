import {
  CST,
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  Parser,
  parseDocument,
} from 'yaml';
import type * as z from 'zod';
import { InputError, messageOf } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { BLANK, type Blank, blanksIn, blanksInWords } from './blanks.js';
import { splitNumbers } from './split-numbers.js';

export type KeyPath = readonly PropertyKey[];

const SHAPES: Record<string, string> = {
  object: 'must hold keys and values, such as { key: value }.',
  record: 'must hold names, each with its value.',
  array: 'must be a list, such as [first, second].',
  string: 'must be a single value.',
};

const CHECK_BRACKETS = 'Check the brackets and the indentation.';

function tooDeep(path: string, line: number, advice: string): InputError {
  return new InputError(
    `${path}, line ${line}: lists and keys are nested deeper than the limit of ${LIMITS.yamlLevels} levels. ${advice}`,
  );
}

/** Feeds the parser one token at a time, to stop it before it recurses too far. */
function refuseDeepText(path: string, text: string): void {
  let line = 1;
  const parser = new Parser(() => line++);
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.filter(CST.isCollection).length > LIMITS.yamlLevels) throw tooDeep(path, line, CHECK_BRACKETS);
  }
}

/** An alias adds the levels of the value that it stands for. */
function refuseDeepAliases(path: string, document: Document, lines: LineCounter): void {
  const anchors = new Map<string, { levels: number }>();
  const levelsIn = (node: unknown, above: number): number => {
    if (isPair(node)) return Math.max(levelsIn(node.key, above), levelsIn(node.value, above));
    if (!isNode(node)) return 0;
    // Until a value ends, an alias of it is within it, and so has no end.
    const own = { levels: Number.POSITIVE_INFINITY };
    if (node.anchor) anchors.set(node.anchor, own);
    if (isAlias(node)) own.levels = anchors.get(node.source)?.levels ?? 0;
    else if (!isCollection(node)) own.levels = 0;
    else own.levels = 1 + node.items.reduce((most: number, item) => Math.max(most, levelsIn(item, above + 1)), 0);
    if (above + own.levels <= LIMITS.yamlLevels) return own.levels;
    throw tooDeep(path, lines.linePos(node.range?.[0] ?? 0).line, adviceOn(node, own.levels));
  };
  levelsIn(document.contents, 0);
}

function adviceOn(node: Node, levels: number): string {
  if (!isAlias(node)) return CHECK_BRACKETS;
  return Number.isFinite(levels)
    ? `The levels of the alias *${node.source} count too.`
    : `The alias *${node.source} is inside the value that it stands for.`;
}

/** A YAML file that can say on which line each mistake is. */
export class YamlFile {
  private readonly lines = new LineCounter();
  private readonly problems: string[] = [];
  private readonly document: Document;
  /** What is legal, but may not be what was meant. */
  readonly warnings: string[];

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    const plain = plainYaml(text);
    refuseDeepText(path, plain);
    this.document = parseDocument(plain, {
      lineCounter: this.lines,
      schema: 'failsafe',
      merge: true,
      // A pretty error quotes the line, which may hold a password.
      prettyErrors: false,
      logLevel: 'silent',
    });
    const [error] = this.document.errors;
    if (error) throw new InputError(`${path}, line ${this.lines.linePos(error.pos[0]).line}: ${error.message}.`);
    refuseDeepAliases(path, this.document, this.lines);
    this.warnings = splitNumbers(this.document, plain).map(
      ({ offset, advice }) => `On line ${this.lines.linePos(offset).line} of the configuration, ${advice}`,
    );
  }

  blanks(): Blank[] {
    return this.text.includes(BLANK) ? blanksIn(this.document, (offset) => this.lines.linePos(offset).line) : [];
  }

  /** A draft is never used, even where its mark would pass for a name. */
  refuseBlanks(): void {
    const blanks = this.blanks();
    if (blanks.length === 0) return;
    const count = blanks.length === 1 ? '1 blank' : `${blanks.length} blanks`;
    const advice = `Replace each ${BLANK}, as the comment above it says.`;
    throw new InputError([`${this.path} still has ${count}. ${advice}`, ...blanksInWords(blanks)].join('\n'));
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

  /** The key has nothing after it, not even empty quotes. */
  isLeftEmpty(keys: KeyPath): boolean {
    const node = this.document.getIn(keys, true);
    return isScalar(node) && node.type === 'PLAIN' && node.value === '';
  }

  warn(keys: KeyPath, message: string): void {
    this.warnings.push(`On line ${this.lineOf(keys)} of the configuration, ${keys.join('.')} ${message}`);
  }

  complain(keys: KeyPath, message: string): void {
    this.problems.push(`${this.path}, line ${this.lineOf(keys)}: ${keys.join('.') || 'the file'}: ${message}`);
  }

  stopIfWrong(): void {
    if (this.problems.length > 0)
      throw new InputError([...new Set([...this.warnings, ...this.problems])].slice(0, 20).join('\n'));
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
