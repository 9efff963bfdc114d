/**
 * One reading of the whole program. Forward references take their values from the pass before, and passes are
 * repeated until nothing moves: that one mechanism resolves labels, shortens jumps, places segments and links modules.
 */
import { Module } from '../core/module';
import { PassState, flashEnd, type Job } from '../core/pass-state';
import { placeSegments } from '../core/sections';
import { defineFromOptions } from '../directives/preprocessor';
import { LimitExceeded } from '../problems';
import { SymbolTable, type Definition } from '../symbols';
import { runLine } from './statements';

export class Pass extends PassState {
  readonly modules: Module[] = [];

  constructor(job: Job, previous?: Pass) {
    super(job, previous);
    try {
      for (const [index, file] of job.modules.entries()) {
        const module = new Module(this, file, new SymbolTable(previous?.modules[index]?.names.table), runLine);
        this.modules.push(module);
        defineFromOptions(module);
        module.runFile(file);
        module.names.publish();
      }
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      this.stopped = true;
      // Names further down were never reached, so the other reports would mislead.
      this.reports.length = 0;
      this.error(error.span, error.message, this.modules.at(-1)?.calls.slice(-1));
    }
    this.choice = this.names.choice(this.emissions.reduce((end, emission) => Math.max(end, flashEnd(emission)), 0));
    this.place();
  }

  /** A symbol that is still moving; undefined once they have all come to rest. */
  movingSymbol(): Definition | undefined {
    return this.modules.map(({ names }) => names.table.unsettled()).find(Boolean) ?? this.publics.unsettled();
  }

  isSettled(): boolean {
    const { before } = this;
    return (
      before?.choice.chip === this.choice.chip &&
      this.names.isSettled &&
      [...this.bases].every(([name, base]) => before.bases.get(name) === base) &&
      this.jumps.every(([start, end], index) => before.jumps[index]?.[0] === start && before.jumps[index][1] === end) &&
      !this.movingSymbol()
    );
  }

  private place(): void {
    for (const [{ relocation, memory, base, top }, address] of placeSegments(this.segments.values(), this.absolute)) {
      if (!relocation) continue;
      this.bases.set(relocation.name, address ?? 0);
      if (address !== undefined) continue;
      const size = `${top - base} ${memory === 'bit' ? 'bits' : 'bytes'}`;
      const cure = 'Make it smaller or move it to another memory.';
      this.error(relocation.token, `${memory.toUpperCase()} has no room for the ${size} of this segment. ${cure}`);
    }
  }
}
