/** What the extension's panel and terminal need of one launch. */
import type { Input } from '@probe51/emulator';
import { Recorder } from '../../debugger/waveform';
import { applyInputs, type Handlers, type Host } from '../handlers';
import { isVsCode } from '../vs-code';
import { boardHandlers, type BoardRequest } from './board';
import { memoryHandlers, type MemoryRequest } from './memory';
import { pinViewer } from './pins';
import { registerHandlers, type RegisterRequest } from './registers';
import { valueHandlers, type ValueRequest } from './values';
import { waveformHandlers, type WaveformRequest } from './waveforms';

const UART_MILLIS = 20;
/** In that time. It is more than any real rate gives, and little enough for a terminal to draw. */
const MOST_UART_BYTES = 4096;

function forwardUart({ session, send }: Host): void {
  const bytes: number[] = [];
  let leftOut = 0;
  let timer: NodeJS.Timeout | undefined;
  const flush = (notice = leftOut > 0 ? `${leftOut} bytes left out: they came too fast to show` : undefined): void => {
    clearTimeout(timer);
    timer = undefined;
    leftOut = 0;
    const body = { data: Buffer.from(bytes.splice(0)).toString('base64'), notice };
    if (body.data || notice) send('probe51/uart', body);
  };
  session.target.uart.listen((byte) => {
    if (bytes.length < MOST_UART_BYTES) bytes.push(byte);
    else leftOut++;
    timer ??= setTimeout(flush, UART_MILLIS);
  });
  session.target.board.terminal.notices.listen((notice) => session.target.muted || flush(notice));
  session.closed.listen(() => flush());
}

export function panelHandlers(
  host: Host,
): Handlers<BoardRequest | RegisterRequest | WaveformRequest | MemoryRequest | ValueRequest> {
  const { session, client } = host;
  // Other editors have no panel, and pay for no recording unless they ask for one.
  const hasExtension = isVsCode(client);
  let recording = hasExtension ? new Recorder(session) : undefined;
  const recorder = (): Recorder => (recording ??= new Recorder(session));
  if (hasExtension) forwardUart(host);
  const apply = (...inputs: Input[]): void => applyInputs(host, inputs);
  const viewPins = pinViewer(session, recorder);
  return {
    ...boardHandlers(session, viewPins, apply),
    ...registerHandlers(session, viewPins, apply),
    ...waveformHandlers(session, recorder),
    ...memoryHandlers(session, apply),
    ...valueHandlers(session, apply),
  };
}
