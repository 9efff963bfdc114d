/**
 * Busy machines for every chip, kind of peripheral and kind of part, made from the product's own lists of them. The
 * environment variable `SEEDS` says how many of each (default: 1).
 */
import { createRequire } from 'node:module';
import { Board, CHIPS, CODE, createMachine, findPin } from '@probe51/emulator';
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

/** Undefined if the chip lacks the pins or the bus for it. */
function boardOn(chip, file) {
  try {
    return boardOf(Array.isArray(file) ? { parts: file } : file, chip);
  } catch {
    return undefined;
  }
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
 * `choose` gives the chip, and perhaps the peripherals and the board file. The trial's `prepare` gives what a test needs:
 * `build` for a machine on its board, `nextInput` to keep it busy, and the program's `end`.
 */
function randomTrial(title, choose) {
  const prepare = () => {
    const random = randomFor(title);
    const { chip, peripherals: chosen = [], file } = choose(random);
    const peripherals = [...new Set([...chosen, random.pick(chip.peripherals), random.pick(chip.peripherals)])];
    const offered = (chosen.length > 0 ? chosen : peripherals).flatMap(
      (each) => exerciseOf(each, chip, random).boards ?? [],
    );
    const [first, second] = [0, 1].map(() => `P1.${random.pick([0, 1, 2, 4, 6, 7])}`);
    const plain = [
      [],
      [],
      [{ type: 'led', pin: first }],
      first === second ? [] : [{ type: 'wire', pins: [first, second] }],
    ];
    const boardOptions = boardOn(chip, file ?? random.pick(offered.length > 0 ? offered : plain)) ?? {};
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
    return { random, program, build, nextInput: (bench) => randomInput(random, bench, program) };
  };
  return { title, prepare };
}

const hasKind = (kind) => (chip) => chip.peripherals.some((peripheral) => peripheral.kind === kind);

export const CHIP_TRIALS = SEEDS.flatMap((seed) =>
  [...CHIPS, MADE_UP].map((chip) => randomTrial(`program ${seed} on the ${chip.title}`, () => ({ chip }))),
);

/** Each kind gets a trial for each form that descriptions give it, by the roles and settings that they list. */
export const PERIPHERAL_TRIALS = PERIPHERAL_KINDS.flatMap((kind) => {
  const formOf = (chip) =>
    String(
      [
        ...new Set(
          chip.peripherals
            .filter((each) => each.kind === kind)
            .flatMap((each) => Object.keys({ ...each, ...each.names })),
        ),
      ].sort(),
    );
  const chips = [...FAMILIES.values()].map(([chip]) => chip).filter(hasKind(kind));
  const forms = [...new Set(chips.map(formOf))];
  return SEEDS.flatMap((seed) =>
    forms.map((form, index) =>
      randomTrial(`program ${seed}.${index} for the peripheral ${kind}`, (random) => {
        const chip = pickChip(random, (each) => hasKind(kind)(each) && formOf(each) === form);
        return { chip, peripherals: chip.peripherals.filter((peripheral) => peripheral.kind === kind) };
      }),
    ),
  );
});

export const PART_TRIALS = SEEDS.flatMap((seed) =>
  PART_KINDS.map((kind) =>
    randomTrial(`program ${seed} for the part ${kind.id}`, (random) => {
      const file = partExerciseOf(kind).board;
      return { chip: pickChip(random, (chip) => boardOn(chip, file)), file };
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
