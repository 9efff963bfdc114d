/**
 * A stand-in for Windows SDCC, which no package registry has. This computer's SDCC does the work, and is made to behave
 * as that does: it opens no path outside the ANSI code page, writes paths in that code page with a drive and
 * backslashes, quotes a source's text in the source's own encoding, and ends its lines with CR LF.
 */
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join, resolve, win32 } from 'node:path';
import iconv from 'iconv-lite';

/** The files that the tools write, and that none of them reads again as they are. */
const OUTPUT = /\.(asm|rst|map|cdb|lk|ihx|dump\w+)$/;

const bytesOf = (text, encoding) => iconv.encode(text, encoding).toString('latin1');
const textOf = (bytes, encoding) => iconv.decode(Buffer.from(bytes, 'latin1'), encoding);
const withCrLf = (text) => text.replace(/\r?\n/g, '\r\n');

/** Text that comes from the tools has a character for each byte. */
class Call {
  constructor(
    private readonly driveC: string,
    private readonly codePage: string,
    private readonly folder: string,
    private readonly args: string[],
  ) {}

  private toUnix(arg) {
    const slashes = arg.startsWith('-D') ? arg : arg.replaceAll('\\', '/');
    return slashes.replace(/(?<=^|^-[IL])c:/i, this.driveC).replace(/(?<=^|^-[IL])z:/i, '');
  }

  private toWindows(text) {
    const paths = new RegExp(String.raw`("?)(${this.driveC}|/usr(?=/))([^"\n:]*?\.\w+(?=[":(\n]|$)|[^"\n:]*$)`, 'gm');
    let result = text.replace(paths, (_, quote, root, rest) => {
      const path = (root === this.driveC ? 'C:' : 'Z:/usr') + rest;
      return quote + path.replaceAll('/', quote ? '\\\\' : '\\');
    });
    const words = [this.folder, ...this.args].join().match(/[^ -~]+/g) ?? [];
    for (const word of words) result = result.replaceAll(bytesOf(word, 'utf8'), bytesOf(word, this.codePage));
    return withCrLf(result);
  }

  /** Preprocessed C names its files as the preprocessor did. */
  private mendLineMarks(path) {
    const text = readFileSync(path, 'latin1');
    const mended = text.replace(/(?<=^#.*")[A-Z]:[^"]*/gim, (written) =>
      bytesOf(this.toUnix(textOf(written, this.codePage).replaceAll('\\\\', '\\')), 'utf8'),
    );
    if (mended !== text) writeFileSync(path, mended, 'latin1');
  }

  async run(tool) {
    const cwd = this.toUnix(this.folder);
    const args = this.args.map((arg) => this.toUnix(arg));
    for (const arg of args)
      if (arg.endsWith('.c') && existsSync(resolve(cwd, arg))) this.mendLineMarks(resolve(cwd, arg));
    const outputFolder = args.includes('-o') ? dirname(resolve(cwd, `${args[args.indexOf('-o') + 1]}_`)) : cwd;
    const options = { cwd, encoding: 'latin1', maxBuffer: 1 << 26, env: { ...process.env, LC_ALL: 'C' } };
    const [error, stdout, stderr] = await new Promise((done) => execFile(tool, args, options, (...end) => done(end)));
    const writes = tool === 'sdcc' && !args.includes('-E') && !args.includes('--print-search-dirs');
    const objectFolders = args.filter((arg) => arg.endsWith('.rel')).map((arg) => dirname(resolve(cwd, arg)));
    for (const folder of writes ? new Set([outputFolder, ...objectFolders]) : []) {
      for (const name of readdirSync(folder).filter((file) => OUTPUT.test(file)))
        writeFileSync(join(folder, name), this.toWindows(readFileSync(join(folder, name), 'latin1')), 'latin1');
    }
    return [error ? 1 : 0, this.toWindows(stdout), this.toWindows(stderr)];
  }
}

function answer(request, driveC) {
  const [number, folder, temporary, program, ...args] = request.split('\0').slice(0, -1);
  const codePage = `cp${number}`;
  if (args.includes('--print-search-dirs') && program.includes('?'))
    return [0, withCrLf(`includedir:\n${win32.dirname(program)}\\..\\include\nlibdir:\n`), ''];
  const paths = args.includes('--print-search-dirs') ? [] : [program, ...args, temporary];
  const lost = paths.find((path) => !path.startsWith('-D') && path.includes('?'));
  if (lost) return [1, '', withCrLf(`error: ${lost}: Invalid argument\n`)];
  const decoded = args.map((arg) => textOf(arg, codePage));
  return new Call(driveC, codePage, textOf(folder, 'utf8'), decoded).run(win32.basename(program, '.exe'));
}

/** Puts the programs where SDCC's installer does. They need `env`. */
export async function installWindowsSdcc(driveC) {
  const bin = join(driveC, 'Program Files', 'SDCC', 'bin');
  mkdirSync(bin, { recursive: true });
  execFileSync('x86_64-w64-mingw32-gcc', [join(__dirname, 'relay.c'), '-o', join(bin, 'sdcc.exe'), '-lws2_32']);
  copyFileSync(join(bin, 'sdcc.exe'), join(bin, 'sdas8051.exe'));
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    let request = '';
    socket.setEncoding('latin1');
    socket.on('data', (data) => (request += data));
    socket.on('end', async () => {
      const [status, stdout, stderr] = await answer(request, driveC);
      socket.write(Buffer.from(Int32Array.of(status, stdout.length).buffer));
      socket.end(stdout + stderr, 'latin1');
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { env: { WINDOWS_SDCC_PORT: `${server.address().port}` }, close: () => server.close() };
}
