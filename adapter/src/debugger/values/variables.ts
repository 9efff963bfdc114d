/** From the program's variables to their values. */
import { directCell } from '@probe51/emulator';
import type { Location, Variable } from '../../firmware';
import { bitAt } from './chip-values';
import { pagedAddress } from './pointers';
import type { Subject, Value } from './value';

/** Whether it is one of the chip's registers or bits, which a header has declared. */
export function isSfr(location: Location): boolean {
  if (location.kind === 'static') return location.space === 'direct' && location.address >= 0x80;
  return location.kind === 'sfrs' || (location.kind === 'bit' && location.address >= 0x80);
}

export function markedIfUntyped({ untyped }: Variable, value: Value): Value {
  return untyped ? { ...value, untyped, stale: true } : value;
}

/** For a variable that stays in one place. A name for R0-R7 follows the bank in use. */
export function fixedValue(subject: Subject, variable: Variable): Value {
  return markedIfUntyped(variable, valueAtLocation(subject, variable));
}

function valueAtLocation(subject: Subject, { type, location }: Variable): Value {
  switch (location.kind) {
    case 'static': {
      const { space, address } = location;
      return { type, address: space === 'pdata' ? pagedAddress(subject, address) : { space, address } };
    }
    case 'bit':
      return bitAt(location.address);
    case 'sfrs':
      return { type, cells: location.addresses.map(directCell) };
    case 'registers':
      return { type, cells: location.registers.map((n) => subject.machine.cpu.register(n)) };
    case 'constant':
      return { type, number: BigInt(location.value), readOnly: 'it is a constant' };
    default:
      return { type, unavailable: 'the debug information does not say where it is' };
  }
}
