import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { closeClients } from '../../../support/dap';
import { describeWith, scratchFolder } from '../../../support/tools';
import { CLASSIC, example, millionEdges, poll, program, runUntil, stopAt } from './client';

/** Ten pulses: low for 3 µs in every 8, the first from 3 µs on. */
const PULSES = `mov r7,#10
  nop
again: clr P1.0 ; @fall
  nop
  nop
  setb P1.0 ; @rise
  nop
  nop
  djnz r7,again
  sjmp $ ; @end`;
const PULSE_TIMES = Array.from({ length: 10 }, (_, pulse) => [3000 + 8000 * pulse, 6000 + 8000 * pulse]).flat();

async function traceOf(client, channel, view = { from: 0, span: 1e5 }) {
  const { traces } = await client.request('probe51/waveform', { ...view, columns: 10_000 });
  return traces.find((trace) => trace.channel === channel);
}

const timesOf = async (client, channel) => (await traceOf(client, channel)).steps.slice(1).map(([nanos]) => nanos);
const channelsOf = async (client) =>
  (await client.request('probe51/waveform', { columns: 100 })).traces.map(({ channel }) => channel);

async function labelsOn(client, pin, span = 50e6) {
  const { steps } = await traceOf(client, `${pin} bytes`, { from: 0, span });
  return steps.flatMap(([, value]) => (Array.isArray(value) ? value[0] : []));
}

describe('the logic analyser', () => {
  afterEach(closeClients);

  it('shows the pins that move, with each edge at its cycle and line', async () => {
    const client = await stopAt(program(PULSES), 'end', CLASSIC);
    assert.deepEqual(await channelsOf(client), ['P1.0']);
    assert.deepEqual(await timesOf(client, 'P1.0'), PULSE_TIMES);
    assert.deepEqual(await client.request('probe51/edges', { channel: 'P1.0', nanos: 11_000, count: 1 }), {
      before: [{ nanos: 11_000, rising: false, place: 'main.asm:3' }],
      after: [{ nanos: 14_000, rising: true, place: 'main.asm:6' }],
    });
    assert.match(await client.refusal('probe51/edges', { channel: 'P9.9', nanos: 0, count: 1 }), /no channel P9\.9/);
  });

  it('shows a pin that has moved once, but none that was only made an output', async () => {
    assert.deepEqual(await channelsOf(await stopAt(program('clr P1.3\nsjmp $ ; @end'), 'end', CLASSIC)), ['P1.3']);
    assert.deepEqual(await channelsOf(await stopAt(program('mov P2M1,#0\nsjmp $ ; @end'), 'end')), []);
  });

  it('measures over the whole periods between the cursors', async () => {
    const client = await stopAt(program(PULSES), 'end', CLASSIC);
    const measure = (from, to) => client.request('probe51/measure', { channel: 'P1.0', from, to });
    assert.deepEqual(await measure(3000, 11_000), { edges: 3, hertz: 125_000, duty: 5 / 8 });
    assert.deepEqual(await measure(4500, 41_000), { edges: 9, hertz: 125_000, duty: 5 / 8 });
    assert.deepEqual(await measure(5000, 9000), { edges: 1, duty: 3 / 4 });
    assert.deepEqual(await measure(80_000, 1e9), { edges: 0 });
  });

  it('goes back to the line that made an edge, and forward again, keeping the recording', async () => {
    const client = await stopAt(program(PULSES), 'end', CLASSIC);
    const goTo = async (nanos) => {
      await client.request('probe51/goToEdge', { channel: 'P1.0', nanos });
      return [(await client.stack())[0].line, await client.number('R7')];
    };
    assert.deepEqual(await goTo(19_000), [client.line('fall'), 8]);
    assert.deepEqual(await timesOf(client, 'P1.0'), PULSE_TIMES);
    assert.deepEqual(await goTo(70_000), [client.line('rise'), 2]);
    await client.run('continue');
    assert.deepEqual(await timesOf(client, 'P1.0'), PULSE_TIMES);
  });

  it('drops the old future when the past is changed', async () => {
    const client = await stopAt(program(PULSES), 'end', CLASSIC);
    await client.request('probe51/goToEdge', { channel: 'P1.0', nanos: 19_000 });
    await client.request('probe51/assign', { expression: 'R7', value: '2' });
    assert.deepEqual(await timesOf(client, 'P1.0'), PULSE_TIMES.slice(0, 4));
    await client.run('continue');
    assert.deepEqual(await timesOf(client, 'P1.0'), PULSE_TIMES.slice(0, 8));
  });

  it('records the same pins, bytes and handlers whether or not the run went back on the way', async () => {
    const blink = example('blink/blink.asm');
    const view = { from: 0, span: 100e6, columns: 10_000 };
    const { traces } = await (await runUntil(blink, view.span)).request('probe51/waveform', view);
    assert.deepEqual(
      traces.map(({ channel }) => channel),
      ['P1.0', 'P1.0 bytes', 'P2.0', 'timer0'],
    );

    const client = await runUntil(blink, 50e6);
    const resumeUntil = async (end) => {
      await client.request('continue', { threadId: 1 });
      await poll(client, 'probe51/status', {}, ({ nanos }) => nanos > end);
    };
    // The greeting takes the first 28 ms, so both times are within a byte.
    await client.request('probe51/goToEdge', { channel: 'P1.0', nanos: 20.3e6 });
    await resumeUntil(30e6);
    await client.request('probe51/goToEdge', { channel: 'P1.0', nanos: 10.1e6 });
    await client.request('probe51/assign', { expression: 'I:0x70', value: '1' });
    await resumeUntil(view.span);
    assert.deepEqual((await client.request('probe51/waveform', view)).traces, traces);
  });

  it('shows when a handler runs, and goes to its first and last instruction', async () => {
    const source = `ljmp main\n org 0Bh\n nop ; @first\n nop\n reti ; @last
      main: mov TMOD,#2\n mov TH0,#-100\n mov IE,#82h\n setb TR0\n sjmp $`;
    const client = await runUntil(program(source), 1e6, CLASSIC);
    const { after } = await client.request('probe51/edges', { channel: 'timer0', nanos: 0, count: 5 });
    const [entry, exit, nextEntry] = after;
    assert.deepEqual([entry.rising, exit.rising, nextEntry.nanos - entry.nanos], [true, false, 100_000]);
    for (const [{ nanos }, mark] of [
      [entry, 'first'],
      [exit, 'last'],
    ]) {
      await client.request('probe51/goToEdge', { channel: 'timer0', nanos });
      assert.equal((await client.stack())[0].line, client.line(mark));
    }
  });

  it('labels UART bytes in both directions', async () => {
    const client = await runUntil(example('uart-echo/main.asm'), 100e6);
    const { nanos: from } = await client.request('probe51/status', {});
    await client.request('probe51/type', { data: Buffer.from('a\r').toString('base64') });
    await client.request('continue', { threadId: 1 });
    await poll(client, 'probe51/status', {}, ({ nanos }) => nanos > from + 10e6);
    const labels = async (pin) =>
      (await traceOf(client, `${pin} bytes`, { from, span: 10e6 })).steps.flatMap(([, value]) => value[0] ?? []);
    assert.deepEqual(await labels('P1.1'), ["'a' 0x61", "'\\r' 0x0D"]);
    assert.deepEqual((await labels('P1.0')).slice(0, 2), ["'A' 0x41", "'\\r' 0x0D"]);
  });

  it('labels SPI bytes on both data lines', async () => {
    const client = await runUntil(example('spi-memory/main.asm'), 50e6);
    // WREN, then WRITE at address 0, then "SP".
    assert.deepEqual((await labelsOn(client, 'P2.2', 1e6)).slice(0, 5), ['0x06', '0x02', '0x00', '0x53', '0x50']);
    assert.deepEqual((await labelsOn(client, 'P2.3')).slice(-4), ['0x6F', '0x6B', '0x0D', '0x0A']);
  });

  it('labels I2C addresses, data and missing acknowledgements', async () => {
    const labels = await labelsOn(await runUntil(example('i2c-eeprom/main.asm'), 50e6), 'P1.3');
    assert.equal(labels[0], 'Write 0x50');
    assert.ok(labels.includes('Write 0x50 NACK'), 'a memory that is writing does not answer');
    assert.equal(labels.slice(-9).join(' '), 'Read 0x50 0x49 0x32 0x43 0x20 0x6F 0x6B 0x0D 0x0A NACK');
  });

  it('answers for a million edges with no more than fits the screen, and still finds each one', async () => {
    const client = await millionEdges();
    const { steps } = (await client.request('probe51/waveform', { from: 0, span: 3e9, columns: 500 })).traces[0];
    assert.ok(steps.length < 10 && steps[1][1] === 'busy', JSON.stringify(steps));
    const { edges, hertz } = await client.request('probe51/measure', { channel: 'P1.0', from: 0, to: 3e9 });
    assert.deepEqual([edges, Math.round(hertz)], [1e6, 166_667]);
    const close = await traceOf(client, 'P1.0', { from: 1.5e9, span: 5000 });
    assert.deepEqual(close.steps.slice(1).flat(), [1.5e9 + 1000, 0, 1.5e9 + 4000, 1]);
  });

  it('forgets the oldest edges of the busiest pin, and keeps those of a slow one', async () => {
    const source = `clr P2.0\nsetb P2.0\nagain: ${'cpl P1.0\n'.repeat(30)} sjmp again`;
    const client = await runUntil(program(source), 4e9, { ...CLASSIC, speed: 'max' });
    const { nanos } = await client.request('probe51/status', {});
    const { edges } = await client.request('probe51/measure', { channel: 'P1.0', from: 0, to: nanos });
    assert.ok(edges > 2.5e6 && edges <= 3e6, `${edges} edges`);
    assert.deepEqual(await timesOf(client, 'P2.0'), [1000, 2000]);
    assert.deepEqual((await traceOf(client, 'P1.0')).steps, []);
  });

  it('says why it cannot export', async () => {
    const client = await stopAt(program(PULSES), 'end', CLASSIC);
    const path = join(scratchFolder(), 'missing', 'pins.vcd');
    assert.match(await client.refusal('probe51/exportWaveform', { path }), /pins\.vcd: /);
  });

  describeWith(['sigrok-cli'], 'exports a VCD file', () => {
    it('in which sigrok reads the text that the firmware printed', async () => {
      const source = `mov TMOD,#20h\n mov TH1,#-3\n mov SCON,#40h\n setb TR1
        ${[...'Hi!'].map((letter) => `mov SBUF,#'${letter}'\n jnb TI,$\n clr TI`).join('\n')}
        djnz r7,$\n sjmp $ ; @end`;
      const client = await stopAt(program(source), 'end', { chip: '8052' });
      const path = join(scratchFolder(), 'pins.vcd');
      await client.request('probe51/exportWaveform', { path });
      const options = ['-i', path, '-I', 'vcd:downsample=100', '-P', 'uart:rx=P3_1:baudrate=9600', '-B', 'uart=rx'];
      assert.equal(execFileSync('sigrok-cli', options, { encoding: 'utf8' }), 'Hi!');
    });
  });
});
