import type { Trap } from '@probe51/emulator';
import type { Target } from '../../launch';
import { flashedProgram, type FlashedProgram } from '../../runtime/flashed-program';
import type { Hits } from '../run/hits';
import type { Trigger } from './trigger';

export interface CodeBreakpoint {
  readonly id: number;
  readonly reason: 'breakpoint' | 'function breakpoint' | 'instruction breakpoint';
  readonly addresses: readonly number[];
  /** It was set on an address, not on a line or a name, so it holds whatever code is there. */
  readonly isByAddress?: boolean;
  readonly trigger: Trigger;
}

/** Line, function and instruction breakpoints. They cost nothing until the CPU comes to one. */
export class CodeBreakpoints {
  all: readonly CodeBreakpoint[] = [];
  private byAddress = new Map<number, CodeBreakpoint[]>();
  private readonly trap: Trap;
  private readonly program: FlashedProgram;

  constructor(
    target: Target,
    private readonly hits: Hits,
  ) {
    this.program = flashedProgram(target);
    this.trap = target.machine.traps.execute.create((address) => this.reach(address));
  }

  replace(breakpoints: readonly CodeBreakpoint[]): void {
    const byAddress = new Map<number, CodeBreakpoint[]>();
    for (const breakpoint of breakpoints) {
      for (const address of breakpoint.addresses)
        byAddress.set(address, [...(byAddress.get(address) ?? []), breakpoint]);
    }
    // Only what has changed, since arming and disarming can cost translated code.
    for (const address of this.byAddress.keys()) if (!byAddress.has(address)) this.trap.disarm(address);
    for (const address of byAddress.keys()) this.trap.arm(address);
    this.byAddress = byAddress;
    this.all = breakpoints;
  }

  private reach(address: number): boolean {
    let stops = false;
    for (const { id, reason, isByAddress, trigger } of this.byAddress.get(address)!) {
      if (!isByAddress && this.program.isRewritten(address)) continue;
      const fired = trigger.fire(this.hits.listening);
      if (fired) stops = this.hits.stopBefore({ reason, breakpointId: id, ...fired });
    }
    return stops;
  }
}
