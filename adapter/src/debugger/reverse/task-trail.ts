import { SP } from '@probe51/emulator';
import type { Target } from '../../launch';
import { returnAddressAt } from '../../runtime/frames';
import { routinesOf } from '../../runtime/routines';
import type { Engine } from '../run/engine';
import type { Listening } from '../run/hits';

/** Of the tasks that wait at one place, so many are told apart. */
const MOST_TASKS_AT_ONE_PLACE = 32;

/** What a trail needs of the `Rewinder`. */
interface Replayer {
  findInstruction(before: number, accepts: (pc: number) => boolean): Promise<number | undefined>;
  seek(nanos: number): Promise<void>;
  replay(end: number, listening: Listening): Promise<void>;
}

/** Follows the running task back through the history, over the times in which others ran. */
export class TaskTrail {
  /** The instructions by which a kernel goes on with a task. */
  readonly resumptions: ReadonlySet<number>;
  private readonly entries: ReadonlySet<number>;

  constructor(
    private readonly target: Target,
    private readonly rewinder: Replayer,
    private readonly engine: Engine,
  ) {
    const { switchers } = routinesOf(target);
    this.resumptions = new Set(switchers.flatMap(({ openReturns }) => openReturns));
    this.entries = new Set(switchers.map(({ entry }) => entry));
  }

  /** Like the rewinder's, but among the instructions of this task alone. */
  async findInstruction(origin: number, accepts: (pc: number) => boolean): Promise<number | undefined> {
    for (let before = origin; ;) {
      let isResumption = false;
      const found = await this.rewinder.findInstruction(before, (pc) => {
        const isFound = this.resumptions.has(pc) || accepts(pc);
        if (isFound) isResumption = this.resumptions.has(pc);
        return isFound;
      });
      if (found === undefined || !isResumption) return found;
      const suspended = await this.findSuspension(found);
      if (suspended === undefined) return undefined;
      before = suspended + 1;
    }
  }

  /** When the task entered the kernel that returns into it at a time; undefined if that is the task's start. */
  async findSuspension(resumed: number): Promise<number | undefined> {
    const { rewinder, engine } = this;
    const { machine } = this.target;
    const { cells } = machine.memory;
    await rewinder.seek(resumed);
    const returnAddress = returnAddressAt(machine, cells[SP]);
    const isEntry = (pc: number): boolean =>
      this.entries.has(pc) && returnAddressAt(machine, cells[SP]) === returnAddress;
    let entered: number | undefined = resumed;
    for (let count = 0; count < MOST_TASKS_AT_ONE_PLACE; count++) {
      entered = await rewinder.findInstruction(entered, isEntry);
      if (entered === undefined) break;
      await rewinder.seek(entered);
      let isThisTask = false;
      engine.tasks.begin(cells[SP]);
      engine.trace((pc) => {
        if (engine.tasks.resumption(pc) !== undefined) isThisTask = machine.scheduler.nanos === resumed;
      });
      await rewinder.replay(resumed + 1, 'off');
      if (isThisTask) return entered;
    }
    return undefined;
  }
}
