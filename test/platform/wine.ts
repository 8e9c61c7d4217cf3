import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, ROOT, workspace } from '../support/cli.js';
import { WINDOWS_NODE } from './installed-programs.js';

/** Wine shows the root folder as drive Z. */
export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;
export const linuxPath = (path) => path.replace(/^Z:/, '').replaceAll('\\', '/');

/** A Windows of its own, in a temporary folder. */
export class Wine {
  private readonly folder = workspace();
  private readonly prefix = join(this.folder, 'prefix');
  private started = 0;

  async setUp() {
    mkdirSync(this.prefix);
    // The server waits a minute for the next command, which then need not start Windows again.
    await this.start('wineserver', ['-p60']).done;
    // Node 20 needs a later Windows than Wine claims to be at first.
    await this.start('winecfg', ['-v', 'win10']).done;
  }

  node(args, options = {}) {
    return this.start('wine', [join(ROOT, WINDOWS_NODE), ...args], options);
  }

  reserves(args, options = {}) {
    return this.node([windowsPath(BIN), ...args], options);
  }

  /** Ends every process of this Windows, and no other. */
  async stop() {
    await this.start('wineserver', ['-k']).done;
    await this.start('wineserver', ['-w']).done;
  }

  /** Output goes to files, because Node under Wine cannot write to a pipe of Linux. */
  private start(program, args, { cwd = this.folder, env = {} } = {}) {
    const { REDIS_URL, RESERVES_CONFIG, RESERVES_OUT, DISPLAY, ...inherited } = process.env;
    const own = {
      WINEPREFIX: this.prefix,
      WINEDEBUG: '-all',
      // No offer to download .NET or a browser, and no entries in the user's menus.
      WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
      LC_ALL: 'C.UTF-8',
    };
    const paths = ['stdout', 'stderr'].map((name) => join(this.folder, `${name}-${this.started++}`));
    const files = paths.map((path) => openSync(path, 'w'));
    const child = spawn(program, args, { cwd, env: { ...inherited, ...own, ...env }, stdio: ['ignore', ...files] });
    for (const file of files) closeSync(file);
    const output = () => ({ stdout: readFileSync(paths[0], 'utf8'), stderr: readFileSync(paths[1], 'utf8') });
    return { output, done: once(child, 'exit').then(([code]) => ({ code, ...output() })) };
  }
}
