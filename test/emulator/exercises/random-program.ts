/** A seeded random program for any chip, which keeps some of its peripherals and all its board's parts busy. */
import { findRegister, isPortPin, netsOf, portOf, portPins } from '@probe51/emulator';
import { assembleText } from '../../support/assemble';
import { ALL_OPCODES, randomInstruction } from '../../support/random-program';
import { PERIPHERAL_EXERCISES, SUBROUTINE } from './peripherals';
import { snippetsFor, textOf } from './snippets';

const CPU_REGISTERS = ['ACC', 'B', 'PSW', 'SP', 'DPL', 'DPH'];
const NEW_STACK = 'mov SP,#58h';
/** Runs of random instructions come first, since their jumps are encoded for their addresses. */
const FIRST_RUN = SUBROUTINE + 8;
const numbered = (count, each) => Array.from({ length: count }, (_, n) => each(n));

export function exerciseOf(peripheral, chip, random) {
  const snippetsOf = ({ names }) => snippetsFor(chip, random, names);
  return PERIPHERAL_EXERCISES[peripheral.kind](snippetsOf(peripheral), peripheral, chip, snippetsOf);
}

/** Any access to a register, whether or not it makes sense. */
function registerSteps(s, random, { name, bits }) {
  const bit = random.pick(bits.filter(Boolean).concat(name));
  // Its lowest bits stop the CPU, which only the exercises should do.
  if (name === 'PCON') return [s.read(name)];
  return [s.read(name), s.write(name), [s.toggle(bit), s.read(name), s.toggle(bit)], s.poll(bit)];
}

/** Hot loops that write and read these pins and their ports. */
function pinSteps(s, random, chip, pins) {
  const pin = () => random.pick(pins);
  const port = () => findRegister(chip, portOf(chip, pin()).latch).name;
  const turns = () => 4 + random.below(30);
  return [
    s.repeat(turns(), s.togglePin(pin()), s.samplePin(pin())),
    s.repeat(turns(), s.togglePin(pin()), s.togglePin(pin()), s.read(port()), s.togglePin(pin())),
    s.repeat(turns(), s.write(port(), 'A'), s.read(port())),
    s.repeat(turns(), `${random.pick(['inc', 'dec'])} ${port()}`, s.samplePin(pin()), s.wait(3)),
    s.repeat(turns(), 'mov a,r4', `${random.pick(['orl', 'anl', 'xrl'])} ${port()},a`, `xch a,${port()}`, s.addUp),
    [s.write(port(), 0xff), s.pollPin(pin())],
  ];
}

function busSteps(s, random, registers) {
  return registers.flatMap(({ address, mask }) => {
    const mirror = (address & mask) | (random.below(0x10000) & ~mask);
    const paged = [
      `mov P2,#${mirror >> 8}`,
      `mov r1,#${mirror & 0xff}`,
      'mov a,r4',
      'movx @r1,a',
      'movx a,@r1',
      s.addUp,
    ];
    return [s.repeat(9, s.movx(mirror)), s.repeat(5, paged)];
  });
}

function cpuSteps(s, random, { secondDataPointer, sizes }) {
  const switchPointer = secondDataPointer ? s.toggle(secondDataPointer.select) : [];
  const copy = [
    'clr a',
    'movc a,@a+dptr',
    'inc dptr',
    switchPointer,
    sizes.xdata > 0 ? 'movx @dptr,a' : [],
    'inc dptr',
  ];
  return [
    s.repeat(12, 'lcall dispatch'),
    [
      'mov dptr,#dispatch',
      switchPointer,
      'mov dptr,#10h',
      switchPointer,
      s.repeat(9, copy, 'mov a,DPL', s.addUp, switchPointer),
    ],
    [switchPointer, s.repeat(5, 'lcall dispatch')],
    `lcall ${SUBROUTINE}`,
    s.wait(random.byte()),
  ];
}

const DISPATCH = [
  ['dispatch: inc r5', 'mov a,r5', 'xrl a,r4', 'anl a,#6', 'mov dptr,#cases', 'jmp @a+dptr', 'cases:'],
  numbered(4, (n) => `sjmp case${n}`),
  ['inc r4', 'dec r6', 'xch a,r4', 'cpl c'].map((line, n) => [`case${n}: ${line}`, 'ret']),
];

/** It clears the flags. Each fourth entry disables its interrupt, so that a flag that stays set cannot starve the rest. */
function handler(s, random, { id, requests, enable }, index, extra) {
  const counter = 0x30 + (index % 16);
  const flags = [...new Set(requests.map(([flag]) => flag))];
  const body = [
    `inc ${counter}`,
    s.clear(...flags),
    extra,
    `mov a,${counter}`,
    'anl a,#3',
    'jnz @out',
    s.clear(enable),
    '@out:',
  ];
  return [`on_${id.replace(/\W/g, '_')}: push ACC`, body, 'pop ACC', 'reti'];
}

function portModes(s, random, chip) {
  return chip.gpio.flatMap(({ modes }) =>
    modes ? [s.write(modes[0], random.below(6) ? 0 : random.byte()), random.below(4) ? [] : s.write(modes[1])] : [],
  );
}

/** No instruction is longer than three bytes, and few are that long. */
const bytesAtMost = (snippet) => 2.4 * snippet.flat(Infinity).filter((line) => !line.endsWith(':')).length;

/** `peripherals` are those to keep busy, and `parts` those of the board. `steps` are addresses at which it can be entered. */
export function randomProgram(random, chip, peripherals, parts) {
  const s = snippetsFor(chip, random);
  const isSmall = chip.sizes.code <= 0x800;
  const exercises = peripherals.map((peripheral) => exerciseOf(peripheral, chip, random));
  const groups = peripherals.map(({ group, title }) => group ?? title);
  const others = chip.registers.filter(({ name }) => !CPU_REGISTERS.includes(name));
  const registers = others.filter(({ group }) => groups.includes(group));
  const wired = parts.flatMap(netsOf).filter(isPortPin);
  const text = JSON.stringify(peripherals.map(({ names }) => names)) + textOf(exercises.map(({ steps }) => steps));
  const sources = chip.interrupts.filter(
    ({ id }) => !isSmall || /timer0|uart$/.test(id) || text.includes(id.toUpperCase()),
  );
  const enable = [sources.map((source) => s.set(source.enable)), s.set('EA')];

  let address = FIRST_RUN;
  const sfrs = [...chip.gpio.map(({ latch }) => findRegister(chip, latch).address), 0x8a];
  const runs = numbered(isSmall ? 1 : 4, (n) => {
    const bytes = [];
    for (let count = 5 + random.below(20); count > 0; count--)
      bytes.push(...randomInstruction(random, random.pick(ALL_OPCODES), address + bytes.length, sfrs));
    address += bytes.length + 6;
    return [`run${n}: db ${bytes}`, NEW_STACK, `ljmp ran${n}`];
  });

  const wanted = [
    ...runs.map((_, n) => [`ljmp run${n}`, `ran${n}:`]),
    ...busSteps(
      s,
      random,
      parts.flatMap(({ kind, settings }) => kind.busRegisters?.(settings) ?? []),
    ),
    ...(wired.length > 0 ? pinSteps(s, random, chip, wired) : []),
    ...exercises.flatMap(({ steps }) => steps),
    ...cpuSteps(s, random, chip),
    'lcall enable',
    ...numbered(2, () => random.pick(pinSteps(s, random, chip, portPins(chip)))),
    ...registers.map(({ name }) => s.read(name)),
    ...numbered(4, () => random.pick(registerSteps(s, random, random.pick(registers.length > 0 ? registers : others)))),
    random.pick(registerSteps(s, random, random.pick(others))),
  ].map((step) => [step]);

  const sendsOn = random.below(2) ? 'mov SBUF,30h' : [];
  const frame = [
    ['ljmp start', sources.map(({ id, vector }) => [`org ${vector}`, `ljmp on_${id.replace(/\W/g, '_')}`])],
    [`org ${SUBROUTINE}`, 'inc a', 'add a,r4', 'mov r4,a', 'ret', `org ${FIRST_RUN}`, runs, DISPATCH],
    sources.map((source, index) => handler(s, random, source, index, source.id === 'uart' ? sendsOn : [])),
    ['enable:', enable, 'ret'],
    ['start:', NEW_STACK, portModes(s, random, chip), 'orl TMOD,#2', `mov TH0,#${random.below(160)}`, 'setb TR0'],
    [
      exercises.map(({ start = [] }) => start),
      sources.map(({ priority }) => (random.below(4) ? [] : s.shuffle(...priority))),
    ],
    'again: lcall enable',
  ];
  let room = Math.min(chip.flash?.loader ?? Infinity, chip.sizes.code) - address - bytesAtMost(frame.slice(2)) - 50;
  const steps = wanted.filter((step, index) => (room -= bytesAtMost(step)) > 0 || index < runs.length);
  const shuffled = steps.map((step) => [random.below(1000), step]).sort(([a], [b]) => a - b);
  const source = textOf([frame, shuffled.map(([, step], n) => [`step${n}:`, step]), 'finish: ljmp again']);
  const { segments, symbols } = assembleText(source, chip);
  return { source, segments, steps: steps.map((_, n) => symbols.get(`STEP${n}`)), end: symbols.get('FINISH') };
}
