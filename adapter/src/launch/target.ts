import { dirname, resolve } from 'node:path';
import { Board, DEFAULT_CHIP, Signal, createMachine, type Chip, type Machine } from '@probe51/emulator';
import { attachChecks } from '../checks';
import { Findings } from '../checks/findings';
import { unlessBad } from '../files/errors';
import { isFile } from '../files/folders';
import { loadProgram, type Program } from '../firmware';
import { pagesXdataAtStartUp } from '../firmware/xdata-start-up';
import { pastOf } from '../runtime/past';
import type { BoardFile } from './board/schema';
import { chooseBoard } from './board-choice';
import { choicesOf, describeChoices, type Choices } from './choices';
import { closeAll } from './close-all';
import { configure } from './configuration';
import type { ByteStore, EepromFile } from './eeprom-file';
import { addressOfPlace } from './lookups';
import type { TargetOptions } from './options';
import { refuseOverwrites } from './overwrites';
import type { SerialPort } from './serial-port';

/** A chip on its board, with the program in it, and its ties to the world outside. */
export class Target {
  readonly machine: Machine;
  readonly board: Board;
  readonly findings: Findings;
  readonly choices: Choices;
  /** What the launch chose, and why. Whoever launched shows them, and the program's warnings too. */
  readonly notes: string[] = [];
  /** A byte that the terminal has received. */
  readonly uart = new Signal<number>();
  /** Something outside has failed during the run, such as saving the EEPROM. */
  readonly problems = new Signal<string>();
  serialPort: SerialPort | undefined;
  private eepromFiles: EepromFile[] = [];

  constructor(
    readonly options: TargetOptions,
    readonly program: Program,
    private readonly boardFile: BoardFile | undefined,
    /** The file that has the board, or that would have it. */
    readonly boardPath?: string,
  ) {
    const { chip, segments } = program;
    const { config, crystal, warnings } = configure(program, options);
    this.findings = new Findings(program, options);
    let board!: Board;
    const { accelerate } = options;
    const machineOptions = {
      chip,
      segments,
      config,
      crystal: crystal?.hertz,
      accelerate,
      assumptions: boardFile?.assume,
    };
    this.machine = createMachine(machineOptions, (machine) => {
      machine.findings.listen((finding) => {
        if (!pastOf(machine).isReplay) this.findings.add(finding, machine);
      });
      machine.resets.listen(() => {
        // A reset into the chip's own loader has set another address.
        if (machine.cpu.pc === 0) machine.cpu.pc = program.start;
      });
      attachChecks(machine, program, this.findings);
      board = new Board(machine, {
        ...boardFile,
        terminal: { ...boardFile?.terminal, ...(options.baud && { baud: options.baud }) },
      });
    });
    this.board = board;
    this.choices = choicesOf(program, this.machine, crystal);
    this.notes.push(...program.provenance.notes, ...describeChoices(this.choices), ...warnings);
    if (this.machine.cpu.pageCell === undefined && pagesXdataAtStartUp(program)) {
      this.notes.push(
        `Its start-up code sets XDATA past 00FFh through P2, which a ${chip.title} probably ignores, so those initial ` +
          'values land in the wrong place. Run the source, which is then built to do without P2. If your chip does use ' +
          'P2, put "assume": { "movxUsesP2": true } in the board file.',
      );
    }
    board.terminal.received.listen((byte) => {
      if (!this.muted) this.uart.emit(byte);
    });
  }

  /** During a replay nothing reaches `uart`, `findings`, the serial port or the EEPROM file. */
  get muted(): boolean {
    return pastOf(this.machine).isReplay;
  }

  /** The files that the launch has read, which no output may replace. */
  get files(): string[] {
    const { program, eeprom, symbols } = this.options;
    const named = [
      program,
      this.boardPath,
      eeprom,
      ...this.partFiles.map(([path]) => path),
      symbols,
      this.program.provenance.projectPath,
    ].filter((file) => file !== undefined);
    return [...named, ...this.program.provenance.inputs, ...this.program.files].filter(isFile);
  }

  /** The board's EEPROMs that are kept in files. */
  private get partFiles(): [path: string, store: ByteStore][] {
    return this.board.parts.flatMap(({ lasting, settings: { file } }) =>
      lasting && typeof file === 'string'
        ? [[resolve(dirname(this.boardPath!), file), { ...lasting, erased: 0xff }]]
        : [],
    );
  }

  /** A second chip on the same board, which can take this one's snapshots. It has no checks and no ties. */
  createTwin(): Target {
    return new Target({ ...this.options, checks: 'off' }, this.program, this.boardFile);
  }

  /** Opens the serial port and the files of the EEPROMs. */
  async connect(): Promise<void> {
    const { eeprom, serialPort } = this.options;
    if (serialPort !== undefined) {
      const { SerialPort } = await import('./serial-port');
      this.serialPort = await SerialPort.open(serialPort, this);
      this.notes.push(`The UART is on 127.0.0.1:${this.serialPort.port}.`);
    }
    const stores = [...(eeprom === undefined ? [] : [[eeprom, this.machine] as const]), ...this.partFiles];
    if (stores.length === 0) return;
    const { EepromFile } = await import('./eeprom-file');
    refuseOverwrites(
      [this.options.program, ...this.program.provenance.inputs],
      stores.map(([path]) => path),
    );
    for (const [path, store] of stores) {
      const file = new EepromFile(path, store);
      this.eepromFiles.push(file);
      file.keepUpToDate(
        () => !this.muted,
        (problem) => this.problems.emit(problem),
      );
    }
  }

  /**
   * Leaves the EEPROMs' present contents in their files, before it first yields, and frees the files and the serial port.
   * Rejects with an `InputError` if they could not be saved. A second call does nothing.
   */
  async close(): Promise<void> {
    const { eepromFiles, serialPort } = this;
    this.eepromFiles = [];
    this.serialPort = undefined;
    try {
      closeAll(eepromFiles);
    } finally {
      await serialPort?.close();
    }
  }
}

function loadFor(options: TargetOptions, expectsLpc900: boolean): Promise<Program> {
  const { start } = options;
  const startOf = start === undefined ? undefined : (program: Program) => addressOfPlace(program, start, 'start');
  return loadProgram(options.program, { ...options, expectsLpc900, startOf });
}

/** The one path from files to a chip that is ready to run. The caller must `close` it. */
export async function openTarget(options: TargetOptions): Promise<Target> {
  let program = await loadFor(options, options.eeprom !== undefined || Object.keys(options.config ?? {}).length > 0);
  const { path, note, readFor, usual } = await chooseBoard(options, program);
  if (usual) {
    if (program.provenance.choice.isGuess) program = await loadFor({ ...options, chip: usual.chip }, false);
    if (!program.chip.flash && !program.provenance.clock) options = { ...options, clock: options.clock ?? usual.clock };
  } else if (readFor && program.provenance.undoing) {
    // A board that names pins as only an LPC900 does overrules the guess.
    const fits = (chip: Chip): Promise<unknown> => unlessBad(() => Promise.resolve(readFor(chip)));
    if (!(await fits(program.chip)) && (await fits(DEFAULT_CHIP))) program = await loadFor(options, true);
  }
  const target = new Target(options, program, readFor?.(program.chip), path);
  if (note !== undefined) target.notes.push(note);
  try {
    await target.connect();
  } catch (error) {
    await target.close();
    throw error;
  }
  return target;
}
