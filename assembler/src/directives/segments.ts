/** Directives that choose where things go. */
import { unexpected } from '../core/expression';
import type { Module } from '../core/module';
import { MEMORY_SIZES, Section, type Memory, type Relocation } from '../core/sections';
import { LIMITS } from '../limits';
import { Problem, LimitExceeded } from '../problems';
import { countOf, nameOf, valueOf, type Directive, type NamingDirective } from './directive';

const MEMORIES = new Map<string, Memory>([
  ['CODE', 'code'],
  ['CONST', 'code'],
  ['DATA', 'data'],
  ['IDATA', 'idata'],
  ['XDATA', 'xdata'],
  ['BIT', 'bit'],
]);
const RULES = ['PAGE', 'INPAGE', 'INBLOCK', 'BITADDRESSABLE'];

/** Segments of one name are joined across modules. */
function segmentNamed({ pass }: Module, memory: Memory, relocation: Relocation): Section {
  let section = pass.segments.get(relocation.name);
  if (!section) {
    if (pass.segments.size === LIMITS.segments)
      throw new LimitExceeded(relocation.token, `This is one more than the limit of ${LIMITS.segments} segments.`);
    section = new Section(memory, pass.before?.bases.get(relocation.name), relocation);
    pass.segments.set(relocation.name, section);
  }
  return section;
}

const origin: Directive = (module, statement) => {
  const { section } = module;
  const { memory, base, relocation } = section;
  // In a relocatable segment a plain number counts from its start.
  const offset = relocation && valueOf(module, statement).segment !== relocation.name ? base : 0;
  const address = countOf(module, statement, MEMORY_SIZES[memory]);
  if (address !== undefined) section.address = offset + address;
  module.freshLabels = [];
};

function absolute(memory: Memory): Directive {
  return (module, statement) => {
    const [first, ...tokens] = statement.tokens;
    module.section = module.absoluteSection(memory);
    module.statementAddress = module.here();
    if (!first) return;
    if (first.key !== 'AT') throw new Problem(first, `Write ${statement.head.text} AT, followed by the address.`);
    origin(module, { ...statement, tokens });
    if (module.dialect.genericJumps === 'any') module.section.segment = `AT ${module.section.address}`;
  };
}

function alignment(boundary: number, remainder: number): Directive {
  return (module, { head }) => void module.advance(head, Number(module.section.address % boundary !== remainder));
}

export const declareSegment: NamingDirective = (module, name, { head, tokens }) => {
  const memory = MEMORIES.get(tokens[0]?.key);
  if (!memory) throw new Problem(tokens[0] ?? head, 'SEGMENT needs a memory: CODE, DATA, IDATA, XDATA or BIT.');
  const rule = tokens.find(({ key }) => RULES.includes(key))?.key;
  const stranger = tokens.slice(1).find(({ key }) => !RULES.includes(key) && !/^(UNIT|OVERLAY(ABLE)?)$/.test(key));
  const section = segmentNamed(module, memory, { token: name, name: name.key, rule });
  if (section.memory !== memory) {
    throw new Problem(tokens[0], `${name.text} is already a ${section.memory.toUpperCase()} segment.`);
  }
  const value = { value: section.base, space: memory, known: true, forward: false, segment: name.key };
  module.names.define(name, 'segment', value);
  if (stranger) throw unexpected([stranger]);
};

/** The memories that SDCC's linker gives to areas by their names. */
const AREA_MEMORIES = new Map<string, Memory>([
  ['ISEG', 'idata'],
  ['SSEG', 'idata'],
  ['IABS', 'idata'],
]);

/** The memories of the areas that the linker knows, for a source that states none. */
function usualMemory(name: string): Memory {
  if (name === 'BSEG') return 'bit';
  return /^([DO]SEG|BIT_BANK|BSEG_BYTES|REG_BANK_[0-3])$/.test(name) ? 'data' : 'code';
}

const area: Directive = (module, statement) => {
  const name = nameOf(statement);
  const flags = statement.tokens.slice(1).map(({ key }) => key);
  const known = module.areas.get(name.key);
  if (known) {
    module.section = known;
    return;
  }
  const stated = flags.map((flag) => MEMORIES.get(flag)).find(Boolean);
  const memory = AREA_MEMORIES.get(name.key) ?? stated ?? usualMemory(name.key);
  const bank = /^REG_BANK_([0-3])$/.exec(name.key);
  if (bank || flags.includes('ABS')) {
    module.section = module.absoluteSection(memory, name.key);
    if (bank) module.section.address = 8 * Number(bank[1]);
  } else {
    const rule = /^(BIT_BANK|BSEG_BYTES)$/.test(name.key)
      ? 'BITADDRESSABLE'
      : flags.includes('PAG')
        ? 'INPAGE'
        : undefined;
    module.section = segmentNamed(module, memory, { token: name, name: name.key, rule });
    if (flags.includes('OVR')) module.section.address = module.section.base;
  }
  module.areas.set(name.key, module.section);
};

export const SEGMENT_DIRECTIVES: Record<string, Directive> = {
  ORG: origin,
  CSEG: absolute('code'),
  DSEG: absolute('data'),
  ISEG: absolute('idata'),
  XSEG: absolute('xdata'),
  BSEG: absolute('bit'),
  '.AREA': area,
  '.EVEN': alignment(2, 0),
  '.ODD': alignment(2, 1),
  RSEG(module, statement) {
    const name = nameOf(statement);
    const section = module.pass.segments.get(name.key);
    if (!section || !module.names.isDefined(name)) {
      throw new Problem(name, `${name.text} is not a segment. Declare it above with "${name.text} SEGMENT CODE".`);
    }
    module.section = section;
  },
};
