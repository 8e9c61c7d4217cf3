import { isAlias, isScalar, parseDocument } from 'yaml';
import { decodeText } from '../files/text/encoding.js';
import { plainYaml } from '../files/yaml/yaml-file.js';

const REMOVED = 'removed';
const SECRET_KEYS = [['redis'], ['webhook', 'url']];

/** A configuration without its Redis and webhook URLs, or any URL with a password, even in a comment. */
export function withoutSecrets(bytes: Buffer): Buffer {
  const original = plainYaml(decodeText(bytes));
  let text = original;
  for (const keys of SECRET_KEYS) {
    const document = parseDocument(text, { schema: 'failsafe', logLevel: 'silent' });
    const found = document.getIn(keys, true);
    const node = isAlias(found) ? found.resolve(document) : found;
    if (!isScalar(node) || !node.range || (keys[0] === 'redis' && !/[@?]/.test(String(node.value)))) continue;
    const [start, end] = node.range;
    text = `${text.slice(0, start)}https://${REMOVED}${text[end - 1] === '\n' ? '\n' : ''}${text.slice(end)}`;
  }
  text = text
    .replace(/(\w:\/\/)[^\s/]*:\S*@/g, `$1${REMOVED}@`)
    .replace(/(password=)[^\s&'"]+/gi, `$1${REMOVED}`)
    .replace(/^(\s*#.*(?:hook|url:).*?https?:\/\/)\S+/gim, `$1${REMOVED}`)
    .replace(/^(\s*#.*https?:\/\/)\S*hook\S*/gim, `$1${REMOVED}`);
  return text === original ? bytes : Buffer.from(text);
}
