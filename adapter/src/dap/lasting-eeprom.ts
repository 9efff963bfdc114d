/** The EEPROM over the restarts of one debug session, and over launches once the user asks for that. */
import { existsSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { EEPROM, InputError } from '@probe51/emulator';
import type { Target } from '../launch';
import { EepromFile } from '../launch/eeprom-file';
import type { SendEvent } from './handlers';

/** A launch that names no EEPROM file uses this one, if it is there. */
function fileBeside({ program }: Target): string {
  const { dir, name } = parse(program.path);
  return join(dir, `${name}.kept-eeprom.bin`);
}

export class LastingEeprom {
  private target: Target | undefined;
  private file: EepromFile | undefined;
  /** What the run before left. */
  private contents: Uint8Array | undefined;
  private hasBeenWritten = false;

  constructor(private readonly send: SendEvent) {}

  /** Call it before the chip's history begins. `isLoaded` tells that the launch's own file has filled the EEPROM. */
  attach(target: Target, isLoaded: boolean): void {
    const { memory, bus } = target.machine;
    const { length } = memory.eeprom;
    if (length === 0) return;
    if (target.options.eeprom === undefined && existsSync(fileBeside(target))) {
      this.openFile(target);
      target.notes.push(`EEPROM: ${fileBeside(target)} (it is beside the program; delete it to start afresh).`);
    } else if (!isLoaded && this.contents?.length === length) {
      memory.eeprom.set(this.contents);
    }
    this.target = target;
    const unlisten = bus.overwritten.listen((cell) => {
      if (cell < EEPROM || cell >= EEPROM + length) return;
      unlisten();
      this.noteWrite(target);
    });
  }

  keep(): void {
    const { target } = this;
    if (!target || !this.isUnkept(target)) throw new InputError('There is no EEPROM that is not in a file already.');
    const path = fileBeside(target);
    if (existsSync(path)) throw new InputError('this file has appeared since the launch. Restart to use it.', path);
    this.openFile(target);
  }

  /** Throws an `InputError` if the file could not be saved. */
  detach(): void {
    const { target, file } = this;
    if (!target) return;
    this.contents = target.machine.memory.eeprom.slice();
    if (this.hasBeenWritten && this.isUnkept(target)) this.sendUnkept(target);
    this.target = this.file = undefined;
    file?.close();
  }

  private isUnkept({ options }: Target): boolean {
    return options.eeprom === undefined && !this.file;
  }

  private openFile(target: Target): void {
    this.file = new EepromFile(fileBeside(target), target.machine);
    this.file.keepUpToDate(
      () => !target.muted,
      (problem) => target.problems.emit(problem),
    );
  }

  private noteWrite(target: Target): void {
    if (this.hasBeenWritten || !this.isUnkept(target)) return;
    this.hasBeenWritten = true;
    const output =
      `The EEPROM has been written. Restart keeps it, but the next launch of ${basename(target.program.path)} ` +
      'starts afresh. To keep it, name a file with the launch attribute "eeprom".\n';
    this.send('output', { category: 'console', output });
    this.sendUnkept(target);
  }

  private sendUnkept(target: Target): void {
    const data = Buffer.from(target.machine.memory.eeprom).toString('base64');
    this.send('probe51/unkeptEeprom', { path: fileBeside(target), data });
  }
}
