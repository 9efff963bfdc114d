import { HARDWARE, IDATA, SP, XDATA, decode, type Decoded } from '@probe51/emulator';
import type { Program } from '../firmware';
import { operandsOfKind } from './code-map';
import type { CheckContext } from './context';
import { UnwrittenData } from './unwritten-data';
import { describeCell, firstCellOf } from './variables';

const DATA_EXECUTED =
  'Bytes that the source gives as data are being executed, and read RAM that nothing has written. Look for a table ' +
  'that execution runs into, and move it or jump around it.';
const ALL = 0xff;
/** So that a snapshot copies only the pages that have changed. */
const PAGE = 0x1000;

/** The bits of its operand that an instruction sets whatever they were. */
function bitsGiven(decoded: Decoded | undefined): number {
  if (!decoded) return ALL;
  const [bit] = operandsOfKind(decoded, 'bit');
  if (bit !== undefined) return 1 << (bit & 7);
  if (decoded.instruction.syntax === 'ORL direct,#data') return decoded.values[1];
  return decoded.instruction.syntax === 'ANL direct,#data' ? ~decoded.values[1] & ALL : ALL;
}

/** The bits of a cell that an instruction uses. Saving a byte, or changing some of its bits, uses none. */
function bitsUsed(decoded: Decoded, isPointer: boolean): number {
  const { mnemonic, syntax } = decoded.instruction;
  if (isPointer) return ALL;
  if (/^(PUSH|XCH)/.test(mnemonic) || /^(SETB|CLR|MOV) bit|^(ANL|ORL) direct/.test(syntax)) return 0;
  const [bit] = operandsOfKind(decoded, 'bit');
  return bit === undefined ? ALL : 1 << (bit & 7);
}

/** On an external bus there may be a ROM or a device at any address, so only variables are known to be RAM. */
function xdataRam({ chip, variables, functions, tool }: Program): [first: number, end: number][] {
  if (chip.xdataPage === undefined) return [[XDATA, XDATA + chip.sizes.xdata]];
  return [...variables, ...functions.flatMap(({ locals }) => locals)].flatMap((variable) => {
    const [first, { size }] = [firstCellOf(variable) ?? IDATA, variable.type];
    const isRam = first >= XDATA && (tool !== 'assembler' || size > 1);
    return isRam ? [[first, Math.min(first + size, XDATA + chip.sizes.xdata)]] : [];
  });
}

/**
 * Reports the use of RAM that nothing has written since power-on. A cell is trapped until it has been. Once reported,
 * it counts as written, and so does the rest of its variable or buffer.
 */
export function checkUninitializedReads(context: CheckContext): void {
  const { machine, program } = context;
  const { chip, cpu, memory, traps } = machine;
  const ranges = [[IDATA, IDATA + chip.sizes.idata], ...xdataRam(program)];
  const written = new Uint8Array(XDATA + chip.sizes.xdata);
  const pages = Array.from({ length: Math.ceil(written.length / PAGE) }, (_, n) =>
    written.subarray(n * PAGE, (n + 1) * PAGE),
  );
  machine.state.keep('written RAM', pages);

  const data = new UnwrittenData(context);

  const reads = traps.read.create((cell) => {
    // The board may have put a device where a variable is.
    if (cell >= XDATA && traps.read.flags[cell] & HARDWARE) return;
    const decoded = decode(memory.code, cpu.instructionAddress);
    if (!decoded) return;
    const pointer = decoded.instruction.operands.indexOf('@Ri');
    const used = bitsUsed(decoded, pointer >= 0 && cell === cpu.register(decoded.values[pointer]));
    // A byte of which some bits are set holds flags, and is read whole to save or test them.
    if (used === 0 || (used & written[cell]) !== 0 || data.isArgument(cell)) return;
    if (data.isInTable(decoded.address))
      return machine.report('runaway-code', DATA_EXECUTED, undefined, { cause: 'data' });
    const place = describeCell(program, decoded.address, cell);
    const isRegister =
      decoded.instruction.operands.some((kind) => /^(Rn|@Ri)$/.test(kind)) && cell === cpu.register(cell);
    const what = isRegister ? `R${cell & 7}` : used === ALL ? place : `Bit ${Math.log2(used)} of ${place}`;
    machine.report(
      'uninitialized-read',
      `${what} is read, but nothing has written it since power-on. It is 0 here, and on silicon it is random. ` +
        data.cureFor(cell, decoded),
    );
    if (used !== ALL) return note(cell, used);
    const isUnwritten = (other: number): boolean => writes.isArmed(other) && written[other] === 0;
    const [first, end] = data.bufferAround(cell, decoded.address, isUnwritten);
    written.fill(ALL, first, end);
    for (const trap of [reads, writes]) trap.disarm(first, end - first);
  });
  const note = (cell: number, bits: number): void => {
    if ((written[cell] |= bits) !== ALL) return;
    reads.disarm(cell);
    writes.disarm(cell);
  };
  const writes = traps.write.create((cell) => {
    // An interrupt's entry writes the stack after whichever instruction came last.
    const isPartial = cell < 0x80 && cell !== memory.cells[SP];
    note(cell, isPartial ? bitsGiven(decode(memory.code, cpu.instructionAddress)) : ALL);
  });
  machine.bus.overwritten.listen((cell) => {
    if (writes.isArmed(cell)) note(cell, ALL);
  });

  const rearm = (): void => {
    for (const [first, end] of ranges) {
      for (let start = first, cell = first + 1; cell <= end; cell++) {
        if (cell < end && (written[cell] === ALL) === (written[start] === ALL)) continue;
        for (const trap of [reads, writes]) trap[written[start] === ALL ? 'disarm' : 'arm'](start, cell - start);
        start = cell;
      }
    }
  };
  machine.state.restored.listen(rearm);
  machine.resets.listen((cause) => {
    if (cause !== 'power-on') return;
    written.fill(0);
    rearm();
  });
}
