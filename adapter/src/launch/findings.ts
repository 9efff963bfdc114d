import { Signal, type Finding } from '@probe51/emulator';
import type { CheckLevel } from './options';

/** The checks that cost time, and so belong to `all` only. */
const THOROUGH_CHECKS = new Set(['uninitialized-read', 'isr-clobber', 'torn-access', 'reentered-function']);

/** Firmware that runs wild can earn a finding at every address. */
const MOST_PLACES = 1000;

export interface PlacedFinding extends Finding {
  readonly file?: string;
  readonly line?: number;
}

/** The firmware's mistakes, once for each check and place. */
export class Findings {
  readonly all: PlacedFinding[] = [];
  /** A finding at a new place. */
  readonly added = new Signal<PlacedFinding>();
  private readonly places = new Map<string, Set<number>>();

  constructor(
    private readonly level: CheckLevel,
    private readonly sourceAt: (pc: number) => { readonly file: string; readonly line: number } | undefined,
  ) {}

  /** Whether this check is switched on. */
  includes({ id }: Finding): boolean {
    return this.level === 'all' || (this.level === 'basic' && !THOROUGH_CHECKS.has(id));
  }

  add(finding: Finding): void {
    const { id, pc, message } = finding;
    const places = this.places.get(id) ?? new Set();
    if (places.has(pc) || places.size >= MOST_PLACES || !this.includes(finding)) return;
    this.places.set(id, places.add(pc));
    const source = this.sourceAt(pc);
    const placed = { id, pc, file: source?.file, line: source?.line, message };
    this.all.push(placed);
    this.added.emit(placed);
  }
}
