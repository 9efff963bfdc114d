import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { HARDWARE, INTERCEPT_CYCLES, OPCODES, decode, type InterruptSource, type Machine } from '@probe51/emulator';
import type { Program } from '../../firmware';
import { routineAt } from '../../runtime/places';
import type { Observer } from './instruction-trace';

/** A routine, as reached by one chain of calls, with the time spent in its own instructions. */
interface Node {
  readonly id: number;
  readonly name: string;
  readonly address?: number;
  readonly children: Map<number | string, Node>;
  cycles: number;
  nanos: number;
}

/** Code without a function of its own belongs to the `entry` of the call that led to it. */
interface Activation {
  readonly sp: number;
  readonly caller: Node;
  readonly entry: number;
}

/** Beyond this, as in deep recursion through several functions, new calls count towards their caller. */
const MOST_NODES = 100_000;
const IS_CALL = OPCODES.map((instruction) => instruction?.flow === 'call');

/** Every cycle, by the chain of calls that it was spent in. Each interrupt has a tree of its own. */
export class Profile implements Observer {
  private readonly nodes: Node[] = [];
  private readonly root = this.createNode('(root)');
  /** By address: the start of its function, or -1. */
  private readonly functionStarts = new Int32Array(0x10000).fill(-1);
  private readonly activations: Activation[];
  private readonly start: { readonly cycles: number; readonly nanos: number };
  /** The node that was charged last, which the next instruction nearly always belongs to. */
  private last: { activation?: Activation; routine: number; node: Node } = { routine: -1, node: this.root };

  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
  ) {
    for (const { start, end } of program.functions) this.functionStarts.fill(start, start, end);
    this.activations = [{ sp: -1, caller: this.root, entry: this.behindJumps(machine.cpu.pc) }];
    this.start = { cycles: machine.scheduler.cycles, nanos: machine.scheduler.nanos };
  }

  executed(address: number, next: number, sp: number): void {
    const { activations, last } = this;
    const { memory, traps } = this.machine;
    const activation = activations[activations.length - 1];
    const routine = this.functionStarts[address] < 0 ? activation.entry : this.functionStarts[address];
    if (last.activation !== activation || last.routine !== routine) {
      this.last = { activation, routine, node: this.childOf(activation.caller, routine) };
    }
    const { node } = this.last;
    const opcode = memory.code[address];
    const isIntercepted = (traps.execute.flags[address] & HARDWARE) !== 0;
    this.charge(node, isIntercepted ? INTERCEPT_CYCLES : this.machine.cpu.cycleTable[opcode]);
    while (activations[activations.length - 1].sp > sp) activations.pop();
    if (IS_CALL[opcode] && !isIntercepted && next >= 0) activations.push({ sp, caller: node, entry: next });
  }

  entered({ title, vector }: InterruptSource, sp: number): void {
    const caller = this.childOf(this.root, `${title} interrupt`);
    this.charge(caller, this.machine.chip.cycles.interruptEntry);
    this.activations.push({ sp, caller, entry: this.behindJumps(vector) });
  }

  /** A `.cpuprofile` in which a node's `hitCount` is its cycles, and its samples last its emulated time. */
  format(): string {
    const { scheduler } = this.machine;
    const rest = (unit: 'cycles' | 'nanos'): number =>
      this.nodes.reduce((left, node) => left - node[unit], scheduler[unit] - this.start[unit]);
    const idle = {
      id: this.nodes.length + 1,
      name: '(idle)',
      children: new Map(),
      cycles: rest('cycles'),
      nanos: rest('nanos'),
    };
    // Less than half a cycle is rounding.
    const waits = idle.cycles > 0 || idle.nanos > this.nanosPerCycle / 2 ? [idle] : [];
    const nodes: Node[] = [...this.nodes, ...waits];
    const timed = nodes.filter(({ nanos }) => nanos > 0);
    return JSON.stringify({
      nodes: nodes.map((node) => ({
        id: node.id,
        callFrame: this.callFrameOf(node),
        hitCount: node.cycles,
        children: [...node.children.values(), ...(node === this.root ? waits : [])].map(({ id }) => id),
      })),
      startTime: this.start.nanos / 1000,
      endTime: scheduler.nanos / 1000,
      // Viewers differ on whether a delta belongs to the sample before it or after it. With pairs, both are right.
      samples: timed.flatMap(({ id }) => [id, id]),
      timeDeltas: timed.flatMap(({ nanos }) => [0, nanos / 1000]),
    });
  }

  private get nanosPerCycle(): number {
    return (1e9 * this.machine.chip.clocksPerCycle) / this.machine.scheduler.hertz;
  }

  private callFrameOf({ name, address }: Node): object {
    const place = address === undefined ? undefined : this.program.lineAt(address);
    const url = place && isAbsolute(place.file) ? pathToFileURL(place.file).href : '';
    const lineNumber = place && url ? place.line - 1 : -1;
    return { functionName: name, scriptId: '0', url, lineNumber, columnNumber: Math.min(lineNumber, 0) };
  }

  private charge(node: Node, cycles: number): void {
    node.cycles += cycles;
    node.nanos += cycles * this.nanosPerCycle;
  }

  private childOf(parent: Node, key: number | string): Node {
    const known = parent.children.get(key);
    if (known || this.nodes.length >= MOST_NODES) return known ?? parent;
    const child = typeof key === 'string' ? this.createNode(key) : this.createNode(routineAt(this.program, key), key);
    parent.children.set(key, child);
    return child;
  }

  private createNode(name: string, address?: number): Node {
    const node = { id: this.nodes.length + 1, name, address, children: new Map(), cycles: 0, nanos: 0 };
    this.nodes.push(node);
    return node;
  }

  /** A vector mostly holds just the jump to its routine. */
  private behindJumps(address: number): number {
    const decoded = decode(this.machine.memory.code, address);
    return decoded?.instruction.flow === 'jump' ? (decoded.target ?? address) : address;
  }
}
