/** The factory's serial loader. It is ordinary 8051 code in ordinary flash: see loader.asm. */
import type { FlashLayout } from '../../description';
import type { Machine } from '../../machine';
import { hexDigits } from '../../support';
import { BSB, type Configuration } from '../system/configuration';
import { LOADER_CODE } from './loader-code';

const ENTRY_OFFSET = 0x100;

export class Loader {
  private readonly state;
  private readonly start: number;

  constructor(
    private readonly machine: Machine,
    layout: FlashLayout,
    private readonly configuration: Configuration,
  ) {
    const { segments = [] } = machine.options;
    const start = (this.start = layout.loader);
    const isCovered = segments.some(
      ({ address, bytes }) => address < start + LOADER_CODE.length && address + bytes.length > start,
    );
    if (!isCovered) machine.memory.code.set(LOADER_CODE, start);
    this.state = machine.state.keep('loader', { hasProgrammed: false });
  }

  /** Whether the address is in the loader, and the loader is whole. */
  isWholeAt(address: number): boolean {
    const { code } = this.machine.memory;
    const { start } = this;
    return address >= start && LOADER_CODE.every((byte, offset) => code[start + offset] === byte);
  }

  noteProgramming(): void {
    this.state.hasProgrammed = true;
  }

  resetEnded(startsAtBootAddress: boolean): void {
    if (startsAtBootAddress) this.checkBoot();
    this.state.hasProgrammed = false;
  }

  /** Erasing the loader is no mistake until it is needed. */
  private checkBoot(): void {
    const { machine, state, configuration } = this;
    const { code } = machine.memory;
    const { bootAddress } = configuration;
    const isEntry = bootAddress === this.start + ENTRY_OFFSET;
    const isWhole = this.isWholeAt(bootAddress);
    const isDamaged = isEntry && !isWhole && this.startsAt(bootAddress);
    if (isDamaged || code.subarray(bootAddress, bootAddress + 8).every((byte) => byte === machine.chip.erasedCode)) {
      this.report(
        `This reset starts at the boot address ${hexDigits(bootAddress, 4)}h, where there is no whole loader, so the ` +
          `chip runs wild. Keep code, data and erases out of ${hexDigits(this.start, 4)}h and above, and leave ` +
          'BOOTVEC pointing at the loader.',
      );
    } else if (isWhole && state.hasProgrammed && configuration.hasBootStatus(BSB)) {
      this.report(
        'The flash has been programmed, but BSB is still 1, so the loader starts again and the firmware never does. ' +
          'Write 00h to BOOTSTAT (configuration index 3) after programming.',
      );
    }
  }

  private startsAt(address: number): boolean {
    const { code } = this.machine.memory;
    return LOADER_CODE.subarray(ENTRY_OFFSET, ENTRY_OFFSET + 16).every((byte, n) => code[address + n] === byte);
  }

  private report(message: string): void {
    this.machine.report('flash-misuse', message, this.configuration.bootAddress);
  }
}
