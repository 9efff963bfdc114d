/** Runs the same machine with and without the translator, and compares all that can be seen from outside. */
import assert from 'node:assert/strict';
import { SFR, XDATA } from '@probe51/emulator';
import { Translator } from '../../../emulator/src/translator/translator';

const [TCON, P1, PSW, ACC] = [0x88, 0x90, 0xd0, 0xe0];

/**
 * Who is looking. An observer can make the translator take another way, so each of these must be tried: `results` hears
 * only findings and the terminal, `events` also interrupts and flash, and `edges` also records every pin.
 */
export const OBSERVERS = ['results', 'events', 'edges'];

const EAGER_SEARCH = { lead: 7, searchCost: 8, stepCost: 1, pauseFactor: 1 };

/** Turns the translator on, with a short warm-up. This alone knows how it is built. */
function translate(machine, warmUp, met) {
  const { cpu } = machine;
  const translator = new Translator(machine, warmUp, EAGER_SEARCH);
  const counts = { instructions: 0 };
  const { visit } = translator;
  translator.visit = (...given) => {
    const [before, isSpinning] = [cpu.instructions, cpu.isSpinning];
    const result = visit.apply(translator, given);
    if (!isSpinning) counts.instructions += cpu.instructions - before;
    return result;
  };
  const { pollingLoops } = translator;
  const { skip } = pollingLoops;
  pollingLoops.skip = (left) => {
    const skipped = skip.call(pollingLoops, left);
    if (skipped > 0) met.add('skipped polling');
    return skipped;
  };
  cpu.accelerator = translator;
  return counts;
}

function observe({ machine, board }, observers, met) {
  const { cpu, scheduler, interrupts, pins } = machine;
  const log = [];
  const note = (kind, ...what) => {
    met.add(kind);
    log.push([kind, scheduler.ticks, scheduler.nanos, cpu.instructions, cpu.instructionAddress, ...what].join(' '));
  };
  const stack = () => cpu.callStack.frames.map(({ from, sp }) => `${from}@${sp}`);
  machine.findings.listen(({ id, pc, message }) => note('findings', id, pc, message));
  const received = [];
  board.terminal.received.listen((byte) => met.add('bytes') && received.push(`${byte} at ${scheduler.nanos}`));
  if (observers !== 'results') {
    interrupts.entered.listen(({ id }, requestedAt) => note(id, requestedAt, stack()));
    interrupts.left.listen((source) => {
      note('returns', source.id, machine.bus.peek(SFR + TCON), stack());
      if (cpu.instructions % 64 === 0) machine.requestStop();
    });
    machine.bus.overwritten.listen((cell) => cpu.holds !== 0 && note('flash programming', cell));
  }
  if (observers === 'edges') {
    pins.changed.listen((pin) => note('waveforms', pin, pins.level(pin)));
    pins.transfers.listen((transfer) => met.add('transfers') && received.push(JSON.stringify(transfer)));
  }
  const traps = {
    read: machine.traps.read.create((...access) => note('read traps', ...access)),
    write: machine.traps.write.create((...access) => {
      note('write traps', ...access);
      machine.requestStop();
    }),
    execute: machine.traps.execute.create(() => {
      note('breakpoints', pins.read(pins.all), stack());
      return true;
    }),
  };
  return { machine, board, log, received, traps };
}

function viewsOf({ machine, board }) {
  return {
    parts: board.parts.map(({ view, shown }) => ({ view, shown })),
    registers: machine.chip.registers.map(
      ({ name }) => `${name} ${machine.bus.peek(machine.registers.get(name).cell)}`,
    ),
    summaries: [...machine.summaries.values()].map((summary) => summary()),
  };
}

/** What a debugger does between runs. `addresses` are some of the program's instructions. */
export function debuggerActions(random, addresses) {
  const cell = random.pick([random.below(0x20), random.below(0x100), SFR + ACC, SFR + PSW, SFR + P1, XDATA + 1]);
  const address = random.pick(addresses);
  return [
    ({ traps }) => traps.read.arm(cell),
    ({ traps }) => traps.write.arm(cell),
    ({ traps }) => traps.execute.arm(address),
    ({ traps }) => Object.values(traps).forEach((trap) => trap.disarmAll()),
    (side) => (side.saved = side.machine.state.save()),
    (side) => side.saved && side.machine.state.restore(side.saved),
  ];
}

export class SideBySide {
  /** `build` gives a machine that interprets, and its board. The kinds of thing that are observed go into `met`. */
  constructor(build, observers, met = new Set(), warmUp = { visits: 2, base: 200, perInstruction: 2 }) {
    this.plain = observe(build(), observers, new Set());
    this.fast = observe(build(), observers, met);
    this.translated = translate(this.fast.machine, warmUp, met);
  }

  both(action) {
    [this.plain, this.fast].forEach(action);
  }

  runFor(nanos) {
    const { plain, fast } = this;
    const until = plain.machine.scheduler.nanos + Math.round(nanos);
    for (let stops = 0; stops < 20; stops++) {
      const stop = plain.machine.run(until);
      const fastStop = fast.machine.run(until);
      assert.deepEqual(fast.log.splice(0), plain.log.splice(0));
      assert.deepEqual([fastStop, fast.machine.cpu.save()], [stop, plain.machine.cpu.save()]);
      if (stop !== 'trap') break;
    }
    assert.deepEqual(fast.received.splice(0), plain.received.splice(0));
    // Memories that are equal are shared, and so are quick to compare.
    this.snapshot = plain.machine.state.save(this.snapshot);
    assert.deepEqual(fast.machine.state.save(this.snapshot), this.snapshot);
    assert.deepEqual(viewsOf(fast), viewsOf(plain));
  }

  runCycles(cycles) {
    const { chip, scheduler } = this.plain.machine;
    this.runFor((cycles * 1e9 * chip.clocksPerCycle) / scheduler.hertz);
  }
}
