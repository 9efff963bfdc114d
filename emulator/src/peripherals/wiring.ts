import type { LiveBit, LiveRegister } from '../core';
import type { PeripheralBasics } from '../description';
import type { Machine } from '../machine';
import type { PinFunction } from '../pins';
import { PinRoute } from './pin-route';

/**
 * What a description has connected one peripheral to. The peripheral asks for registers, bits and pins by their roles,
 * which are the names that its first chip gave them, and does so while it is being built.
 */
export class Wiring {
  readonly title: string;
  private readonly group: string;
  private readonly names: Readonly<Record<string, string>>;
  private readonly asked = new Set<string>();

  constructor(
    readonly machine: Machine,
    { title, group = title, names = {} }: PeripheralBasics,
    private readonly isFirstOfKind: boolean,
  ) {
    this.title = title;
    this.group = group;
    this.names = names;
  }

  /** Whether the description lists this optional role. */
  has(role: string): boolean {
    this.asked.add(role);
    return Object.hasOwn(this.names, role);
  }

  nameOf(role: string): string {
    if (this.has(role)) return this.names[role];
    if (this.isFirstOfKind) return role;
    throw new Error(`${this.title} of the ${this.machine.chip.title} needs a name of its own for ${role}.`);
  }

  register(role: string): LiveRegister {
    return this.machine.registers.get(this.nameOf(role));
  }

  optionalRegister(role: string): LiveRegister | undefined {
    return this.has(role) ? this.register(role) : undefined;
  }

  bit(role: string): LiveBit {
    return this.machine.registers.bit(this.nameOf(role));
  }

  /** On a chip that lacks it, it reads 0 and ignores changes. */
  optionalBit(role: string): LiveBit {
    return this.has(role) ? this.bit(role) : this.machine.registers.optionalBit(undefined);
  }

  bits<Role extends string>(required: readonly Role[], optional: readonly Role[] = []): Record<Role, LiveBit> {
    return Object.fromEntries([
      ...required.map((role) => [role, this.bit(role)]),
      ...optional.map((role) => [role, this.optionalBit(role)]),
    ]) as Record<Role, LiveBit>;
  }

  claim(role: string): PinFunction {
    return this.route(role).claim();
  }

  /** For watching an input, which a register may move to another pin. */
  route(role: string): PinRoute {
    return new PinRoute(this.machine, this.nameOf(role));
  }

  /** Reports a finding, with the chip's own names in place of the roles that the message mentions. */
  report(...[id, message, ...more]: Parameters<Machine['report']>): void {
    this.machine.report(
      id,
      message.replace(/\b[A-Z]\w+/g, (word) => this.names[word] ?? word),
      ...more,
    );
  }

  /** Adds to the summary of its register group. */
  summarise(summary: () => string | undefined): void {
    const { summaries } = this.machine;
    const before = summaries.get(this.group);
    summaries.set(this.group, before ? () => [before(), summary()].filter(Boolean).join('; ') : summary);
  }

  /** Once the peripheral is built. A misspelt role would otherwise pass for a feature that the chip lacks. */
  checkRoles(): void {
    const unknown = Object.keys(this.names).find((role) => !this.asked.has(role));
    if (unknown) throw new Error(`${this.title} of the ${this.machine.chip.title} has no use for ${unknown}.`);
  }
}

/** Lets peripherals find what others have built, by their titles. */
export class Directory<Part> {
  private readonly byMachine = new WeakMap<Machine, Map<string, Part>>();

  add({ machine, title }: Wiring, part: Part): void {
    this.byMachine.set(machine, (this.byMachine.get(machine) ?? new Map<string, Part>()).set(title, part));
  }

  find(machine: Machine, title: string): Part | undefined {
    return this.byMachine.get(machine)?.get(title);
  }

  get(machine: Machine, title: string): Part {
    const part = this.find(machine, title);
    if (part === undefined) throw new Error(`The ${machine.chip.title} has no ${title}, or builds it too late.`);
    return part;
  }

  all(machine: Machine): Part[] {
    return [...(this.byMachine.get(machine)?.values() ?? [])];
  }
}
