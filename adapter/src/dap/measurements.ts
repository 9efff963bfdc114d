/** The requests for coverage, profile and statistics. */
import { writeFileSync } from 'node:fs';
import { InputError } from '@probe51/emulator';
import { Coverage, Profile, Statistics, formatLcov } from '../debugger/measurements';
import type { Observer } from '../debugger/measurements/instruction-trace';
import { measureSoFar, type ObserverClass } from '../debugger/measurements/replay';
import { withFile } from '../launch/file-errors';
import { requireLines } from '../launch/lookups';
import { refuseOverwrites } from '../launch/overwrites';
import type { Handlers, Host } from './handlers';
import { Progress } from './progress';
import type { CheckedArguments } from './protocol/arguments';

export class MeasurementRequests {
  readonly handlers: Handlers<'probe51/coverage' | 'probe51/profile' | 'probe51/statistics'>;
  private readonly progress: Progress;
  private running: { readonly control: AbortController; readonly requestId: number } | undefined;

  constructor(private readonly host: Host) {
    const { session } = host;
    const write = (path: string, text: string): void => {
      refuseOverwrites(session.target.files, [path]);
      withFile(path, 'write', () => writeFileSync(path, text));
    };
    this.progress = new Progress(host, 'measuring', 'Measuring the run');
    session.closed.listen(() => this.running?.control.abort());
    this.handlers = {
      'probe51/coverage': async ({ path }, requestId) => {
        requireLines(session.program);
        const { files } = await this.measure(Coverage, requestId);
        if (path !== undefined) write(path, formatLcov(files));
        return { files };
      },
      'probe51/profile': async ({ path }, requestId) => {
        write(path, (await this.measure(Profile, requestId)).format());
        return {};
      },
      'probe51/statistics': async (_, requestId) => ({ text: (await this.measure(Statistics, requestId)).format() }),
    };
  }

  cancel({ progressId, requestId }: CheckedArguments<'cancel'>): void {
    const { running, progress } = this;
    if (progressId === progress.id || requestId === running?.requestId) running?.control.abort();
  }

  private async measure<Result extends Observer>(kind: ObserverClass<Result>, requestId: number): Promise<Result> {
    const { progress } = this;
    const { session } = this.host;
    if (session.isSearching) throw new InputError('The history is being searched. Wait for that, or stop it.');
    if (this.running) throw new InputError('The run is being measured already. Wait for that, or stop it.');
    this.running = { control: new AbortController(), requestId };
    progress.begin();
    try {
      const result = await measureSoFar(session, kind, this.running.control.signal, (share) => progress.update(share));
      if (!result) throw new InputError('cancelled');
      return result;
    } finally {
      this.running = undefined;
      progress.end();
    }
  }
}
