/** Reads the listing that SDCC's linker writes for each module. Unlike the .cdb, it has every piece of every line. */
import { OPCODES } from '@probe51/emulator';
import type { LineStart } from '../lines';
import { fileNameOf } from '../../files/paths';
import { forEachMatch } from '../../files/text';
import type { Label, Quote } from '../symbols';
import { detached } from './detached';

export interface ListedLine extends LineStart {
  /** Of a C line, with `--debug`. */
  readonly level?: number;
  readonly block?: number;
}

/** What the compiler notes about a local in a comment. It has those that the .cdb leaves out, but no types. */
export interface Allocation {
  readonly name: string;
  /** Such as `to registers r6 r7` or `with name '_f_PARM_2'`. */
  readonly place: string;
}

export interface Listing {
  readonly module: string;
  readonly isCompiled: boolean;
  /** For an assembly module, `file` is empty. */
  readonly lines: readonly ListedLine[];
  /** The lines of C that it quotes, under the names that it has for their files. */
  readonly quotes: readonly Quote[];
  /** The addresses of its instructions. */
  readonly instructions: readonly number[];
  /** Whether the image has the bytes of every instruction. */
  readonly fits: boolean;
  readonly labels: readonly Label[];
  /** The space that `.ds` reserves, by its label. */
  readonly storage: ReadonlyMap<string, { readonly area: string; readonly address: number; readonly size: number }>;
  /** Addresses by the .cdb file's names for variables. The linker leaves those of bits out of that file. */
  readonly addresses: ReadonlyMap<string, number>;
  readonly allocations: ReadonlyMap<string, readonly Allocation[]>;
}

/** Address, bytes, cycles, line number and text. A line number ends in column 39; in old versions, in column 31. */
const ROW =
  /^(?: {3,6}([0-9A-F]{4,8}) ((?:[0-9A-F]{2} ){0,16})(?: {0,40}\[ ?\d+\])?|(?: {1,40}[0-9A-F]{4,8})? ) {0,40}(\d{1,9}) (.{0,1000})/gm;
/** Rows that hold an instruction and nothing else. They are four in five, so a stretch of them is taken in one piece. */
const PLAIN_ROWS = /(?:\n {3,6}[0-9A-F]{4,8} (?:[0-9A-F]{2} ){1,3} [ \d[\]]{2,40} \t[a-z]+(?:\t.*)?$){0,1000}/my;
const BYTES_OF_ROW = /\n +\w+ (\w\w) (?:(\w\w) )?(?:(\w\w) )?.*/g;
const COMPILED_MARK = /^;\s+(?:\d+\s+)?((?:[A-Za-z]:)?[^:;]+\.\w+):(\d+):/;

type GrowingLine = { -readonly [Key in keyof ListedLine]: ListedLine[Key] };

class ListingReader implements Listing {
  module = '';
  isCompiled = false;
  readonly lines: GrowingLine[] = [];
  readonly quotes: Quote[] = [];
  readonly instructions: number[] = [];
  fits = true;
  readonly labels: Label[] = [];
  readonly storage = new Map<string, { area: string; address: number; size: number }>();
  readonly allocations = new Map<string, Allocation[]>();
  readonly addresses = new Map<string, number>();
  private debugName: string | undefined;
  private area = '';
  private isCode = true;
  private label = '';
  private allocating: Allocation[] = [];
  /** Lines that have been announced, and wait for their first instruction; then those that it began. */
  private pending: GrowingLine[] = [];
  private open: GrowingLine | undefined;
  private readonly paths = new Map<string, string>();
  private included = 0;

  /** The image as a listing spells it. */
  private readonly codeDigits: string;

  constructor(private readonly code: Uint8Array) {
    this.codeDigits = Buffer.from(code).toString('hex').toUpperCase();
  }

  read(text: string): this {
    let lastNumber = 0;
    forEachMatch(text, ROW, (match) => {
      // Indexing is much quicker than destructuring in code that has not been optimised yet.
      const number = Number(match[3]);
      const source = detached(match[4]);
      // An included file's lines count from 1 again, and the listing does not say which file they are in.
      if (number <= lastNumber) this.included ||= lastNumber;
      else if (this.included && number === this.included + 1) this.included = 0;
      lastNumber = number;
      if (source.startsWith(';')) this.comment(source);
      else if (match[1] === undefined) this.directive(source);
      else {
        const end = this.placed(parseInt(match[1], 16), match[2], number, source);
        // In an assembly module each row is a line of its own.
        if (end !== undefined && this.isCompiled) ROW.lastIndex = this.takePlainRows(text, ROW.lastIndex, end);
      }
    });
    for (const line of this.lines) line.file = this.paths.get(line.file) ?? line.file;
    return this;
  }

  /** Their first instruction is at `address`. Returns where they end in the text. */
  private takePlainRows(text: string, index: number, address: number): number {
    PLAIN_ROWS.lastIndex = index;
    const rows = PLAIN_ROWS.exec(text)![0];
    this.addInstructions(address, rows.replace(BYTES_OF_ROW, '$1$2$3'));
    return index + rows.length;
  }

  private comment(source: string): void {
    this.isCompiled ||= source.includes('File Created by SDCC');
    const mark = this.isCompiled && COMPILED_MARK.exec(source);
    if (mark) return this.quote({ file: mark[1], line: Number(mark[2]), text: source.slice(mark[0].length) });
    const functionName = /^;Allocation info for local variables in function '(\w+)'/.exec(source)?.[1];
    if (functionName) this.allocations.set(functionName, (this.allocating = []));
    const allocation = /^;(\w+) +Allocated (.*)$/.exec(source);
    if (allocation) this.allocating.push({ name: allocation[1], place: allocation[2].trim() });
  }

  private quote(quote: Quote): void {
    const { file, line } = quote;
    // In its labels the compiler spells the name with underscores for all but letters, digits and dots.
    if (file !== this.quotes.at(-1)?.file) this.paths.set(fileNameOf(file).replace(/[^\w.]/g, '_'), file);
    this.quotes.push(quote);
    const last = this.pending.at(-1);
    if (last?.line === line) {
      this.paths.set(last.file, file);
      last.file = file;
    } else this.announce(file, line);
  }

  private announce(file: string, line: number, level?: number, block?: number): void {
    this.pending.push({ file, line, level, block, start: 0, limit: 0 });
  }

  private directive(source: string): void {
    this.debugName = /^([GFL]\S*\$\d+)==\./.exec(source)?.[1];
    const mark = /^\s*C\$([^$]+)\$(\d+)\$(\d+)(?:_\d+)?\$(\d+) ==\./.exec(source);
    if (mark) return this.announce(mark[1], Number(mark[2]), Number(mark[3]), Number(mark[4]));
    const [, name, argument] = /^\s*\.(module|area)\s+(\w+)(.*)/.exec(source) ?? [];
    if (name === 'module') this.module = argument;
    if (name === 'area') {
      this.area = source.replace(/^\s*\.area\s+/, '');
      this.isCode = /CODE|^(CSEG|HOME|GS)/i.test(this.area);
      this.pending = [];
      this.open = undefined;
    }
  }

  /** If the row has an instruction, returns the address after it. */
  private placed(address: number, data: string, number: number, source: string): number | undefined {
    if (address > 0xffff) return undefined;
    const label = source.includes(':') ? /^\s*([A-Za-z_][\w$]*):/.exec(source)?.[1] : undefined;
    const { isCode } = this;
    if (label) this.label = label;
    if (label && this.debugName) this.addresses.set(this.debugName, address);
    if (label && isCode) this.labels.push({ name: label, address });
    const size = isCode ? undefined : /\.(?:ds|blkb)\s+(\w+)/.exec(source)?.[1];
    if (size) this.storage.set(this.label, { area: this.area, address, size: Number(size) || 1 });
    if (data === '') return undefined;
    const end = address + data.length / 3;
    // Old versions list no cycles, so only the text tells an instruction from data.
    if (!/^\s*(?:[\w$.]+::?\s*)*[a-z]+\b(?!:)/i.test(source)) {
      this.extendLine(address, end);
      return undefined;
    }
    if (!this.isCompiled && !this.included) {
      this.pending = [];
      this.announce('', number);
    }
    for (const line of this.pending.splice(0)) {
      line.start = address;
      line.limit = end;
      this.lines.push((this.open = line));
    }
    this.addInstructions(address, data.replaceAll(' ', ''));
    return end;
  }

  private addInstructions(start: number, digits: string): void {
    const end = start + digits.length / 2;
    this.fits &&= this.codeDigits.startsWith(digits, 2 * start);
    for (let at = start; at < end; at += OPCODES[this.code[at]]?.length ?? 1) this.instructions.push(at);
    this.extendLine(start, end);
  }

  private extendLine(start: number, end: number): void {
    if (this.isCompiled && this.open?.limit === start) this.open.limit = end;
  }
}

export function parseListing(text: string, code: Uint8Array): Listing {
  return new ListingReader(code).read(text);
}
