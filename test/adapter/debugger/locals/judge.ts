/** Runs a program on the chip, and compares each local that the debugger shows with the host's log. */
import assert from 'node:assert/strict';
import { InputError } from '@probe51/emulator';
import { localValues, localsAt } from '../../../../adapter/src/debugger/values/locals';
import { readMemory } from '../../../../adapter/src/debugger/values/memory';
import { targetOf } from '../../../../adapter/src/debugger/values/pointers';
import { isScalar } from '../../../../adapter/src/debugger/values/types';
import { read } from '../../../../adapter/src/debugger/values/value';
import { framesOf } from '../../../../adapter/src/runtime/frames';
import { openSession } from '../busy-chip';
import type { Moment } from './host';

/** Stands for the first line of a program on the chip. With `TICKING`, timer 0 interrupts it every 241 cycles. */
export const CHIP_PRELUDE = `#include <stdint.h>
#include <stdbool.h>
__sfr __at 0x89 TMOD; __sfr __at 0x8C TH0; __sfr __at 0xA8 IE; __sfr __at 0x88 TCON; __sfr __at 0x90 P1;
#define emit(value) (P1 ^= (uint8_t)(value))
#define START_TIMER TMOD = 2; TH0 = 15; TCON = 0x10; IE = 0x82;
`;
const P1_CELL = 0x190;

export interface Tally {
  shown: number;
  asked: number;
}

export interface Verdict {
  /** Locals on the lines that read them, all that have a value in callers, and the same below a handler. */
  lines: Tally;
  callers: Tally;
  interrupted: Tally;
  /** How many values were compared in all. */
  compared: number;
  wrong: string[];
  missing: string[];
}

function numberOf(context, value) {
  const { type } = value;
  const number = read(context, value);
  if (type.kind !== 'pointer') return Number(number);
  if (type.target.kind === 'function') return 0;
  const target = number === 0n ? undefined : targetOf(context, type, number as bigint);
  return target ? readMemory(context.machine, target, 1)[0] : -1;
}

/** The values that each frame shows without a mark. */
function look({ machine, program }) {
  const frames = framesOf({ machine, program });
  return [machine.cpu.pc, ...frames.map(({ from }) => from)].flatMap((address, depth) => {
    const context = { machine, program, depth };
    const name = program.functionAt(address)?.name;
    // A call through a pointer passes a few instructions in the caller's own code.
    if (
      !name ||
      (depth === 0 &&
        frames[0] &&
        !frames[0].interrupt &&
        machine.memory.code[frames[0].from] === 0x12 &&
        isDetour(program, machine, frames[0].from))
    )
      return [];
    const locals = localsAt(program, address).filter(({ type }) => isScalar(type));
    const values = new Map();
    for (const [index, value] of localValues(context, locals).entries()) {
      try {
        if (!value.unavailable && !value.stale) values.set(locals[index].name, numberOf(context, value));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    const pointers = locals.filter(({ type }) => type.kind === 'pointer').map((local) => local.name);
    return { name, address, values, pointers, isInterrupted: frames[depth - 1]?.interrupt !== undefined };
  });
}

function isDetour(program, { memory: { code } }, call) {
  const target = (code[call + 1] << 8) | code[call + 2];
  return program.functionAt(target)?.start !== target && program.functionAt(target) === program.functionAt(call);
}

/** Looks at the start of each piece of each line, and at every `stride`th instruction. */
async function observe(path, options, stride) {
  const session = await openSession(path, { chip: '8052', checks: 'off', ...options });
  const { machine, program, history } = session;
  const starts = new Set(
    program.lines.filter(({ start, end, isGlue }) => start < end && !isGlue).map(({ start }) => start),
  );
  const main = program.functions.find(({ name }) => name === 'main');
  const sightings = [];
  const outputs = [];
  let [ticks, count, hasEnded] = [0, 0, false];
  machine.traps.write.create((_, value, previous) => outputs.push(value ^ previous)).arm(P1_CELL);
  const trap = machine.traps.execute.create((pc) => {
    hasEnded = pc === main.end - 1;
    ticks += Number(pc === 0x0b);
    if (!hasEnded && (starts.has(pc) || ++count % stride === 0))
      sightings.push({ pc, epoch: outputs.length, frames: look(session) });
    return hasEnded;
  });
  trap.armAll();
  for (let nanos = 2e6; !hasEnded; nanos += 2e6) {
    if (nanos > 5e9) throw new Error('The program does not end.');
    history.run(nanos);
    if (!hasEnded) history.checkpoint();
  }
  return { program, sightings, ticks, outputs };
}

function groupBy(moments: Moment[], keyOf) {
  const groups = new Map<number, Moment[]>();
  for (const moment of moments)
    (groups.get(keyOf(moment)) ?? groups.set(keyOf(moment), []).get(keyOf(moment))).push(moment);
  return groups;
}

const isClose = (a, b) => a === b || (!Number.isInteger(b) && Math.abs(a - b) <= 1e-5 * Math.abs(b));

export async function judge(
  path,
  source,
  log: (ticks: number) => Moment[],
  options = {},
  stride = 7,
): Promise<Verdict> {
  const { program, sightings, ticks, outputs } = await observe(path, options, stride);
  const moments = log(ticks);
  const byEpoch = groupBy(moments, ({ epoch }) => epoch);
  const expected = [...byEpoch.values()].slice(1).map(([{ output }]) => output);
  assert.deepEqual(outputs, expected, 'the chip and the host have taken different ways');
  const texts = source.split('\n');
  const [lines, callers, interrupted] = [0, 0, 0].map(() => ({ shown: 0, asked: 0 }));
  const verdict = { lines, callers, interrupted, compared: 0, wrong: [], missing: [] };
  const compare = (frame, name, allowed: number[], tally?: Tally) => {
    const where = `${name} in ${frame.name} at line ${program.lineAt(frame.address)?.line} (0x${frame.address.toString(16)})`;
    const shown = frame.values.get(name);
    if (allowed.length === 0 || allowed.includes(NaN)) return;
    if (tally) tally.asked++;
    if (shown === undefined)
      return void (tally && verdict.missing.push(`${tally === lines ? 'read' : 'outer'}: ${where}`));
    if (tally) tally.shown++;
    verdict.compared++;
    if (!allowed.some((value) => isClose(shown, value)))
      verdict.wrong.push(`${where} is ${shown}, not ${[...new Set(allowed)].slice(0, 6)}`);
  };

  // Where a statement begins as often on the chip as on the host, each time is compared with its counterpart.
  for (const [line, begun] of groupBy(moments, (moment) => moment.line)) {
    const pieces = program.lines.filter((piece) => piece.line === line && piece.start < piece.end);
    const visits = pieces
      .map(({ start }) => sightings.filter(({ pc }) => pc === start))
      .find(
        (all) =>
          all.length === begun.length &&
          all.every(
            ({ epoch, frames }, turn) => epoch === begun[turn].epoch || frames.some(({ name }) => name === 'tick'),
          ),
      );
    for (const [turn, { frames }] of (visits ?? []).entries()) {
      const reads = (name) => new RegExp(String.raw`(?<![\w.>])(?:\*${name}\b|${name}\b(?! = ))`).test(texts[line - 1]);
      for (const [depth, { name, values }] of begun[turn].frames.entries()) {
        // A call that ends a function has become a jump, and left no frame.
        if (frames[depth]?.name !== name) break;
        for (const [variable, value] of values)
          compare(frames[depth], variable, [value], depth > 0 ? callers : reads(variable) ? lines : undefined);
      }
    }
  }

  // Anywhere else, a variable must have one of the values that it has in that epoch.
  const isDeclared = (name, address) => {
    const [first, here] = [program.functionAt(address).start, address].map((at) => program.lineAt(at)?.line ?? 0);
    return texts.slice(first - 1, here - 1).some((text) => text.split(/\W/).includes(name));
  };
  for (const { epoch, frames } of sightings) {
    const handler = frames.findIndex(({ name }) => name === 'tick');
    for (const frame of frames.slice(handler + 1)) {
      const candidates = byEpoch
        .get(epoch)
        .flatMap((moment) => moment.frames.filter(({ name }) => name === frame.name));
      const isBelow =
        handler >= 0 && frames[0].name === 'tick' && program.lineAt(frames[0].address)?.start === frames[0].address;
      for (const { name } of localsAt(program, frame.address).filter((local) => !frame.pointers.includes(local.name))) {
        const allowed = candidates.flatMap(({ values }) => values.get(name) ?? []);
        // Up to its declaration, a variable is in the debugger's scope but not in the host's.
        const isSure = candidates.every(({ values }) => values.has(name));
        if (isSure || isDeclared(name, frame.address))
          compare(frame, name, allowed, isBelow && isSure ? interrupted : undefined);
      }
    }
  }
  return verdict;
}
