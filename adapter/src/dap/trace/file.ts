import { closeSync, fstatSync, ftruncateSync, openSync, readSync, writeSync } from 'node:fs';
import { withFile } from '../../launch/file-errors';
import { FIRST_LINE } from './place';

const LARGEST_BYTES = 8 << 20;
/** What stays when the file is full: how the session began, and what happened last. */
const KEPT_START = 1 << 20;
const KEPT_END = 3 << 20;
const GAP = '[Messages were left out here, to keep the trace small.]\n';

/** A log of a bounded size. Each line is written at once, so that a crash loses none. Faults are `InputError`s. */
export class TraceFile {
  private readonly file: number;
  private size = 0;

  /** In the temporary folder, which others can write to as well, the file `mustBeNew`. */
  constructor(
    readonly path: string,
    mustBeNew: boolean,
  ) {
    // A trace shows the user's paths and values.
    this.file = withFile(path, 'write', () => openSync(path, mustBeNew ? 'wx+' : 'w+', 0o600));
  }

  append(lines: string): void {
    withFile(this.path, 'write', () => {
      // The user may have emptied it.
      this.size = fstatSync(this.file).size;
      const bytes = Buffer.from(this.size === 0 ? FIRST_LINE + lines : lines);
      if (this.size + bytes.length > LARGEST_BYTES) this.dropMiddle();
      this.write(bytes);
    });
  }

  close(): void {
    closeSync(this.file);
  }

  private write(bytes: Buffer): void {
    for (let done = 0; done < bytes.length;) {
      const written = writeSync(this.file, bytes, done, bytes.length - done, this.size);
      done += written;
      this.size += written;
    }
  }

  private dropMiddle(): void {
    const all = Buffer.alloc(this.size);
    readSync(this.file, all, 0, all.length, 0);
    const earlierGap = all.indexOf(`\n${GAP}`);
    this.size = (earlierGap >= 0 ? earlierGap : all.lastIndexOf('\n', KEPT_START)) + 1;
    ftruncateSync(this.file, this.size);
    this.write(Buffer.concat([Buffer.from(GAP), all.subarray(all.indexOf('\n', all.length - KEPT_END) + 1)]));
  }
}
