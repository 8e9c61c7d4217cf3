// Packs the command line and the libraries that every close loads into a few files, in dist/cli. Node then reads a
// dozen modules where it would read about a thousand, on the coordinator and again on each worker thread.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const CLOSE = 'dist/jobs/commands/run.js';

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

/**
 * esbuild makes a file for each set of commands that share some code, and Node takes over a millisecond to load a file.
 * So whatever is loaded on demand is made to import all that a close starts with, which then lands in one file.
 */
async function closeInOneFile(entryPoints) {
  const { inputs } = (await build({ ...options, entryPoints, write: false })).metafile;
  const importsOf = (file, wanted) => inputs[file].imports.filter(({ kind, external }) => !external && wanted(kind));
  const reachedFrom = (start) => {
    const files = new Set([start]);
    for (const file of files)
      for (const { path } of importsOf(file, (kind) => kind !== 'dynamic-import')) files.add(path);
    return files;
  };
  const ofClose = reachedFrom(CLOSE);
  const onDemand = Object.keys(inputs).flatMap((file) => importsOf(file, (kind) => kind === 'dynamic-import'));
  const joining = new Set(
    onDemand.flatMap(({ path }) => (path.startsWith('dist/') && !ofClose.has(path) ? resolve(path) : [])),
  );
  const contentsOf = (path) => `import ${JSON.stringify(resolve(CLOSE))};\n${readFileSync(path, 'utf8')}`;
  const setup = (plugin) =>
    plugin.onLoad({ filter: /\.js$/ }, ({ path }) => (joining.has(path) ? { contents: contentsOf(path) } : undefined));
  return { name: 'close-in-one-file', setup };
}

// Threads and child processes are started by a name relative to their parent, so all land in one folder. A thread
// shares no module with its parent, so it is packed by itself, with only what it uses.
const commands = ['dist/jobs/reserves.js', 'dist/src/service/operation-process.js'];
const builds = await Promise.all([
  build({ ...options, entryPoints: commands, plugins: [await closeInOneFile(commands)] }),
  build({ ...options, entryPoints: ['dist/src/close/workers/task-thread.js'] }),
  build({ ...options, entryPoints: ['dist/src/close/workers/queue-thread.js'] }),
]);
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
