/** `probe51 run`, from its options to its exit status. */
import { fstatSync, openSync } from 'node:fs';
import { InputError, nearest, recordVcd } from '@probe51/emulator';
import type { Program } from '../../firmware';
import { fileError, withFile } from '../../launch/file-errors';
import { refuseOverwrites } from '../../launch/overwrites';
import { readInteger } from '../../launch/quantities';
import { openTarget, type Target } from '../../launch/target';
import { ExitStatus } from '../exit-status';
import type { RunOptions } from './options';
import { OutputFile } from './output-file';
import { describeFinding, describeStop, formatReport } from './report';
import { Runner, type Stop } from './runner';
import { Screen } from './screen';
import { Typist } from './typist';

function addressOf(place: string, program: Program): number {
  const address = /^\d/.test(place) ? readInteger(place) : program.findLabel(place);
  if (address !== undefined && address >= 0 && address <= 0xffff) return address;
  const near = nearest(
    place,
    program.labels.map(({ name }) => name),
  );
  const otherwise =
    program.labels.length === 0 ? 'It has no debug information, so name' : 'Name a label, a function, or';
  const cure = near ? `Did you mean ${near}?` : `${otherwise} an address such as 0x0123.`;
  throw new InputError(`--until: the program has no "${place}". ${cure}`);
}

function openInput(path: string): number {
  const file = withFile(path, 'read', () => openSync(path, 'r'));
  if (fstatSync(file).isDirectory()) throw fileError(path, 'read', { code: 'EISDIR' });
  return file;
}

function showOn(screen: Screen, target: Target): void {
  const say = (message: string): void => screen.say(message);
  [...target.notes, ...target.program.warnings, ...target.findings.all.map(describeFinding)].forEach(say);
  target.uart.listen((byte) => screen.print(byte));
  target.findings.added.listen((finding) => say(describeFinding(finding)));
  target.problems.listen(say);
  target.board.terminal.notices.listen(say);
}

async function runToStop(target: Target, options: RunOptions, screen: Screen, input?: number): Promise<Stop> {
  const typist = new Typist(target, input);
  const runner = new Runner(target, options, typist, screen);
  const interrupt = (): void => runner.interrupt();
  typist.interrupted.listen(interrupt);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, interrupt);
  process.stdout.on('error', interrupt);
  try {
    return await runner.run();
  } finally {
    typist.close();
  }
}

async function runTarget(target: Target, options: RunOptions): Promise<ExitStatus> {
  const { machine, program, findings } = target;
  const { until, strict } = options;
  if (until !== undefined) machine.traps.execute.create(() => true).arm(addressOf(until, program));
  refuseOverwrites([...target.files, options.input], [options.report, options.vcd]);
  const input = options.input === undefined ? undefined : openInput(options.input);
  const [report, vcd] = [options.report, options.vcd].map((path) =>
    path === undefined ? undefined : new OutputFile(path),
  );
  const endVcd = vcd && recordVcd(machine, (text) => vcd.write(text));
  const screen = new Screen();
  showOn(screen, target);

  const stop = await runToStop(target, options, screen, input);
  screen.say(describeStop(target, stop, until));
  endVcd?.();
  report?.write(formatReport(target, stop));
  try {
    report?.close();
  } finally {
    vcd?.close();
  }
  const hasFailed =
    stop === 'fault' || (until !== undefined && stop !== 'until') || (strict && findings.all.length > 0);
  return hasFailed ? ExitStatus.Failure : ExitStatus.Success;
}

export async function run(options: RunOptions): Promise<ExitStatus> {
  const target = await openTarget(options);
  try {
    return await runTarget(target, options);
  } finally {
    await target.close();
  }
}
