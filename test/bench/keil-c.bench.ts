import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { requireChip } from '@probe51/emulator';
import { buildC } from '../../adapter/src/firmware/c-build';
import { translate } from '../../adapter/src/firmware/keil-c/translate';
import { projectOfSources } from '../../adapter/src/project/project';
import { findTool, scratchFolder } from '../support/tools';

/** The same program for each compiler. */
const DIALECTS = {
  keil: { start: '#include <reg52.h>\nsbit pin = P1^0;', code: 'code', bit: 'bit', not: '~', handler: 'interrupt 1' },
  sdcc: {
    start: '#include <8052.h>\n__sbit __at(0x90) pin;',
    code: '__code',
    bit: '__bit',
    not: '!',
    handler: '__interrupt(1)',
  },
};

/** Fifteen lines a driver. */
function program({ start, code, bit, not, handler }, drivers) {
  const driver = (n) => `
unsigned char ${code} table${n}[2][2] = {{1, 2}, {3, ${n % 200}}};
void wait${n}(unsigned int n) {
  unsigned char i;
  while (n--) for (i = 0; i < 125; i++);
}
unsigned char send${n}(unsigned char value, ${bit} isLast) {
  unsigned char i;
  for (i = 0; i < 8; i++) {
    pin = value & 0x80;
    value <<= 1;
    if (isLast) pin = ${not}pin;
  }
  wait${n}(2);
  return table${n}[value & 1][P1 & 1] + ticks / 10;
}`;
  const all = Array.from({ length: drivers }, (_, n) => driver(n)).join('');
  return `${start}\nunsigned int ticks;\nvoid tick(void) ${handler} { ticks++; }${all}\nvoid main(void) { while (1) send0(P1, 1); }\n`;
}

/** The actions take turns, so that a busy spell of the computer slows them alike. */
async function medianMillis(actions) {
  const times = actions.map(() => []);
  for (let round = 0; round < 11; round++) {
    for (const [index, action] of actions.entries()) {
      const start = performance.now();
      await action();
      times[index].push(performance.now() - start);
      // A build removes its temporary folder afterwards, which must not slow the next.
      await setTimeout(50);
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[5]);
}

function translating(drivers) {
  const text = program({ ...DIALECTS.keil, start: 'sfr P1 = 0x90; sbit pin = P1^0;' }, drivers);
  return () => translate([text], { isUsersFile: () => true, isSmallModel: true, areLocalsOnStack: false });
}

function building(dialect, drivers) {
  const path = join(scratchFolder(), 'main.c');
  writeFileSync(path, program(dialect, drivers));
  return () => buildC(projectOfSources([path]), { chooseChip: () => ({ chip: requireChip('8052'), reason: '' }) });
}

async function buildRows() {
  const rows = [];
  for (const [lines, drivers] of [
    [600, 40],
    [20, 1],
  ]) {
    const [keil, sdcc] = await medianMillis([building(DIALECTS.keil, drivers), building(DIALECTS.sdcc, drivers)]);
    const added = 100 * (keil / sdcc - 1);
    rows.push({
      figure: `Building ${lines} lines of Keil C, against the same in SDCC's C`,
      measured: `${added.toFixed(0)} % more (${keil.toFixed(0)} and ${sdcc.toFixed(0)} ms)`,
      target: 'under 20 % more',
      met: added < 20,
    });
  }
  return rows;
}

export default async function () {
  // These come first: starting a tool takes longer once 30,000 lines have made this process large, which no launch is.
  const builds = findTool('sdcc') ? await buildRows() : [];
  const [small, large] = await medianMillis([translating(200), translating(2000)]);
  return [
    {
      figure: 'Translating ten times the Keil C (30,000 lines)',
      measured: `${(large / small).toFixed(1)} times as long (${large.toFixed(0)} ms)`,
      target: 'about 10, at most 15',
      met: large / small <= 15,
    },
    ...builds,
  ];
}
