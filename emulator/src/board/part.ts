/** What a kind of part consists of. Each file in `parts/` defines one. */
import type { Alarm, AlarmOptions, PartValues } from '../core';
import type { Machine } from '../machine';
import type { Net, Pins } from '../pins';
import type { Signal } from '../support';
import type { BusRegister } from './address-decoding';
import type { Properties, ValuesOf } from './properties';

/** All that a part gets of the machine. It uses it while the machine is being built, and later only from its listeners. */
export interface Socket<Commands = PartValues> {
  readonly pins: Pins;
  /** Only for parts on the external bus. */
  readonly machine: Machine;
  /** In nanoseconds since power-on. A reset of the chip does not concern the board. */
  readonly now: () => number;
  /** Makes plain data part of every snapshot. All that the part remembers must be there. */
  readonly keep: <State extends object>(state: State) => State;
  /** An alarm in nanoseconds. Book it only while something is under way, so that an idle part costs nothing. */
  readonly alarm: (ring: () => void, options?: AlarmOptions) => Alarm;
  /** What the parts are supplied with: VDD beside an LPC900, and 5 V beside a classic chip. */
  readonly supplyVolts: () => number;
  /** Which of its keys are down. */
  readonly pressed: readonly boolean[];
  readonly onPress: (handler: (key: number, isPressed: boolean) => void) => void;
  /** Live properties have changed, or commands were given; with all that were set at once. */
  readonly onSet: (handler: (values: Partial<Commands>) => void) => void;
  /** The firmware has broken the part's timing or protocol. Say what happened, why it matters, and the cure. */
  readonly reportMisuse: (message: string, pc?: number) => void;
}

/** Memory that a file can keep between runs. */
export interface LastingBytes {
  readonly bytes: Uint8Array;
  readonly written: Signal;
}

/** A part on its board. Looking at it changes nothing. */
export interface AttachedPart<Shows, Drawn> {
  /** Plain data for reports and the library, and so part of the public interface. */
  readonly shows: () => Shows;
  /** What its drawing needs, if that is something else. */
  readonly drawn?: () => Drawn;
  /** The live properties that have no effect at present, and so get no control in the panel. */
  readonly idleControls?: () => readonly string[];
  readonly lasting?: LastingBytes;
}

/** The live properties change in this object, so a part reads them from it when it needs them. */
export type Settings<Shape extends Properties, Type extends string = string> = ValuesOf<Shape> & {
  readonly type: Type;
  /** As given in the board file, or else the type. */
  readonly name: string;
};

export interface PartKind<
  Shape extends Properties = Properties,
  Shows extends object = object,
  Drawn = unknown,
  Commands extends Properties = Properties,
  Type extends string = string,
> {
  /** Its findings are called by it, with `-misuse` added. */
  readonly id: string;
  /** What board files call it, if not `id`. */
  readonly types?: readonly Type[];
  /** The type that another spelling stands for, such as `24c02` for `at24c02b`. Both are in lower case. */
  typeOf?(spelling: string): string | undefined;
  /** Its caption in the panel. Default: the type in capitals. */
  readonly title?: string;
  /** One sentence for someone who is choosing a part. */
  readonly summary: string;
  readonly properties: Shape;
  /** What can be set during a run without being a property, such as the bytes to send. */
  readonly commands?: Commands;
  /** Its file in the extension's `webview/board/drawings/`. Without one it is drawn as a chip, with what it shows. */
  readonly drawing?: string;
  /** What is wrong with properties that are each right by themselves, and the cure. */
  problemWith?(settings: Settings<Shape, Type>): string | undefined;
  /** The labels of its keys, which stimuli and the library press them by. */
  keys?(settings: Settings<Shape, Type>, nameOf: (net: Net) => string): readonly string[];
  /** Where it answers on the external bus, if it is there. */
  busRegisters?(settings: Settings<Shape, Type>): readonly BusRegister[];
  attach(
    socket: Socket<ValuesOf<Shape> & ValuesOf<Commands>>,
    settings: Settings<Shape, Type>,
  ): AttachedPart<Shows, Drawn>;
}

/** It only infers the types. */
export function definePart<
  Shape extends Properties,
  Shows extends object,
  Drawn = Shows,
  Commands extends Properties = Record<never, never>,
  const Type extends string = string,
>(kind: PartKind<Shape, Shows, Drawn, Commands, Type>): PartKind<Shape, Shows, Drawn, Commands, Type> {
  return kind;
}

/** One entry of a board file, with its nets as numbers. */
export interface Part {
  readonly kind: PartKind;
  readonly settings: Settings<Properties>;
}

export function typesOf({ id, types }: PartKind): readonly string[] {
  return types ?? [id];
}

/** All the nets that it is wired to, in the order of its properties. */
export function netsOf({ kind, settings }: Part): Net[] {
  return Object.entries(kind.properties).flatMap(([name, { form }]) =>
    form === 'nets' ? ((settings[name] as Net | Net[] | undefined) ?? []) : [],
  );
}
