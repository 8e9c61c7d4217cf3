// Packs the command line and the libraries that every close loads into a few files, in dist/cli. Node then reads a
// dozen modules where it would read about a thousand, on the coordinator and again on each worker thread.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const options = {
  entryNames: '[name]',
  outdir: 'dist/cli',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // ASCII source is held at one byte a character.
  charset: 'ascii',
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: 'none',
  lineLimit: 160,
  external: ['fastify', '@fastify/*', 'pg', 'node-cron', 'yauzl', 'saxes', 'msgpackr-extract'],
  // Node keeps quiet about a library's deprecated calls only while that library is under node_modules.
  banner: {
    js: "import{createRequire as bundleRequire}from'node:module';const require=bundleRequire(import.meta.url);process.noDeprecation=true;",
  },
  metafile: true,
  logLevel: 'error',
};
// Threads and child processes are started by a name relative to their parent, so all land in one folder. A thread
// shares no module with its parent, so it is packed by itself, with only what it uses.
const groups = [
  ['jobs/reserves', 'src/service/operation-process'],
  ['src/close/workers/task-thread'],
  ['src/close/workers/queue-thread'],
];
const builds = await Promise.all(
  groups.map((names) => build({ ...options, entryPoints: names.map((name) => `dist/${name}.js`) })),
);
chmodSync('dist/cli/reserves.js', 0o755);

const packages = new Set(
  builds
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
);
const notices = [...packages].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^licen[cs]e/i.test(file))
    .map((file) => readFileSync(`${folder}/${file}`, 'utf8'));
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
});
writeFileSync('dist/cli/LICENSES.txt', notices.join('\n\n========\n\n'));
