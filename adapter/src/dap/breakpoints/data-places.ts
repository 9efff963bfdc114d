import { InputError, addressOf } from '@probe51/emulator';
import type { WatchedPlace } from '../../debugger/breakpoints/data';
import { Expression } from '../../debugger/expressions';
import type { Session } from '../../debugger/session';
import { formatAddress, parseAddress } from '../../runtime/addresses';
import { depthOfFrame } from '../frame-ids';
import type { Handler } from '../handlers';
import type { CheckedArguments } from '../protocol/arguments';
import { cellsFrom, decodeDataId, encodeDataId } from './data-ids';

interface NamedPlace {
  readonly name: string;
  readonly place: WatchedPlace;
}

type PlaceOfVariable = (variablesReference: number, name: string) => WatchedPlace;

function globalPlace(session: Session, name: string): WatchedPlace | undefined {
  if (!session.program.variables.some((variable) => variable.name === name)) return undefined;
  return new Expression(name, session, true).place();
}

/** Turns what the user points at into a `dataId`, and back. */
export class DataPlaces {
  /** For the ids given out: their types, which an id does not hold, and whether they name a global. */
  private readonly known = new Map<string, NamedPlace & { session: WeakRef<Session>; isGlobal: boolean }>();

  infoHandler(session: Session, placeOfVariable: PlaceOfVariable): Handler<'dataBreakpointInfo'> {
    return (args) => {
      try {
        const { name, place } = find(session, args, placeOfVariable);
        const dataId = encodeDataId(place, name);
        const global = globalPlace(session, name);
        const isGlobal = global !== undefined && encodeDataId(global, name) === dataId;
        this.known.set(dataId, { name, place, session: new WeakRef(session), isGlobal });
        return { dataId, description: name, accessTypes: ['write', 'read', 'readWrite'], canPersist: false };
      } catch (error) {
        if (error instanceof InputError) return { dataId: null, description: error.message };
        throw error;
      }
    };
  }

  /** A restart builds the program again, so a global is looked up again. Any other text is taken as an expression. */
  resolve(session: Session, dataId: string): NamedPlace {
    const known = this.known.get(dataId);
    if (known?.session.deref() === session) return known;
    const decoded = known?.isGlobal ? undefined : decodeDataId(session.machine.chip, dataId);
    const name = known?.name ?? dataId;
    return decoded ?? { name, place: new Expression(name, session, known?.isGlobal).place() };
  }
}

function find(
  session: Session,
  args: CheckedArguments<'dataBreakpointInfo'>,
  placeOfVariable: PlaceOfVariable,
): NamedPlace {
  const { name, variablesReference, frameId, bytes, asAddress } = args;
  const start = variablesReference ? undefined : parseAddress(name);
  if (start) {
    const length = bytes ?? 1;
    const range = length === 1 ? formatAddress(start) : `${length} bytes from ${formatAddress(start)}`;
    return { name: range, place: { cells: cellsFrom(session.machine.chip, start, length) } };
  }
  if (asAddress && !variablesReference)
    throw new InputError(`"${name}" is no address. Write it like X:0x10, or as 0x30010.`);
  const place = variablesReference
    ? placeOfVariable(variablesReference, name)
    : new Expression(name, session, frameId === undefined).place(depthOfFrame(session, frameId));
  if (bytes === undefined || bytes === place.cells.length) return { name, place };
  // A variable in registers need not lie in one piece.
  const cells =
    bytes < place.cells.length
      ? place.cells.slice(0, bytes)
      : cellsFrom(session.machine.chip, addressOf(place.cells[0]), bytes);
  return { name: `${bytes} ${bytes === 1 ? 'byte' : 'bytes'} from ${name}`, place: { cells } };
}
