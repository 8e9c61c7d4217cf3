import { relative, resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

/** A test that imports the source gets the build, which Node loads and runs by itself in a fraction of the time. */
const built = {
  name: 'built',
  enforce: 'pre',
  resolveId(source, importer) {
    if (!importer || !source.startsWith('.')) return undefined;
    const path = relative(import.meta.dirname, resolve(importer, '..', source)).replaceAll('\\', '/');
    return /^(src|jobs)\//.test(path) ? resolve(import.meta.dirname, 'dist', path) : undefined;
  },
};

// Most tests start real processes, so the limits are there to catch a hang, not to time anything.
export default defineConfig({
  plugins: [built],
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/platform/**'],
    server: { deps: { external: [/\/dist\/(src|jobs)\//] } },
    isolate: false,
    setupFiles: ['test/support/between-files.ts'],
    testTimeout: 90_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
