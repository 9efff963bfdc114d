import { basename } from 'node:path';
import {
  InputError,
  hex,
  nearest,
  type Chip,
  type Finding,
  type InterruptSource,
  type ResetCause,
} from '@probe51/emulator';
import type { Target } from '../../launch';
import { HAS_ENDED, trapEnding } from '../../launch/ending';
import { flashedProgram } from '../../runtime/flashed-program';
import type { Hit, Hits } from '../run/hits';
import { describeInterrupt } from '../stack';

const RESET_CAUSES: Readonly<Record<ResetCause, string>> = {
  'power-on': 'power-on',
  brownout: 'a brownout',
  external: 'the external reset pin',
  software: 'software',
  watchdog: 'the watchdog',
  break: 'a break on RXD',
};

const END: Hit = {
  reason: 'end',
  description: 'The program has ended',
  text:
    `${HAS_ENDED}, and every register is as it left them. Continue goes on through erased flash, as silicon would. ` +
    'To stay, finish the program with SJMP $.',
};

/** A source by its id or title, in any letter case and with or without spaces. */
export function findInterrupt(chip: Chip, name: string): InterruptSource {
  const plain = (text: string): string => text.replace(/[\s_-]/g, '').toLowerCase();
  const source = chip.interrupts.find(({ id, title }) => [id, title].map(plain).includes(plain(name)));
  if (source) return source;
  const ids = chip.interrupts.map(({ id }) => id);
  const guess = nearest(name, ids);
  const cure = guess ? `Did you mean ${guess}?` : `It has ${ids.join(', ')}.`;
  throw new InputError(`The ${chip.title} has no interrupt "${name}". ${cure}`);
}

/** Reads a list such as `timer0, serial` or `timer0 serial`. An empty one means all. */
export function findInterrupts(chip: Chip, list: string): readonly InterruptSource[] {
  const names = list.split(/[,;|]|\s+(?=[a-z])/i).map((name) => name.trim());
  return names.some(Boolean) ? names.filter(Boolean).map((name) => findInterrupt(chip, name)) : chip.interrupts;
}

export function describeReset(cause: ResetCause): string {
  return `reset by ${RESET_CAUSES[cause]}`;
}

export function resetHit(cause: ResetCause): Hit {
  const description = `Reset by ${RESET_CAUSES[cause]}`;
  return { reason: 'exception', exception: 'reset', description, text: `${description}.` };
}

/** Stops on what happens to the chip: interrupts, resets and the findings of checks. */
export class EventStops {
  interrupts: readonly InterruptSource[] = [];
  resets = false;
  checks = false;
  /** For one run: any interrupt ends it. */
  awaitsInterrupt = false;
  /** For one run: a reset ends it, since the code that was being stepped is gone. */
  isStepping = false;

  constructor(
    private readonly target: Target,
    private readonly hits: Hits,
  ) {
    const { machine } = target;
    machine.interrupts.entered.listen((source) => {
      if (this.awaitsInterrupt || (this.interrupts.length > 0 && this.interrupts.includes(source))) this.enter(source);
    });
    machine.resets.listen((cause) => {
      const text = `The chip was ${describeReset(cause)} during the step.`;
      if (this.resets) hits.stopAfter(resetHit(cause));
      else if (this.isStepping) hits.stopAfter({ reason: 'step', description: resetHit(cause).description, text });
    });
    trapEnding(target, () => hits.listening !== 'off' && hits.stopBefore(END));
    machine.findings.listen((finding) => {
      if (this.checks) this.find(finding);
    });
  }

  clear(): void {
    this.interrupts = [];
    this.resets = this.checks = false;
  }

  private enter(source: InterruptSource): void {
    if (this.hits.listening === 'off') return;
    const description = describeInterrupt(this.target.machine, source);
    const reason = this.interrupts.includes(source) ? 'exception' : 'step';
    this.hits.stopAfter({ reason, exception: 'interrupt', description, text: `${description}.` });
  }

  private find({ id, pc, message }: Finding): void {
    // It stops where it was reported, which is once for each place.
    if (!this.target.findings.present.some((known) => known.id === id && known.pc === pc)) return;
    const line = flashedProgram(this.target).lineAt(pc);
    const description = `${id} at ${line ? `${basename(line.file)}:${line.line}` : hex(pc, 4)}`;
    this.hits.stopAfter({
      reason: 'exception',
      exception: id,
      description,
      text: `${description}: ${message}`,
      isFinding: true,
      culprit: pc,
    });
  }
}
