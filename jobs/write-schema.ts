// `npm run schema`: run it after a change to a key of close.yaml, or to a key's row in the manual.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { configurationJsonSchema } from '../src/configuration/json-schema/json-schema.js';
import { PACKAGE_ROOT } from '../src/release.js';

const schema = configurationJsonSchema((name) => readFileSync(join(PACKAGE_ROOT, 'docs', name), 'utf8'));
// A list of words or of one reference stays on one line.
const text = JSON.stringify(schema, null, 1).replace(/\[\n[^[\]{}]*(\{\s*"\$ref".*\s*\}\s*)?\]/g, (list) =>
  list.replace(/\n */g, ' '),
);
writeFileSync(join(PACKAGE_ROOT, 'config/close.schema.json'), `${text}\n`);
