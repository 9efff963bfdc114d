/** What a launch and its run have to say, in the Debug Console and the Problems view. */
import { basename } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { InputError, hex } from '@probe51/emulator';
import type { PlacedFinding } from '../checks/findings';
import type { Session } from '../debugger/session';
import { BuildError, problemsOf } from '../files/errors';
import { pastOf } from '../runtime/past';
import { DebugConsole } from './console';
import type { ClientPlace, Coordinates } from './coordinates';
import type { SendEvent } from './handlers';
import type { Problem } from './protocol';

export class Output {
  private readonly console: DebugConsole;
  private problems: Problem[] = [];

  constructor(
    private readonly send: SendEvent,
    private readonly coordinates: Coordinates,
  ) {
    this.console = new DebugConsole(send);
  }

  say(text: string): void {
    this.console.write('console', `${text}\n`);
  }

  flush(): void {
    this.console.flush();
    this.sendProblems();
  }

  /** Shows the faults of a failed launch at their lines. */
  reportFailure(error: unknown): void {
    if (!(error instanceof InputError)) return;
    this.problems = [];
    this.show(problemsOf(error));
    const offer = error instanceof BuildError ? error.offer : undefined;
    if (offer) this.say(offer.text);
    this.flush();
    if (offer) this.send('probe51/offer', offer);
  }

  follow({ target, program, breakpoints }: Session): void {
    for (const note of target.notes) this.say(note);
    for (const warning of program.warnings) this.console.write('stderr', `${warning}\n`);
    this.show(program.provenance.problems);
    this.send('probe51/choices', target.choices);
    if (program.lines.length === 0) {
      this.say(
        `${basename(program.path)} has no line information, so it is debugged in disassembly. To get it, build with ` +
          '--debug (SDCC) or with Debug Information (Keil), and keep the .cdb or object file beside the image.',
      );
    }
    target.problems.listen((problem) => this.console.write('stderr', `${problem}\n`));

    const log = this.console.limited('console', 'logpoint messages');
    breakpoints.logged.listen((text) => log(`${text}\n`));

    this.followFindings(target);
    target.board.terminal.notices.listen((notice) => {
      if (!pastOf(target.machine).isReplay) this.console.write('stderr', `${notice}\n`);
    });
    const print = this.console.limited('stdout', 'characters from the UART');
    const decoder = new StringDecoder();
    const received = Buffer.alloc(1);
    target.uart.listen((byte) => {
      const text = decoder.write(received.fill(byte));
      if (text) print(text);
    });
  }

  private followFindings({ findings, machine }: Session['target']): void {
    const warn = this.console.limited('stderr', 'findings');
    const told: PlacedFinding[] = [];
    findings.added.listen((finding) => {
      const problem = problemOf(finding);
      told.push(finding);
      warn(textOf(problem), this.placeOf(problem));
      if (this.problems.push(problem) === 1) setImmediate(() => this.sendProblems());
    });
    pastOf(machine).forked.listen(() => {
      const problems = told.splice(findings.all.length).map(problemOf);
      this.sendProblems();
      if (problems.length > 0) this.send('probe51/problemsWithdrawn', { problems });
    });
  }

  private show(problems: readonly Problem[]): void {
    for (const problem of problems) this.console.write('stderr', textOf(problem), this.placeOf(problem));
    this.problems.push(...problems.filter(({ line }) => line !== undefined));
  }

  private sendProblems(): void {
    if (this.problems.length > 0) this.send('probe51/problems', { problems: this.problems.splice(0) });
  }

  private placeOf({ file, line, column }: Problem): ClientPlace | undefined {
    return file === undefined || line === undefined ? undefined : this.coordinates.place({ file, line }, column);
  }
}

function problemOf({ id, file, line, pc, message }: PlacedFinding): Problem {
  const located = line === undefined ? `At ${hex(pc, 4)}: ${message}` : message;
  return { file, line, severity: 'warning', message: located, code: id };
}

function textOf({ file, line, severity, message, code }: Problem): string {
  const text = `${severity}: ${message}${code === undefined ? '' : ` [${code}]`}`;
  return `${new InputError(text, file, line).message}\n`;
}
