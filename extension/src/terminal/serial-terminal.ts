import * as vscode from 'vscode';
import type { Probe51Session } from '../debugging/sessions';
import { dim, hexCodec, textCodec, type Codec } from './codecs';

/** This much of what was received is shown again when the mode changes. */
const KEPT_BYTES = 16_384;
const CLEAR_SCREEN = '\x1bc';
const NAME = '8051 Serial';

function configuredTextCodec(): Codec {
  return textCodec(() => vscode.workspace.getConfiguration('probe51').get('terminal.enter', 'CR'));
}

async function sendBytes(session: Probe51Session, bytes: Uint8Array): Promise<void> {
  if (bytes.length > 0) await session.customRequest('probe51/type', { data: Buffer.from(bytes).toString('base64') });
}

/** Sends to the UART what these keys would in the terminal. */
export function sendKeys(session: Probe51Session, typed: string): Promise<void> {
  return sendBytes(session, configuredTextCodec().read(typed).bytes);
}

/** A VS Code terminal on a chip's UART. It outlives its session, and the next one takes it over. */
export class SerialTerminal implements vscode.Pseudoterminal {
  private readonly written = new vscode.EventEmitter<string>();
  private readonly renamed = new vscode.EventEmitter<string>();
  readonly onDidWrite = this.written.event;
  readonly onDidChangeName = this.renamed.event;
  readonly terminal = vscode.window.createTerminal({
    name: NAME,
    pty: this,
    iconPath: new vscode.ThemeIcon('plug'),
    isTransient: true,
  });

  session: Probe51Session | undefined;
  private isHex = false;
  private codec: Codec = this.createCodec();
  private kept: Uint8Array = new Uint8Array();
  /** VS Code drops what is written before it has opened the terminal. */
  private unopened: string[] | undefined = [];

  constructor(private readonly onTyping: () => void) {}

  open(): void {
    this.written.fire(this.unopened?.join('') ?? '');
    this.unopened = undefined;
  }

  close(): void {
    this.session = undefined;
  }

  handleInput(typed: string): void {
    if (!this.session) return;
    // Not for the terminal's own answers to escape sequences.
    if (!typed.startsWith('\x1b')) this.onTyping();
    const { bytes, echo } = this.codec.read(typed);
    this.write(echo);
    sendBytes(this.session, bytes).catch((error: Error) => this.notify(error.message));
  }

  attach(session: Probe51Session): void {
    this.session = session;
    this.kept = new Uint8Array();
    this.redraw();
  }

  detach(): void {
    this.session = undefined;
    this.notify('The debug session has ended.');
  }

  receive(bytes: Uint8Array): void {
    this.kept = Buffer.concat([this.kept, bytes]).subarray(-KEPT_BYTES);
    this.write(this.codec.show(bytes));
  }

  notify(message: string): void {
    this.write(`\r\n${dim(`[${message}]`)}\r\n`);
  }

  toggleHex(): void {
    this.isHex = !this.isHex;
    this.renamed.fire(this.isHex ? `${NAME} (hex)` : NAME);
    this.redraw();
  }

  private redraw(): void {
    this.codec = this.createCodec();
    this.write(CLEAR_SCREEN + this.codec.show(this.kept));
  }

  private createCodec(): Codec {
    return this.isHex ? hexCodec() : configuredTextCodec();
  }

  private write(text: string): void {
    if (this.unopened) this.unopened.push(text);
    else this.written.fire(text);
  }
}
