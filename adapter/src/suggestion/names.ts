/** What the program calls its pins and ports. */
import { basename } from 'node:path';
import { byteOfBit, findPin } from '@probe51/emulator';
import type { Program } from '../firmware';
import { unlessBad } from '../files/errors';
import { isFile } from '../files/folders';
import { readText } from '../files/text';
import { isSingle, linesOf, maskOf, type Line } from './lines';
import { portAddresses, type PinLines } from './pin-lines';

const PIN = String.raw`\(?[ \t]*P([0-7])(?:[._^]?([0-7]))?[ \t]*\)?`;
/** Macros and assemblers' aliases, which debug information leaves out. */
const ALIASES = [
  new RegExp(String.raw`^[ \t]*sbit[ \t]+(\w+)[ \t]*=[ \t]*P([0-7])[ \t]*\^[ \t]*([0-7])`, 'gm'),
  new RegExp(String.raw`^[ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+${PIN}[ \t]*(?:$|/[/*])`, 'gm'),
  new RegExp(String.raw`^[ \t]*(\w+):?[ \t]*(?:\.?(?:equ|bit|data|set)[ \t]|=)[ \t]*${PIN}[ \t]*(?:$|;|/[/*])`, 'gim'),
  new RegExp(String.raw`^[ \t]*\.?(?:equ|flag)[ \t]+(\w+)[ \t]*,[ \t]*${PIN}[ \t]*(?:$|;)`, 'gim'),
];
const CHIP_HEADER = /^(reg|at89|stc|p89|mod|80)\w*(\.(h|inc))?$/i;
const SAYS_NOTHING = /^_?P[0-7]_?[0-7]?$/i;

interface Name {
  readonly text: string;
  /** In lower case, with a space between words and before numbers: `lcd 1602 rs` for `LCD1602_RS`. */
  readonly words: string;
  readonly lines: number;
}

function wordsOf(text: string): string {
  return text
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=\d)(?=[a-zA-Z])|(?<=[a-zA-Z])(?=\d)|_+/g, ' ')
    .trim()
    .toLowerCase();
}

/** Patterns are matched against a name's words. */
export class Names {
  private readonly names: Name[] = [];
  private readonly routines: string;

  private constructor(
    { variables, labels, chip }: Program,
    private readonly pinLines: PinLines,
  ) {
    const ports = portAddresses(chip);
    for (const { name, location, isOwn } of variables) {
      // The chip's header names pins too, such as RD and T0.
      if (!isOwn && findPin(chip, name) !== undefined) continue;
      if (location.kind !== 'bit') continue;
      const owner = ports.find(({ address }) => address === byteOfBit(location.address));
      if (owner) this.add(name, owner.port, location.address & 7);
    }
    this.routines = labels.map(({ name }) => wordsOf(name)).join('\n');
  }

  static async of(program: Program, pinLines: PinLines): Promise<Names> {
    const names = new Names(program, pinLines);
    for (const file of new Set([...program.provenance.inputs, ...program.files].filter(isFile))) {
      if (CHIP_HEADER.test(basename(file))) continue;
      const text = (await unlessBad(() => readText(file))) ?? '';
      for (const pattern of ALIASES) {
        for (const [, name, port, bit] of text.matchAll(pattern))
          names.add(name, Number(port), bit === undefined ? undefined : Number(bit));
      }
    }
    return names;
  }

  /** The pins that have such a name of their own. */
  pins(pattern: RegExp): number {
    return this.matching(pattern, ({ lines }) => isSingle(lines));
  }

  /** The pins of the ports that have such a name. */
  ports(pattern: RegExp): number {
    return this.matching(pattern, ({ lines }) => !isSingle(lines));
  }

  pinsAndPorts(pattern: RegExp): number {
    return this.matching(pattern, () => true);
  }

  /** The one pin among some that has such a name. */
  pin(pattern: RegExp, among = -1): Line | undefined {
    const lines = linesOf(this.pins(pattern) & among);
    return lines.length === 1 ? lines[0] : undefined;
  }

  /** The name of a pin, or of a whole port, as it is written. */
  of(...lines: Line[]): string | undefined {
    return this.names.find((name) => name.lines === maskOf(lines))?.text;
  }

  /** Whether any pin, port, function or label has such a name. */
  mention(pattern: RegExp): boolean {
    return this.pinsAndPorts(pattern) !== 0 || pattern.test(this.routines);
  }

  private matching(pattern: RegExp, isWanted: (name: Name) => boolean): number {
    return this.names.reduce(
      (mask, name) => (pattern.test(name.words) && isWanted(name) ? mask | name.lines : mask),
      0,
    );
  }

  private add(text: string, port: number, bit: number | undefined): void {
    const lines = this.pinLines.ofPort(port, bit === undefined ? 0xff : 1 << bit);
    if (lines !== 0 && !SAYS_NOTHING.test(text)) this.names.push({ text, words: wordsOf(text), lines });
  }
}
