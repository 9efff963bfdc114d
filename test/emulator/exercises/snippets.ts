/** Lines of assembly that work a chip's registers, bits and pins by name, wherever the chip has them. */
import { findBit, findPin, findRegister, isBitAddressable, portOf } from '@probe51/emulator';

/**
 * `names` maps a peripheral's roles to the chip's names. What the chip lacks gives no lines, so one exercise serves all
 * its variants. A value is a number, a list to choose from, or `'A'`. The lines use A, R2, R3, R4 and DPTR.
 */
export function snippetsFor(chip, random, names = {}) {
  const nameOf = (role) => names[role] ?? role;
  const registerOf = (role) => findRegister(chip, nameOf(role));
  const pinOf = (role) => (typeof role === 'number' ? role : findPin(chip, nameOf(role)));
  const withBit = (role, use) => {
    const found = findBit(chip, nameOf(role));
    return found ? use(found.register, found.bit) : [];
  };
  const withPin = (role, use) => {
    const pin = pinOf(role);
    return pin === undefined ? [] : use(findRegister(chip, portOf(chip, pin).latch), pin & 7);
  };
  const load = ({ space, address }) =>
    space === 'sfr' ? [`mov a,${address}`] : [`mov dptr,#${address}`, 'movx a,@dptr'];
  const store = ({ space, address }) =>
    space === 'sfr' ? [`mov ${address},a`] : [`mov dptr,#${address}`, 'movx @dptr,a'];
  const change = (bitOperation, byteOperation) => (register, bit) => {
    if (isBitAddressable(register)) return [`${bitOperation} ${register.address + bit}`];
    const mask = (1 << bit) ^ (byteOperation === 'anl' ? 0xff : 0);
    if (register.space === 'sfr') return [`${byteOperation} ${register.address},#${mask}`];
    return [...load(register), `${byteOperation} a,#${mask}`, ...store(register)];
  };
  const [set, clear, toggle] = [change('setb', 'orl'), change('clr', 'anl'), change('cpl', 'xrl')];
  const ADD_UP = ['add a,r4', 'rl a', 'mov r4,a'];
  const repeat = (count, ...body) => [`mov r3,#${count}`, '@repeat:', body, 'djnz r3,@repeat'];
  const jumpIf = (jump) => (register, bit) =>
    isBitAddressable(register)
      ? [`${jump} ${register.address + bit},@out`]
      : [load(register), `${jump} ACC.${bit},@out`];
  const pollWith = (test) =>
    test.length === 0 ? [] : ['mov r2,#0', '@poll:', test, 'djnz r2,@poll', '@out:', 'mov a,r2', ADD_UP];

  return {
    pick: random.pick,
    repeat,
    pinOf,
    set: (...roles) => roles.map((role) => withBit(role, set)),
    clear: (...roles) => roles.map((role) => withBit(role, clear)),
    toggle: (...roles) => roles.map((role) => withBit(role, toggle)),
    /** Gives each bit a random value. */
    shuffle: (...roles) => roles.map((role) => withBit(role, random.pick([set, clear]))),
    write(role, value = random.byte()) {
      const register = registerOf(role);
      if (!register) return [];
      if (value === 'A') return ['inc r4', 'mov a,r4', store(register)];
      const byte = Array.isArray(value) ? random.pick(value) : value;
      return register.space === 'sfr' ? [`mov ${register.address},#${byte}`] : [`mov a,#${byte}`, store(register)];
    },
    /** What is read goes into R4, so that a wrong value lasts. */
    read: (...roles) => roles.map((role) => (registerOf(role) ? [load(registerOf(role)), ADD_UP] : [])),
    /** Waits until the bit is 1, but for 256 turns at most. */
    poll: (role) => pollWith(withBit(role, jumpIf('jb'))),
    pollClear: (role) => pollWith(withBit(role, jumpIf('jnb'))),
    pollPin: (role) => pollWith(withPin(role, jumpIf(random.pick(['jb', 'jnb'])))),
    togglePin: (role) => withPin(role, toggle),
    releasePin: (role) => withPin(role, set),
    samplePin: (role) =>
      withPin(role, (register, bit) =>
        isBitAddressable(register)
          ? [`mov c,${register.address + bit}`, 'xch a,r4', 'rlc a', 'xch a,r4']
          : [load(register), ADD_UP],
      ),
    /** An even number of edges on each pin, slow enough for an input that is sampled. */
    pulse: (...roles) => roles.map((role) => withPin(role, (...pin) => repeat(6, toggle(...pin), 'nop', 'nop'))),
    wait: (turns = random.below(60) + 1) => [`mov r2,#${turns}`, 'djnz r2,$'],
    movx: (address) => [`mov dptr,#${address}`, 'inc r4', 'mov a,r4', 'movx @dptr,a', 'movx a,@dptr', ADD_UP],
    addUp: ADD_UP,
  };
}

/** Flattens snippets to text, and numbers their labels: `@out` is the next of its name, and the others are the last. */
export function textOf(snippets) {
  const counts = { repeat: 0, poll: 0, out: 0 };
  const numbered = (_, label, colon) => {
    if (colon) return `${label}${++counts[label]}:`;
    return `${label}${counts[label] + (label === 'out' ? 1 : 0)}`;
  };
  return snippets
    .flat(Infinity)
    .map((line) => line.replace(/@(repeat|poll|out)(:?)/, numbered))
    .join('\n');
}
