import { hex } from '@probe51/emulator';
import type { Target } from '../../launch';
import { formatCell } from '../../runtime/addresses';
import { flashedProgram } from '../../runtime/flashed-program';
import { describeInstruction } from '../../runtime/places';
import { namesInFlash } from '../listing';
import type { Hits } from '../run/hits';
import { AccessLog, type Access } from './access-log';
import type { Trigger } from './trigger';

export interface WatchedPlace {
  readonly cells: readonly number[];
  readonly bit?: number;
  /** The value that these bytes of the cells stand for. Without it, only the byte that was accessed is shown. */
  describe?(bytes: number[]): string;
}

export interface DataBreakpoint {
  readonly id?: number;
  readonly name: string;
  readonly place: WatchedPlace;
  readonly access: 'read' | 'write' | 'readWrite';
  readonly trigger?: Trigger;
}

/** Larger things are arrays and structs, in which the one byte says more than the whole. */
const LARGEST_SCALAR = 4;

/** Breakpoints on reads and writes. They are tested after the instruction, so that conditions see all its effects. */
export class DataBreakpoints {
  all: readonly DataBreakpoint[] = [];
  private active: readonly { readonly breakpoint: DataBreakpoint; readonly cells: ReadonlySet<number> }[] = [];
  private readonly log: AccessLog;

  constructor(
    private readonly target: Target,
    private readonly hits: Hits,
  ) {
    this.log = new AccessLog(target.machine, hits);
  }

  replace(breakpoints: readonly DataBreakpoint[]): void {
    const cellsBut = (other: string): Set<number> =>
      new Set(breakpoints.flatMap(({ place, access }) => (access === other ? [] : place.cells)));
    this.all = breakpoints;
    this.active = breakpoints.map((breakpoint) => ({ breakpoint, cells: new Set(breakpoint.place.cells) }));
    this.log.watch(cellsBut('write'), cellsBut('read'));
  }

  /** See `AccessLog.watchImpliedAccesses`. */
  watchImpliedAccesses(pc: number): boolean {
    return this.log.watchImpliedAccesses(pc);
  }

  /** Hands in a hit for each breakpoint that the last instruction or event has set off. */
  reportHits(): void {
    const accesses = this.log.take();
    if (accesses.length === 0) return;
    for (const { breakpoint, cells } of this.active) {
      const { id, place, access, trigger } = breakpoint;
      const matches = accesses.filter(
        ({ cell, isWrite, mask }) =>
          cells.has(cell) &&
          access !== (isWrite ? 'read' : 'write') &&
          (place.bit === undefined || (mask >> place.bit) & 1),
      );
      const fired = matches.length > 0 && (trigger ? trigger.fire(this.hits.listening) : {});
      if (!fired) continue;
      const writes = matches.filter(({ isWrite }) => isWrite);
      const told = writes.length > 0 ? writes : matches;
      const description = this.describe(breakpoint, told);
      const text = fired.text === undefined ? description : `${description}\n${fired.text}`;
      const culprit = typeof told[0].by === 'number' ? told[0].by : undefined;
      this.hits.stopAfter({ reason: 'data breakpoint', breakpointId: id, description, text, culprit });
    }
  }

  private describe({ name, place }: DataBreakpoint, accesses: readonly Access[]): string {
    const { machine } = this.target;
    const program = flashedProgram(this.target);
    const [{ cell, isWrite, by }] = accesses;
    const isWhole = place.cells.length === 1 || (place.describe !== undefined && place.cells.length <= LARGEST_SCALAR);
    const cells = isWhole ? place.cells : [cell];
    const show = (byteOf: (cell: number) => number | undefined): string => {
      const bytes = cells.map((each) => byteOf(each) ?? machine.bus.peek(each, true));
      if (isWhole && place.describe) return place.describe(bytes);
      return place.bit === undefined ? `${bytes[0]} (${hex(bytes[0])})` : String((bytes[0] >> place.bit) & 1);
    };
    const before = show((each) => accesses.find((access) => access.cell === each)?.previous);
    const after = show((each) => accesses.findLast((access) => access.cell === each)?.value);
    const actor =
      typeof by === 'number'
        ? describeInstruction(machine, program, by, namesInFlash(program, by))
        : `the entry of the ${by.title} interrupt`;
    const subject = isWhole ? name : `${name} at ${formatCell(cell)}`;
    return isWrite ? `${subject} written by ${actor}: ${before} → ${after}` : `${subject} read by ${actor}: ${after}`;
  }
}
