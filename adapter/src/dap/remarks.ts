/** What the Debug Console tells unasked: that a source or the flash has changed, and what the boot ROM was asked and answered. */
import { basename } from 'node:path';
import { addressOf, bootRomOf, describeRomCall, hex, type RomCall } from '@probe51/emulator';
import type { BuiltSources } from '../debugger/built-sources';
import type { Session } from '../debugger/session';
import { Journal, pastOf } from '../runtime/past';
import { describePlace } from '../runtime/places';
import type { Output } from './output';

/** From one stop to the next. Firmware may read its whole flash through the ROM, a byte to a call. */
const MOST_ROM_CALLS = 50;

export function remarkOnChangedSources(session: Session, sources: BuiltSources, output: Output): void {
  const told = new Set<string>();
  session.stopped.listen(() => {
    for (const path of sources.findChanged().filter((changed) => !told.has(changed))) {
      told.add(path);
      output.say(`${basename(path)} has changed since the launch, so its lines may be wrong. Restart builds it again.`);
    }
  });
}

/** Data in the flash may change without a word. */
export function remarkOnRewrittenCode({ machine, program }: Session, output: Output): void {
  const told = new Journal(machine);
  machine.bus.overwritten.listen((cell) => {
    const { space, address } = addressOf(cell);
    if (space !== 'code' || pastOf(machine).isReplay || told.count > 0 || !program.differsAt(address)) return;
    if (!program.built.lineAt(address) && !program.built.functionAt(address)) return;
    told.add();
    output.say(
      `The flash has been rewritten, first at ${hex(address, 4)}. The lines, names and breakpoints of ` +
        `${basename(program.path)} now apply only where its bytes are unchanged; the rest is shown as disassembly. ` +
        'To debug the new code in its source, launch that.',
    );
  });
}

export function remarkOnRomCalls({ machine, program, resumed }: Session, output: Output): void {
  let count = 0;
  resumed.listen(() => (count = 0));
  bootRomOf(machine)?.answered.listen((call: RomCall) => {
    if (pastOf(machine).isReplay || ++count > MOST_ROM_CALLS + 1) return;
    if (count > MOST_ROM_CALLS) return output.say('Further calls of the boot ROM are not shown until the next stop.');
    const { asked, answered } = describeRomCall(call);
    output.say(`Boot ROM, called at ${describePlace(program, call.caller)}: ${asked} → ${answered}`);
  });
}
