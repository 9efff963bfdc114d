import { directBits, effectsOf, serialOf, type Decoded } from '@probe51/emulator';
import type { CheckContext } from './context';

const [SCON, SM1] = [0x98, 0x40];
/** Letters by chance: the digits 0-F on seven segments, and the usual test pattern. */
const PATTERNS = [0x3f, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71, 0x55];
/** Firmware that chooses mode 0 is believed until it has sent a word. */
const WORD_LENGTH = 4;
const NO_TEXT = -1;

function choosesMode0(decoded: Decoded): boolean {
  const { instruction, values } = decoded;
  if ((directBits(effectsOf(decoded).writes, SCON) & SM1) === 0) return false;
  const isConstant = /^(MOV|ANL) direct,#/.test(instruction.syntax);
  return isConstant ? values[1] < SM1 : instruction.mnemonic === 'CLR';
}

/** Reports text that is written to SBUF while the UART is a shift register, which some simulators print all the same. */
export function checkTextInMode0({ machine, code }: CheckContext): void {
  const { pins, registers } = machine;
  const { uart } = serialOf(machine);
  const state = machine.state.keep('text in mode 0', { letters: 0 });
  machine.resets.listen(() => (state.letters = 0));
  const isChosen = code.memoized(() => code.flowFrom(0).some(choosesMode0));

  const txd = pins.named('TXD');
  /** A part that needs each edge of TXD is what mode 0 is for. */
  const hasClockedPart = (): boolean =>
    pins
      .bankOf(txd)
      .listenersOf(txd)
      .some(({ frames }) => !frames);

  registers.get('SBUF').onWrite((byte) => {
    if (!uart.isShiftRegister || state.letters === NO_TEXT || PATTERNS.includes(byte)) return;
    const character = String.fromCharCode(byte);
    if (!/[ -~\r\n\t]/.test(character) || hasClockedPart()) state.letters = NO_TEXT;
    if (state.letters === NO_TEXT || !/[a-z\d]/i.test(character)) return;
    if (++state.letters < (isChosen() ? WORD_LENGTH : 1)) return;
    machine.report(
      'uart-misuse',
      `Text ('${character}') is written to SBUF, but the UART is in mode 0, as after reset. That is a shift register ` +
        'with its clock on TXD, so no terminal shows the text. Choose mode 1, as with 50h in SCON, and set a baud rate.',
      undefined,
      { cause: 'mode 0' },
    );
  });
}
