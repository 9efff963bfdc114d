import assert from 'node:assert/strict';
import { CHIPS, createMachine, findBit, findChip, findRegister, portPins, type Chip } from '@probe51/emulator';
import { deriveChip, describePins, describeRegisters } from '../../../emulator/src/chips/describe';

function twins(what: string, values: readonly unknown[]): string[] {
  return values.filter((value, index) => values.indexOf(value) !== index).map((value) => `${what} ${value} twice`);
}

/** Everything that is wrong with a description. Building the machine tries each name that a peripheral is given. */
function faultsOf(chip: Chip): string[] {
  const { registers, interrupts, pins, gpio, peripherals, spellings, cycles } = chip;
  const bits = registers.flatMap((register) => register.bits.filter(Boolean));
  const names = [...registers.map(({ name }) => name), ...bits];
  const pinNames = pins.flatMap(({ name, functions }) => (/^(VDD|VSS|NC)$/.test(name) ? [] : [name, ...functions]));
  const faults = [
    ...twins(
      'register',
      registers.map(({ name }) => name),
    ),
    ...twins('bit', bits),
    ...twins(
      'address',
      registers.map(({ address }) => address.toString(16)),
    ),
    ...twins(
      'interrupt',
      interrupts.map(({ id }) => id),
    ),
    ...twins(
      'vector',
      interrupts.map(({ vector }) => vector),
    ),
    ...twins('pin', pinNames),
    ...twins(
      'port',
      gpio.map(({ number }) => number),
    ),
    ...twins(
      'peripheral',
      peripherals.map(({ title }) => title),
    ),
  ];
  if (faults.length > 0) return faults;
  const demand = (holds: unknown, fault: string) => holds || faults.push(fault);
  for (const { name, address, bits, reset } of registers) {
    demand(address >= 0x80 && bits.length === 8 && reset === (reset & 0xff), `${name} is malformed`);
  }
  for (const [spelling, name] of Object.entries(spellings)) {
    demand(names.includes(name) && !names.includes(spelling), `the spelling ${spelling} hides or names nothing`);
  }
  for (const { id, vector } of interrupts) demand(vector % 8 === 3, `${id} has no proper vector`);
  for (const pin of portPins(chip))
    demand(
      gpio.some(({ number }) => number === pin >> 3),
      `pin ${pin} has no port`,
    );
  for (const { number, latch } of gpio.filter(({ number }) => number < 4)) {
    demand(findRegister(chip, latch)?.address === 0x80 + 0x10 * number, `${latch} is not where translated code has it`);
  }
  for (const { title, group = title, follows, names = {} } of peripherals) {
    demand(follows, `${title} names no document`);
    demand(
      registers.some((register) => register.group === group),
      `${title} has no register group ${group}`,
    );
    for (const name of Object.values(names)) {
      const isPinOrFlag = pinNames.includes(name) || chip.hiddenFlags?.includes(name);
      demand(findRegister(chip, name) ?? findBit(chip, name) ?? isPinOrFlag, `${title} names ${name}`);
    }
  }
  const counts = [cycles.interruptEntry, ...Object.values(cycles.instructions)];
  demand(
    counts.every((count) => Number.isInteger(count) && count >= 1 && count <= 100),
    'a cycle count is malformed',
  );
  demand(peripherals.filter(({ kind }) => kind === 'system').length === 1, 'there must be one system');
  demand(chip.follows && chip.leftOut.length > 0, 'it names no document, or nothing that is left out');
  try {
    const machine = createMachine({ chip });
    demand(machine.memory.eeprom.length === chip.sizes.eeprom, 'the EEPROM does not fit');
    for (const summary of machine.summaries.values()) summary();
  } catch (error) {
    faults.push(error.message);
  }
  return faults;
}

describe('chip descriptions', () => {
  for (const chip of CHIPS) {
    it(`hold for the ${chip.title}`, () => {
      assert.deepEqual(faultsOf(chip), []);
      for (const name of [chip.name, ...chip.aliases]) assert.equal(findChip(name), chip, name);
      assert.deepEqual(JSON.parse(JSON.stringify(chip.peripherals)), chip.peripherals, 'plain data');
    });
  }

  const base = findChip('8052');
  const variant = (differences) => deriveChip(base, { name: 'x', title: 'X' }, () => differences);
  const rows = (...added) => describeRegisters({ CPU: added });
  const uart = base.peripherals.find(({ kind }) => kind === 'uart');
  const FAULTY = {
    'register NEW twice': { registers: rows([0x91, 'NEW', ''], [0x92, 'NEW', '']) },
    'register B twice': { registers: rows([0xf0, 'B', ''], [0xf1, 'B', '']) },
    'address 90 twice': { registers: rows([0x90, 'NEW', '']) },
    'bit TI twice': { registers: rows([0x91, 'NEW', '', 'TI - - - - - - -']) },
    'vector 3 twice': { interrupts: [...base.interrupts, { ...base.interrupts[0], id: 'other' }] },
    'pin TXD twice': { pinFunctions: { 'P1.7': 'TXD' } },
    'pin 32 has no port': { pins: [...base.pins, ...describePins('P4.0')] },
    'UART names S2CON': { names: { UART: 'SM0=S2CON' } },
    'has no use for SMODO': { names: { UART: 'SMODO=GF0' } },
    'has no bit T1X12': {
      peripherals: [
        {
          ...uart,
          mode0ClocksPerBit: [
            ['T1X12', 2],
            ['', 12],
          ],
        },
      ],
    },
    'needs a name of its own for SM0': { peripherals: [{ ...uart, title: 'UART 2', group: 'UART' }] },
  };
  for (const [fault, differences] of Object.entries(FAULTY)) {
    it(`are refused for: ${fault}`, () => assert.match(faultsOf(variant(differences)).join('\n'), new RegExp(fault)));
  }

  it('with a name or an address twice cannot be run', () => {
    assert.throws(() => createMachine({ chip: variant(FAULTY['bit TI twice']) }), /TI is described twice/);
    assert.throws(() => createMachine({ chip: variant(FAULTY['address 90 twice']) }), /P1 and NEW have one address/);
  });

  it('are built only when a table is asked for', () => {
    let builds = 0;
    const chip = deriveChip(base, { name: 'x', title: 'X' }, () => (builds++, {}));
    assert.deepEqual([deriveChip(chip, { name: 'y', title: 'Y' }).sizes.idata, builds], [256, 0]);
    assert.deepEqual([chip.pins.length, chip.gpio.length, builds], [40, 4, 1]);
  });
});
