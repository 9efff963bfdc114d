/** Saving and restoring. All of a machine's state is plain data, registered here by its owners. */
import { Signal } from '../support';

export type Snapshot = Readonly<Record<string, unknown>>;

export interface Saveable<Saved> {
  /** Returns data that shares nothing changeable with the machine. */
  save(): Saved;
  restore(saved: Saved): void;
}

type Numbers = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;
type Fields = Record<string, unknown>;

function isNumbers(value: unknown): value is Numbers {
  return ArrayBuffer.isView(value);
}

function wordsOf({ buffer, byteOffset, byteLength }: Numbers): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

function areEqual(a: Numbers, b: Numbers): boolean {
  if (a.byteLength !== b.byteLength) return false;
  const [left, right] = (a.byteOffset | b.byteOffset | a.byteLength) % 4 === 0 ? [wordsOf(a), wordsOf(b)] : [];
  if (!left || !right) return a.every((value, index) => value === b[index]);
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

/** A deep copy. Typed arrays that equal their place in `earlier` are shared with it, which keeps history small. */
function copy(value: unknown, earlier?: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isNumbers(value)) return isNumbers(earlier) && areEqual(value, earlier) ? earlier : value.slice();
  const before = earlier as Fields | undefined;
  if (Array.isArray(value)) return value.map((item, index) => copy(item, before?.[index]));
  const fields: Fields = { ...value };
  for (const key in fields) if (typeof fields[key] === 'object') fields[key] = copy(fields[key], before?.[key]);
  return fields;
}

/** Restores in place wherever the shape allows, so that owners can hold on to parts of their state. */
function overwrite(target: unknown, saved: unknown): unknown {
  if (typeof saved !== 'object' || saved === null || typeof target !== 'object' || target === null) return copy(saved);
  if (isNumbers(saved)) {
    if (!isNumbers(target) || target.length !== saved.length) return saved.slice();
    target.set(saved);
    return target;
  }
  const fields = target as Fields;
  if (Array.isArray(saved)) fields.length = saved.length;
  else for (const key of Object.keys(fields)) if (!(key in saved)) delete fields[key];
  for (const [key, field] of Object.entries(saved)) fields[key] = overwrite(fields[key], field);
  return target;
}

export class StateStore {
  /** The moment to rebuild whatever is derived from state. */
  readonly restored = new Signal();
  private readonly parts = new Map<string, { save(earlier: unknown): unknown; restore(saved: unknown): void }>();

  /**
   * Makes `state` part of every snapshot, and returns it. It may hold numbers, strings, booleans, arrays, typed arrays
   * and objects of those. A restore writes into it, so it must not share objects with anything else.
   */
  keep<State extends object>(name: string, state: State): State {
    this.add(name, { save: (earlier) => copy(state, earlier), restore: (saved) => overwrite(state, saved) });
    return state;
  }

  /** For the few owners whose state is not one object. */
  attach<Saved>(name: string, owner: Saveable<Saved>): void {
    this.add(name, { save: () => owner.save(), restore: (saved) => owner.restore(saved as Saved) });
  }

  /** Call it between runs only. Memories that have not changed since `earlier` are shared with it. */
  save(earlier?: Snapshot): Snapshot {
    return Object.fromEntries([...this.parts].map(([name, part]) => [name, part.save(earlier?.[name])]));
  }

  /** Works on the machine that was saved, and on any other that was built the same way. */
  restore(snapshot: Snapshot): void {
    for (const [name, part] of this.parts) part.restore(snapshot[name]);
    this.restored.emit();
  }

  private add(name: string, part: { save(earlier: unknown): unknown; restore(saved: unknown): void }): void {
    if (this.parts.has(name)) throw new Error(`Two parts of the machine are named ${name}.`);
    this.parts.set(name, part);
  }
}
