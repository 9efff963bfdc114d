/** The end of an exercise that has no final loop. */
import type { Chip } from '@probe51/emulator';
import { flashedProgram } from '../runtime/flashed-program';
import type { Target } from './target';

export const HAS_ENDED = 'The program has ended: it ran off its last instruction';

/** Calls `onEnd` before the erased flash there, which on a classic chip would overwrite R7. It returns true to stop. */
export function trapEnding(target: Target, onEnd: () => boolean): void {
  const { machine } = target;
  const { ending } = target.program;
  if (ending === undefined) return;
  // Firmware may have programmed that byte since, or replaced the program.
  const isEnd = (): boolean =>
    machine.memory.code[ending] === machine.chip.erasedCode && flashedProgram(target).ending === ending;
  machine.traps.execute.create(() => isEnd() && onEnd()).arm(ending);
}

/** Silicon runs on through erased flash: round to 0000h if there are 64 kB of it, and else beyond its end. */
export function endsInCrash({ sizes }: Chip): boolean {
  return sizes.code < 0x10000;
}
