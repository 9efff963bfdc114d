/** A DAP client that drives the built adapter, and fails on any message that the protocol does not allow. */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { protocolFaults } from './dap-validator';
import { CLI, scratchFolder } from './tools';

const PATIENCE_MILLIS = 100_000;
const clients = new Set<DapClient>();

export const VS_CODE = {
  adapterID: 'probe51',
  pathFormat: 'path',
  linesStartAt1: true,
  columnsStartAt1: true,
  supportsVariableType: true,
  supportsVariablePaging: true,
  supportsMemoryReferences: true,
  supportsMemoryEvent: true,
  supportsInvalidatedEvent: true,
  supportsProgressReporting: true,
};

export class DapClient {
  /** Everything received, in order. */
  readonly messages = [];
  readonly process = spawn(process.execPath, [CLI, 'dap']);
  readonly exited = once(this.process, 'close');
  program = '';
  stderr = '';
  private readonly faults = [];
  private readonly unanswered = new Set();
  private readonly waiters = new Set<() => void>();
  private received = Buffer.alloc(0);
  private seq = 0;

  constructor() {
    clients.add(this);
    this.process.stdout.on('data', (data) => this.receive(data));
    this.process.stderr.on('data', (data) => (this.stderr += data));
    this.process.stdin.on('error', () => {});
  }

  write(text) {
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
  }

  /** The whole response, successful or not. */
  send(command, args?) {
    const seq = ++this.seq;
    this.unanswered.add(seq);
    const response = this.waitFor(`the response to ${command}`, (message) => message.request_seq === seq);
    this.write(JSON.stringify({ seq, type: 'request', command, arguments: args }));
    return response;
  }

  /** The body of a response that must be successful. */
  async request(command, args?) {
    const response = await this.send(command, args);
    assert.ok(response.success, `${command} failed: ${response.message}`);
    return response.body;
  }

  /** The message of a response that must be a failure. */
  async refusal(command, args?) {
    const response = await this.send(command, args);
    assert.equal(response.success, false, `${command} succeeded`);
    return response.message;
  }

  /** The body of the next event of this name; with `since`, of the first from that index of `messages`. */
  async event(name, since = this.messages.length) {
    return (await this.waitFor(`the event ${name}`, (message) => message.event === name, since)).body;
  }

  events(name) {
    return this.messages.filter(({ event }) => event === name).map(({ body }) => body);
  }

  output(category) {
    return this.events('output')
      .filter((body) => body.category === category)
      .map(({ output }) => output)
      .join('');
  }

  /** Makes a request that leads to a stop, which must follow the response. Gives the event with the top frame. */
  async run(command, args = {}) {
    const since = this.messages.length;
    const response = await this.send(command, { threadId: 1, ...args });
    assert.ok(response.success, `${command} failed: ${response.message}`);
    const stopped = await this.waitFor(`the stop after ${command}`, ({ event }) => event === 'stopped', since);
    assert.ok(stopped.seq > response.seq, `the stop came before the response to ${command}`);
    const frames = await this.stack();
    return { ...stopped.body, frames, line: frames[0].line, pc: Number(frames[0].instructionPointerReference) };
  }

  async stack() {
    return (await this.request('stackTrace', { threadId: 1 })).stackFrames;
  }

  async evaluate(expression) {
    return (await this.request('evaluate', { expression, frameId: 1, context: 'watch' })).result;
  }

  async number(expression) {
    return parseFloat(await this.evaluate(expression));
  }

  /** The number of the line that ends in `@mark`. */
  line(mark, path = this.program) {
    const rows = readFileSync(path, 'utf8').split('\n');
    const index = rows.findIndex((row) => row.trimEnd().endsWith(`@${mark}`));
    assert.ok(index >= 0, `no line is marked @${mark}`);
    return index + 1;
  }

  /** Each breakpoint is a mark, or the protocol's object with `at` for a mark. */
  async breakAt(...wanted) {
    const breakpoints = wanted
      .map((each) => (typeof each === 'string' ? { at: each } : each))
      .map(({ at, ...rest }) => ({ line: at && this.line(at), ...rest }));
    return (await this.request('setBreakpoints', { source: { path: this.program }, breakpoints })).breakpoints;
  }

  async watch(name, options = {}) {
    const { dataId, description } = await this.request('dataBreakpointInfo', { name });
    assert.ok(dataId, description);
    return (await this.request('setDataBreakpoints', { breakpoints: [{ dataId, ...options }] })).breakpoints[0];
  }

  async close() {
    clients.delete(this);
    this.process.stdin.end();
    await this.exited;
    assert.deepEqual(this.faults, []);
  }

  waitFor(what, accepts, since = this.messages.length) {
    return new Promise<(typeof this.messages)[number]>((resolve, reject) => {
      const fail = () => reject(new Error(`${what} never came. ${this.stderr}`));
      const timer = setTimeout(fail, PATIENCE_MILLIS);
      const look = () => {
        while (since < this.messages.length && !accepts(this.messages[since])) since++;
        if (since === this.messages.length) return;
        clearTimeout(timer);
        this.waiters.delete(look);
        if (this.faults.length > 0) reject(new Error(this.faults.join('\n')));
        else resolve(this.messages[since]);
      };
      this.waiters.add(look);
      void this.exited.then(fail);
      look();
    });
  }

  private receive(data) {
    this.received = Buffer.concat([this.received, data]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(this.received.toString('latin1', 0, 40)));) {
      const end = header[0].length + Number(header[1]);
      if (this.received.length < end) break;
      const message = JSON.parse(this.received.toString('utf8', header[0].length, end));
      this.received = this.received.subarray(end);
      this.faults.push(...protocolFaults(message));
      if (message.seq !== this.messages.push(message)) this.faults.push(`message ${message.seq} is out of sequence`);
      if (message.type === 'response' && !this.unanswered.delete(message.request_seq)) {
        this.faults.push(`${message.command} was answered twice`);
      }
    }
    for (const look of this.waiters) look();
  }
}

/** For `afterEach`. */
export async function closeClients() {
  await Promise.all([...clients].map((client) => client.close()));
}

export function sourceFile(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

/** A client whose program is loaded, and waits for `configurationDone`: `await client.run('configurationDone')`. */
export async function launch(program, attributes = {}, initialize = {}) {
  const client = new DapClient();
  client.program = program;
  await client.request('initialize', { ...VS_CODE, ...initialize });
  await client.request('launch', { program, speed: 'max', ...attributes });
  await client.event('initialized', 0);
  return client;
}

/** A client that has stopped at a marked line, and has no breakpoints left. */
export async function launchTo(program, mark, attributes = {}) {
  const client = await launch(program, attributes);
  await client.breakAt(mark);
  assert.equal((await client.run('configurationDone')).line, client.line(mark));
  await client.breakAt();
  return client;
}
