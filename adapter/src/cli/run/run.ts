/** `probe51 run`, from its options to its exit status. */
import { fstatSync, openSync } from 'node:fs';
import { recordVcd } from '@probe51/emulator';
import { formatProblem } from '../../files/errors';
import { closeAll } from '../../launch/close-all';
import { fileError, withFile } from '../../launch/file-errors';
import { addressOfPlace, requireLines } from '../../launch/lookups';
import { refuseOverwrites } from '../../launch/overwrites';
import { parseChoice } from '../../launch/quantities';
import { openTarget, type Target } from '../../launch/target';
import { ExitStatus } from '../exit-status';
import type { RunOptions } from './options';
import { OutputFile } from './output-file';
import { describeFinding, describeStop, formatReport } from './report';
import { Runner, type RunLimits, type Stop } from './runner';
import { Screen } from './screen';
import { Typist } from './typist';
import { InputWatch } from './unsent-input';

function openInput(path: string): number {
  const file = withFile(path, 'read', () => openSync(path, 'r'));
  if (fstatSync(file).isDirectory()) throw fileError(path, 'read', { code: 'EISDIR' });
  return file;
}

function showOn(screen: Screen, target: Target): void {
  const say = (message: string): void => screen.say(message);
  const { warnings, provenance } = target.program;
  [
    ...target.notes,
    ...warnings,
    ...provenance.problems.map(formatProblem),
    ...target.findings.all.map(describeFinding),
  ].forEach(say);
  target.uart.listen((byte) => screen.print(byte));
  target.findings.added.listen((finding) => say(describeFinding(finding)));
  target.problems.listen(say);
  target.board.terminal.notices.listen(say);
}

async function runToStop(
  target: Target,
  options: RunLimits & RunOptions,
  screen: Screen,
  input?: number,
): Promise<Stop> {
  const typist = new Typist(target, input, options.prompt);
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
  const goal = until === undefined ? undefined : addressOfPlace(program, until, '--until');
  const paths = [options.report, options.vcd, options.coverage, options.profile];
  refuseOverwrites([...target.files, options.input], paths);
  if (options.coverage !== undefined) requireLines(program);
  const input = options.input === undefined ? undefined : openInput(options.input);
  const outputs = paths.map((path) => (path === undefined ? undefined : new OutputFile(path)));
  const [report, vcd, coverage, profile] = outputs;
  const wanted = { coverage: coverage !== undefined, profile: profile !== undefined, statistics: options.stats };
  const measuring = Object.values(wanted).some(Boolean) ? await import('../../debugger/measurements') : undefined;
  const results = measuring?.measure(machine, program, wanted);
  const endVcd = vcd && recordVcd(machine, (text) => vcd.write(text));
  const screen = new Screen();
  showOn(screen, target);
  const inputWatch = options.input === undefined ? undefined : new InputWatch(target, options.input, options.prompt);

  const stop = await runToStop(target, { ...options, goal }, screen, input);
  // A run that was stopped on the way, or has crashed, says nothing about a receiver that is not ready.
  if (stop === 'time' || stop === 'halt' || stop === 'end')
    inputWatch?.finish(stop !== 'time', (text) => screen.say(text));
  screen.say(describeStop(target, stop, until));
  endVcd?.();
  const measured = results?.() ?? {};
  if (measured.statistics) screen.say(measured.statistics.format());
  if (measuring && measured.coverage) coverage?.write(measuring.formatLcov(measured.coverage.files));
  if (measured.profile) profile?.write(measured.profile.format());
  report?.write(formatReport(target, stop, measured.statistics?.figures));
  closeAll(outputs);
  const hasFailed =
    stop === 'fault' || (until !== undefined && stop !== 'until') || (strict && findings.all.length > 0);
  return hasFailed ? ExitStatus.Failure : ExitStatus.Success;
}

async function parseCheckIds(typed: readonly string[]): Promise<string[]> {
  const { ALL_CHECK_IDS } = await import('../../checks/all-ids');
  return typed.map((id) => parseChoice(id, 'check', ALL_CHECK_IDS));
}

export async function run(options: RunOptions): Promise<ExitStatus> {
  const disabledChecks = options.disabledChecks && (await parseCheckIds(options.disabledChecks));
  const target = await openTarget({ ...options, disabledChecks });
  try {
    return await runTarget(target, options);
  } finally {
    await target.close();
  }
}
