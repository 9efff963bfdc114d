/** A fault in what the user gave us. It is shown as `file:line: what, and what to do`, never with a stack trace. */
export class InputError extends Error {
  constructor(
    readonly problem: string,
    readonly file?: string,
    readonly line?: number,
  ) {
    const place = line === undefined ? file : `${file}:${line}`;
    super(file === undefined ? problem : `${place}: ${problem}`);
  }
}
