import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_CHIP } from '@probe51/emulator';
import { LOADER_CODE } from '../../../../emulator/src/peripherals/flash/loader-code';
import { assembleText } from '../../../support/assemble';
import { boot, type Bench } from '../../../support/bench';
import { ROOT } from '../../../support/tools';
import { MS, SECOND, itReports } from '../system/helpers';

/** A flashing tool that knows only the two pins. */
class Host {
  private readonly edges;

  constructor(
    readonly chip: Bench,
    public baud = 9600,
  ) {
    this.edges = chip.edges('TXD');
    chip.drive('RXD', 1);
    chip.runFor(MS);
  }

  /** Sends the text without gaps, and returns all that comes back. */
  send(text) {
    const { chip } = this;
    const bits = [...Buffer.from(text)].flatMap((byte) =>
      [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => ((0x200 | (byte << 1)) >> n) & 1),
    );
    const start = chip.nanos;
    for (const [index, bit] of bits.entries()) {
      chip.drive('RXD', bit);
      chip.machine.run(Math.round(start + ((index + 1) * SECOND) / this.baud));
    }
    chip.runFor(5 * MS + (150 * SECOND) / this.baud);
    return this.decode();
  }

  /** The reply that follows the echo. */
  ask(record) {
    const answer = this.send(record);
    assert.equal(answer.slice(0, record.length), record);
    return answer.slice(record.length);
  }

  private decode() {
    const edges = this.edges.splice(0);
    const bit = SECOND / this.baud;
    let [text, busyUntil] = ['', 0];
    for (const { level, nanos } of edges) {
      if (level === 1 || nanos < busyUntil) continue;
      const levelAt = (n) => edges.findLast((edge) => edge.nanos <= nanos + (n + 1.5) * bit).level;
      text += String.fromCharCode([0, 1, 2, 3, 4, 5, 6, 7].reduce((byte, n) => byte | (levelAt(n) << n), 0));
      busyUntil = nanos + 9.5 * bit;
    }
    return text;
  }
}

function connect({ baud = 9600, config = {}, ...options } = {}) {
  const host = new Host(boot('db 1,2,3,4', { ...options, config: { BOOTSTAT: 1, ...config } }), baud);
  assert.equal(host.send('U'), 'U');
  return host;
}

function record(address, type, ...data) {
  const bytes = [data.length, address >> 8, address & 0xff, type, ...data];
  return `:${Buffer.from([...bytes, -bytes.reduce((sum, byte) => sum + byte)]).toString('hex')}`;
}

describe('ISP loader', () => {
  it('is what its source assembles to', () => {
    const source = readFileSync(join(ROOT, 'emulator/src/peripherals/flash/loader.asm'), 'utf8');
    const image = Buffer.alloc(0x200);
    for (const { address, bytes } of assembleText(source, DEFAULT_CHIP).segments) image.set(bytes, address - 0x1e00);
    const text = image.toString('hex').toUpperCase().replace(/.{64}/g, '  $&\n');
    assert.ok(image.equals(LOADER_CODE), `loader-code.ts should hold:\n${text}`);
  });

  it('erases, programs and starts a firmware', () => {
    const host = connect();
    for (const [request, reply] of [
      [':0100000310EC', '15.'],
      [':0100000311EB', 'DD.'],
      [':0100000302FA', '1F.'],
      [':03000004010000F8', '.'],
      [':0100000500FA', '00000000.'],
      [':0300000002002CCF', '.'],
      [record(0x2c, 0, 0x80, 0xfe), '.'],
      [':020000020300F9', '.'],
      [':0100000310ED', 'X'],
      [':00000001FF', '0401.'],
      [':0000000000', '.'],
      [record(0, 9), 'R00'],
    ]) {
      assert.equal(host.ask(request), `${reply}\r\n`, request);
    }
    assert.equal(host.ask(record(0, 8)), '');
    const { machine, findings } = host.chip;
    assert.deepEqual([[...machine.memory.code.subarray(0, 4)], machine.cpu.pc, findings], [[2, 0, 0x2c, 0], 0x2c, []]);
  });

  for (const [chip, crystal, baud] of [
    ['p89lpc9321', undefined, 1200],
    ['p89lpc9321', undefined, 115_200],
    ['p89lpc922', 12e6, 57_600],
    ['p89lpc936', 11_059_200, 19_200],
  ] as const) {
    it(`finds ${baud} baud on the ${chip}, and takes a whole page`, () => {
      const host = connect({ chip, crystal, baud });
      const page = Array.from({ length: 64 }, (_, n) => 255 - n);
      assert.equal(host.ask(`UU\r\n${record(0x440, 0, ...page)}`), '.\r\n');
      assert.deepEqual([...host.chip.machine.memory.code.subarray(0x440, 0x480)], page);
    });
  }

  it('refuses a record that is longer than a page', () => {
    assert.equal(connect().ask(record(0, 0, ...Array(200).fill(9))), 'R00\r\n');
  });

  it('gives the CRC with its most significant byte first', () => {
    const host = connect();
    assert.equal(host.ask(record(0x400, 0, 1)), '.\r\n');
    assert.equal(host.ask(record(0, 5, 4)), '101A20B5.\r\n');
    assert.match(host.ask(record(0, 6)), /^[0-9A-F]{8}\.\r\n$/);
  });

  it('tells the host, and no one else, of a secured sector', () => {
    const host = connect({ config: { SEC0: 2 } });
    assert.deepEqual([host.ask(record(0, 0, 1)), host.chip.findings], ['R02\r\n', []]);
  });

  it('writes under AWP, and feeds the watchdog', () => {
    const host = connect({ config: { BOOTSTAT: 0x21, UCFG1: 0xe4 }, baud: 1200 });
    host.chip.runFor(3 * SECOND);
    assert.equal(host.ask(record(0, 0, 1)), '.\r\n');
  });

  it('changes its baud rate on request', () => {
    const host = connect();
    assert.equal(host.ask(record(0, 7, 0, 48)), '.');
    host.baud = 115_200;
    assert.equal(host.ask(':0100000310EC'), '15.\r\n');
  });

  it('is entered by a break', () => {
    const chip = boot('mov BRGR1,#2 \n mov BRGR0,#0F0h \n mov BRGCON,#3 \n mov SCON,#50h \n orl AUXR1,#40h \n sjmp $');
    chip.runFor(MS).drive('RXD', 0);
    const host = new Host(chip.runFor(5 * MS), 38_400);
    assert.deepEqual([host.send('U'), host.ask(':0100000310EC'), chip.bit('R_BK')], ['U', '15.\r\n', 1]);
  });

  it('is absent when the image covers any of its flash', () => {
    const { code } = boot('org 1FF0h \n db 5').machine.memory;
    assert.deepEqual([...code.subarray(0x1e00, 0x2000)].filter(Boolean), [5]);
  });

  it('does not hide firmware that runs off its end', () => {
    assert.equal(boot('nop').machine.run(SECOND), 'fault');
  });

  itReports('flash-misuse', 'BSB left at 1 after programming', /BSB is still 1/, (wrong) => {
    const host = connect();
    host.ask(record(0, 0, 0x80, 0xfe));
    if (!wrong) host.ask(':020000020300F9');
    host.ask(record(0, 8));
    return host.chip;
  });

  for (const [title, wrongCall, rightCall] of [
    ['an erased loader', 'mov r4,#1Ch \n mov r7,#1 \n mov a,#4', 'mov r4,#1Ch \n mov r7,#0 \n mov a,#4'],
    ['a damaged loader', 'mov r4,#1Eh \n mov r7,#0 \n mov a,#4', 'mov r4,#1Dh \n mov r7,#0 \n mov a,#4'],
    ['a BOOTVEC that points at nothing', 'mov r5,#10h \n mov r7,#2 \n mov a,#2', 'mov r7,#2 \n mov a,#2'],
  ]) {
    itReports('flash-misuse', `booting into ${title}`, /no whole loader/, (wrong) => {
      const chip = boot(`mov r0,#0FFh \n mov @r0,#96h \n ${wrong ? wrongCall : rightCall} \n lcall 0FF03h \n sjmp $`);
      assert.deepEqual(chip.runFor(5 * MS).findings, []);
      chip.machine.apply({ kind: 'reset', cause: 'break' });
      return chip;
    });
  }
});
