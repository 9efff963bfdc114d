import type { Machine } from '../../core';
import { Counter, STOPPED } from './counter';
import { describeOverflows } from './describe';
import { SPLIT, type Timer } from './timer';

/** While timer 0 is in mode 3, TH0 is a timer of its own that takes TR1 and TF1 from timer 1. Returns its summary. */
export function attachSplitTimer(machine: Machine, timer0: Timer, timer1: Timer): () => string | undefined {
  const { registers, scheduler, interrupts } = machine;
  const [th0, run, flag] = [registers.get('TH0'), registers.bit('TR1'), registers.bit('TF1')];
  const counter = new Counter(machine, 'TH0 counter', () => flag.set(), {
    keepsAlive: () => interrupts.wouldServe(flag),
  });
  const store = (): void => {
    if (counter.isRunning) th0.value = counter.value;
  };
  const load = (): void => {
    const runs = timer0.mode === SPLIT && run.isSet;
    if (!runs && !counter.isRunning) return;
    counter.load(th0.value, 0x100, 0, runs ? scheduler.ticksPerCycle : STOPPED);
    counter.announceNext(!flag.isSet);
  };

  th0.computeWith(() => (counter.isRunning ? counter.value : timer0.highByte));
  th0.onWrite(load);
  run.onToggle(() => {
    store();
    load();
  });
  for (const modes of [registers.find('TMOD'), registers.find('TAMOD')]) {
    modes?.beforeWrite(store);
    modes?.onWrite(() => {
      timer1.lend(timer0.mode === SPLIT);
      load();
    });
  }
  flag.onChange(() => {
    if (counter.isRunning) counter.announceNext(!flag.isSet);
  });
  machine.resets.listen(() => counter.clear());
  return () => (counter.isRunning ? describeOverflows(machine, 0x100, scheduler.ticksPerCycle) : undefined);
}
