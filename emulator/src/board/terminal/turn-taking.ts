import type { Machine } from '../../machine';

/** The end of the output that is remembered, and so the longest prompt. */
export const LONGEST_PROMPT = 64;

/** Whether the firmware has finished talking, and whether it has ended on the prompt that a byte waits for. */
export class TurnTaking {
  private readonly state;

  /** `alwaysWaits`: every byte waits for silence, and not only those with a prompt. */
  constructor(
    private readonly machine: Machine,
    private readonly alwaysWaits: boolean,
  ) {
    this.state = machine.state.keep('terminal turns', {
      /** The bytes that wait, by how many were typed before each. */
      waits: [] as { position: number; prompts: string[] }[],
      /** A ring of what has come since the terminal last sent, and how much that is. */
      heard: new Uint8Array(LONGEST_PROMPT),
      heardCount: 0,
      /** When either side last ended a frame. */
      silentSince: 0,
    });
  }

  /** Whether the output decides when to send, so that the CPU must not run ahead of it. */
  get awaitsOutput(): boolean {
    return this.alwaysWaits || this.state.waits.length > 0;
  }

  get silentSince(): number {
    return this.state.silentSince;
  }

  expect(position: number, prompts: readonly string[]): void {
    this.state.waits.push({ position, prompts: [...prompts] });
  }

  /** What the byte at this position waits for, if anything. */
  promptsAt(position: number): readonly string[] | undefined {
    const [first] = this.state.waits;
    return first !== undefined && first.position <= position ? first.prompts : undefined;
  }

  /** Blanks at the end do not count, so `>` will do for `> `. */
  endsInOneOf(prompts: readonly string[]): boolean {
    const { heard, heardCount } = this.state;
    const length = Math.min(heardCount, LONGEST_PROMPT);
    const codes = Array.from({ length }, (_, index) => heard[(heardCount - length + index) % LONGEST_PROMPT]);
    const trimmed = (text: string): string => text.replace(/[\0\t\n\r ]+$/, '');
    const output = String.fromCharCode(...codes);
    return prompts.some(
      (prompt) => output.endsWith(prompt) || (trimmed(prompt) !== '' && trimmed(output).endsWith(trimmed(prompt))),
    );
  }

  noteReceived(byte: number): void {
    const { state } = this;
    state.heard[state.heardCount++ % LONGEST_PROMPT] = byte;
    state.silentSince = this.machine.scheduler.nanos;
  }

  /** A byte is being sent until `endNanos`. With `isAnswer` it is the one that was waiting for a prompt. */
  noteSending(endNanos: number, isAnswer: boolean): void {
    this.state.heardCount = 0;
    this.state.silentSince = endNanos;
    if (isAnswer) this.state.waits.shift();
  }
}
