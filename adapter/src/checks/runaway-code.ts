import { decode, hexDigits, type Decoded, type Machine } from '@probe51/emulator';
import type { CheckContext } from './context';

/** In instructions: more than erased flash before a program's start could account for. */
const LONGEST_SLIDE = 0x20000;

/** Whether execution has jumped to where XDATA, which starts as 0, holds something that the code space does not. */
function jumpsIntoXdata({ chip, memory }: Machine, address: number, last: Decoded | undefined): boolean {
  if (chip.xdataPage === undefined || last?.instruction.flow === 'next') return false;
  return memory.xdata
    .subarray(address, address + 3)
    .some((byte, at) => byte !== 0 && byte !== memory.code[address + at]);
}

function cureFor(machine: Machine, address: number, last: Decoded | undefined): string {
  if (address === 0) return 'Put a jump to the start of the program at ORG 0.';
  if (jumpsIntoXdata(machine, address, last)) {
    return (
      'The program has written to XDATA at that address. If the board runs code from that RAM, put ' +
      `"bus": { "codeInXdata": ["0x${hexDigits(address, 4)}", "0xFFFF"] } in the board file.`
    );
  }
  if (last?.instruction.flow === 'return') return 'Look for a PUSH without its POP before this return.';
  if (last?.target === address) {
    return "Check the address. If a monitor's or another program's routine is meant, it must be part of what is run.";
  }
  return 'Look for a missing final loop, such as SJMP $, a missing jump, or a wrong ORG.';
}

/** Reports the instruction after which execution enters flash that holds nothing. */
export function checkRunawayCode({ machine, program, code }: CheckContext): void {
  const { chip, cpu } = machine;
  let slid = 0;
  const trap = machine.traps.execute.create((address) => {
    const from = cpu.instructionAddress;
    const isFirst = cpu.instructions === 0;
    if (code.isProgrammed(address)) return;
    if (!isFirst && !code.isProgrammed(from)) {
      // Only the way in is reported, so firmware that goes round and round through erased flash need not be slow.
      if (++slid === LONGEST_SLIDE) trap.disarmAll();
      return;
    }
    // An empty vector is a missing handler.
    if (cpu.callStack.frames.at(0)?.interrupt?.vector === address) return;
    const erased = chip.erasedCode === 0 ? '00h, which is NOP' : 'FFh, which is MOV R7,A';
    const cure = cureFor(machine, address, decode(machine.memory.code, from));
    machine.report(
      'runaway-code',
      `Execution goes on at ${hexDigits(address, 4)}h, where the program has no code. Erased flash reads ${erased}, ` +
        `so silicon runs through it into whatever comes next. ${cure}`,
      isFirst ? (program.segments.at(0)?.address ?? from) : from,
      // Erased flash before the program's start leads into it.
      { losesControl: !isFirst },
    );
  });
  const arm = (): void => {
    let start = 0;
    for (const { address, bytes } of [...program.segments, { address: chip.sizes.code, bytes: [] }]) {
      trap.arm(start, Math.min(address, chip.sizes.code) - start);
      start = address + bytes.length;
    }
  };
  const rearm = (): void => {
    if (slid >= LONGEST_SLIDE) arm();
    slid = 0;
  };
  arm();
  machine.resets.listen(rearm);
  machine.state.restored.listen(rearm);
}
