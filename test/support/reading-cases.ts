import { readFileSync } from 'node:fs';
import { fixture } from './cli.js';
import { read } from './reading.js';

/** Reads a folder of test/fixtures/cases, with more `portfolio:` settings or an edited configuration. */
export function readCase(name, settings = '', edit = (config) => config) {
  const yaml = readFileSync(fixture('cases', name, 'close.yaml'), 'utf8');
  const [line, file, own = ''] = /^portfolio: *\{ *file: *"?([^", ]+)"?(?:,(.*))? *\}$/m.exec(yaml);
  const book = readFileSync(fixture('cases', name, file.replace('{period}', '2025-12')));
  return read(book, [own, settings].filter(Boolean).join(','), { config: edit(yaml.replace(line, '')) });
}
