/**
 * Busy machines for every chip, kind of peripheral and kind of part, made from the product's own lists of them. The
 * environment variable `SEEDS` says how many of each (default: 1).
 */
import { createRequire } from 'node:module';
import {
  Board,
  CHIPS,
  CODE,
  createMachine,
  findBit,
  findPin,
  isPortPin,
  netsOf,
  portPins,
  requireChip,
} from '@probe51/emulator';
import { PART_KINDS } from '../../../adapter/src/launch/board/parts';
import { PERIPHERAL_KINDS } from '../../../emulator/src/peripherals/kinds';
import { boardOf } from '../../support/parts';
import { randomSource } from '../../support/random-program';
import { breadboard } from '../board/breadboard';
import { MADE_UP } from '../chips/made-up-chip';
import { SUBROUTINE } from './peripherals';
import { exerciseOf, randomProgram } from './random-program';

export const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 1) }, (_, seed) => seed);

const load = createRequire(__filename);
const partExerciseOf = ({ id }) => load(`../board/exercises/${id}.ts`).default;

/** A trial's numbers come from its title, so that a new trial changes no other. */
export function randomFor(title) {
  return randomSource([...title].reduce((hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0, 0));
}

const asFile = (board) => (Array.isArray(board) ? { parts: board } : board);
/** On pins that every chip has. */
const PLAIN_BOARDS = [[], [], [{ type: 'led', pin: 'P1.1' }], [{ type: 'wire', pins: ['P1.0', 'P1.4'] }]];

/** Whether it has the pins and the bus that the parts of an exercise need. */
function canCarry(chip, board) {
  const { parts } = boardOf(asFile(board), requireChip('8051'));
  const isOnBus = parts.some(({ kind }) => kind.busRegisters);
  const pins = portPins(chip).filter((pin) => pin !== findPin(chip, 'RST'));
  const hasPins = parts.flatMap(netsOf).every((net) => !isPortPin(net) || pins.includes(net));
  return hasPins && (!isOnBus || chip.sizes.xdata === 0x10000);
}

/** The chips with room for a whole program, by their lists of peripherals: a large family is no likelier than a small one. */
const FAMILIES = new Map();
for (const chip of CHIPS.filter(({ sizes }) => sizes.code > 0x800)) {
  const kinds = String(chip.peripherals.map(({ kind }) => kind));
  FAMILIES.set(kinds, [...(FAMILIES.get(kinds) ?? []), chip]);
}

function pickChip(random, fits) {
  const families = [...FAMILIES.values()];
  const first = random.below(families.length);
  const family = [...families.slice(first), ...families].find(([chip]) => fits(chip));
  if (!family) throw new Error('No chip is fit for this trial.');
  return random.pick(family);
}

function randomValue(random, property) {
  const { form, least, most, isWhole, choices } = property;
  if (form === 'number')
    return least + (isWhole ? random.below(most - least + 1) : ((most - least) * random.below(11)) / 10);
  return {
    choice: () => random.pick(choices),
    flag: () => random.below(2) === 0,
    bytes: () => [random.byte(), random.byte()],
  }[form]?.();
}

function partInputs(random, parts) {
  return parts.flatMap(({ kind, keys, settings }, part) => {
    const live = Object.entries(kind.properties).filter(([, { isLive }]) => isLive);
    const settable = [...live, ...Object.entries(kind.commands ?? {})].filter(
      ([name]) => name !== 'address' || !settings.address,
    );
    // A long read would keep a bus master busy for the whole trial.
    const values = settable.map(([name, property]) => [name, name === 'read' ? 2 : randomValue(random, property)]);
    return [
      ...(keys.length > 0
        ? [{ kind: 'press', part, key: random.below(keys.length), pressed: random.below(3) > 0 }]
        : []),
      ...values.flatMap(([name, value]) =>
        value === undefined ? [] : { kind: 'set', part, values: { [name]: value } },
      ),
    ];
  });
}

/** Something that a user might do to a running machine. */
function randomInput(random, { machine, board }, { steps }) {
  const { chip, pins } = machine;
  const resetPin = findPin(chip, 'RST');
  const pin = random.pick(pins.all.filter((net) => net !== resetPin));
  const forParts = partInputs(random, board.parts);
  if (forParts.length > 0 && random.below(2)) return random.pick(forParts);
  return random.pick([
    { kind: 'pin', pin, level: random.pick([0, 1, 'z']) },
    { kind: 'volts', pin, volts: random.below(34) / 10 },
    { kind: 'vdd', volts: random.pick([2.55, 3.3, 3.6]) },
    { kind: 'uart', bytes: [random.byte(), random.byte()] },
    { kind: 'uart', bytes: [random.byte()] },
    { kind: 'raise', source: random.pick(chip.interrupts).id },
    { kind: 'jump', address: random.pick(steps) },
    random.pick([
      { kind: 'write', cell: CODE + SUBROUTINE, bytes: [random.pick([0x00, 0x04, 0x23])] },
      { kind: 'reset', cause: random.pick(['external', 'power-on']) },
      { kind: 'uart-break' },
    ]),
  ]);
}

/**
 * `choose` gives the chip, and perhaps the peripherals and the board. The trial's `prepare` gives what a test needs:
 * `build` for a machine on its board, `nextInput` to keep it busy, the `program`, and the chosen peripherals' `interrupts`.
 */
function randomTrial(title, choose) {
  const prepare = () => {
    const random = randomFor(title);
    const { chip, peripherals: chosen = [], board: given } = choose(random);
    const peripherals = [...new Set([...chosen, random.pick(chip.peripherals), random.pick(chip.peripherals)])];
    const offered = chosen.slice(-1).flatMap((each) => exerciseOf(each, chip, random).boards ?? []);
    const boardOptions =
      given ??
      (offered.length > 0
        ? boardOf({ parts: random.pick(offered) }, chip)
        : boardOf({ parts: random.pick(PLAIN_BOARDS) }));
    const program = randomProgram(random, chip, peripherals, boardOptions.parts ?? []);
    const options = {
      chip,
      segments: program.segments,
      accelerate: false,
      assumptions: { floatingLevel: random.pick([1, 1, 0]), movxUsesP2: random.below(4) === 0 },
    };
    const build = () => {
      let board;
      const machine = createMachine(options, (built) => (board = new Board(built, boardOptions)));
      return { machine, board };
    };
    const names = chosen.flatMap((peripheral) => Object.values(peripheral.names ?? {}));
    const groups = chosen.map(({ title, group = title }) => group);
    const isOwn = ([flag]) => names.includes(flag) || groups.includes(findBit(chip, flag)?.register.group);
    const interrupts = chip.interrupts.filter(({ requests }) => requests.some(isOwn)).map(({ id }) => id);
    return { random, program, interrupts, build, nextInput: (bench) => randomInput(random, bench, program) };
  };
  return { title, prepare };
}

const ofKind = (chip, kind) => chip.peripherals.filter((peripheral) => peripheral.kind === kind);

export const CHIP_TRIALS = SEEDS.flatMap((seed) =>
  [...CHIPS, MADE_UP].map((chip) => randomTrial(`program ${seed} on the ${chip.title}`, () => ({ chip }))),
);

/** The roles and settings that a chip's peripherals of a kind list, and how many it has. */
function formOf(chip, kind) {
  const peripherals = ofKind(chip, kind);
  const listed = new Set(peripherals.flatMap((each) => Object.keys({ ...each, ...each.names })));
  return `${[...listed].sort()} times ${peripherals.length}`;
}

/** Each kind gets a trial for each form that it has. */
export const PERIPHERAL_TRIALS = PERIPHERAL_KINDS.flatMap((kind) => {
  const chips = [...FAMILIES.values()].map(([chip]) => chip).filter((chip) => ofKind(chip, kind).length > 0);
  if (chips.length === 0) throw new Error(`No chip of over 2 kB has the peripheral ${kind}.`);
  const forms = [...new Set(chips.map((chip) => formOf(chip, kind)))];
  return SEEDS.flatMap((seed) =>
    forms.map((form, index) =>
      randomTrial(`program ${seed}.${index} for the peripheral ${kind}`, (random) => {
        const chip = pickChip(random, (each) => formOf(each, kind) === form);
        return { chip, peripherals: ofKind(chip, kind) };
      }),
    ),
  );
});

export const PART_TRIALS = SEEDS.flatMap((seed) =>
  PART_KINDS.map((kind) =>
    randomTrial(`program ${seed} for the part ${kind.id}`, (random) => {
      const { board, options } = partExerciseOf(kind);
      const chip = options ? requireChip(options.chip) : pickChip(random, (each) => canCarry(each, board));
      // Port pins have the same numbers on every chip.
      return { chip, board: boardOf(asFile(board), options ? chip : requireChip('8051')) };
    }),
  ),
);

/** Each part under the firmware that is written for it, which speaks its protocol. */
export const PART_EXERCISES = PART_KINDS.map((kind) => {
  const { board, main, routines, options, millis } = partExerciseOf(kind);
  return {
    kind,
    nanos: millis * 1e6,
    build: () => breadboard(board, main, routines, { ...options, accelerate: false }),
  };
});
