import type { Machine } from '../machine';
import { NOT_CONNECTED } from '../pins';
import { netsOf, type AttachedPart, type LastingBytes, type Part, type Socket } from './part';
import type { PartView } from './views';

/** A part that is wired into a machine. It keeps what all parts have alike: live properties and keys. */
export class PlacedPart implements Part {
  readonly kind: Part['kind'];
  readonly settings: Part['settings'];
  readonly keys: readonly string[];
  private readonly pressed: boolean[];
  private readonly attached: AttachedPart<object, unknown>;
  private readonly states: object[];

  /** `index` is its place in the board file, by which inputs name it. */
  constructor(
    private readonly machine: Machine,
    { kind, settings }: Part,
    private readonly index: number,
  ) {
    this.kind = kind;
    this.states = machine.state.keep(`part ${index}`, []);
    const hasLive = Object.values(kind.properties).some(({ isLive }) => isLive);
    this.settings = hasLive ? this.keep({ ...settings }) : settings;
    this.keys = kind.keys?.(settings, (net) => machine.pins.nameOf(net)) ?? [];
    this.pressed = this.keep(this.keys.map(() => false));
    machine.onInput('press', ({ part, key, pressed }) => {
      if (part === index && key < this.keys.length) this.pressed[key] = pressed;
    });
    machine.onInput('set', ({ part, values }) => {
      if (part !== index) return;
      for (const [name, value] of Object.entries(values))
        if (kind.properties[name]?.isLive) Object.assign(this.settings, { [name]: value });
    });
    this.attached = kind.attach(this.createSocket(), this.settings);
  }

  get lasting(): LastingBytes | undefined {
    return this.attached.lasting;
  }

  /** For reports and the library. */
  get shown(): { type: string; name: string } {
    const { type, name } = this.settings;
    return { type, name, ...this.attached.shows() };
  }

  get view(): PartView {
    const { kind, settings, attached } = this;
    const { type, name } = settings;
    return {
      type,
      name,
      caption: name === type ? (kind.title ?? type.toUpperCase()) : name,
      drawing: kind.drawing,
      nets: netsOf(this).flatMap((net) => (net === NOT_CONNECTED ? [] : this.machine.pins.nameOf(net))),
      keys: this.keys.map((label, key) => ({ label, pressed: this.pressed[key] })),
      controls: Object.entries(kind.properties).flatMap(([name, property]) =>
        property.isLive && !attached.idleControls?.().includes(name) ? { name, property, value: settings[name] } : [],
      ),
      drawn: (attached.drawn ?? attached.shows)(),
    };
  }

  private keep<State extends object>(state: State): State {
    this.states.push(state);
    return state;
  }

  private createSocket(): Socket {
    const { machine, index, pressed } = this;
    const { pins, scheduler, chip } = machine;
    return {
      pins,
      machine,
      pressed,
      now: () => scheduler.nanos,
      keep: (state) => this.keep(state),
      alarm: (ring, options) => scheduler.timeAlarm(ring, options),
      supplyVolts: () => chip.boardVolts ?? pins.vdd,
      onPress: (handler) =>
        machine.onInput('press', ({ part, key }) => {
          if (part === index && key < pressed.length) handler(key, pressed[key]);
        }),
      onSet: (handler) =>
        machine.onInput('set', ({ part, values }) => {
          if (part === index) handler(values);
        }),
      reportMisuse: (message, pc) => machine.report(`${this.kind.id}-misuse`, message, pc),
    };
  }
}
