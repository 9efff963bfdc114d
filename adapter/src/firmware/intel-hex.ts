import { InputError, hexDigits } from '@probe51/emulator';
import { refuseLarger } from '../files/limits';
import { Image, type Segment } from './image';

const [DATA, END, SEGMENT_BASE, SEGMENT_START, LINEAR_BASE, LINEAR_START] = [0, 1, 2, 3, 4, 5];
const LARGEST_MEGABYTES = 4;
const REBUILD = 'Build or copy the file again.';

function parseRecord(text: string, refuse: (problem: string) => InputError): Buffer {
  if (!text.startsWith(':'))
    throw refuse('this is no Intel HEX record, which starts with a colon. Check that it is the right file.');
  const digits = text.slice(1).replace(/\s*(;|\/\/).*$|\s+/g, '');
  if (/[^0-9a-f]/i.test(digits)) throw refuse(`the record has a character that is no hex digit. ${REBUILD}`);
  const record = Buffer.from(digits, 'hex');
  if (digits.length !== 2 * (record[0] + 5)) {
    throw refuse(
      `the record is ${digits.length > 2 * (record[0] + 5) ? 'longer than it says' : 'cut short'}. ${REBUILD}`,
    );
  }
  const checksum = -record.subarray(0, -1).reduce((sum, byte) => sum + byte, 0) & 0xff;
  if (checksum !== record.at(-1)) {
    throw refuse(
      `the checksum is ${hexDigits(record.at(-1)!)} but should be ${hexDigits(checksum)}, so the record is damaged. ${REBUILD}`,
    );
  }
  return record;
}

/** `text` has `\n` for its line ends. `file` is for errors. */
export function parseIntelHex(text: string, file: string, onOverlap?: (address: number) => void): Segment[] {
  refuseLarger(LARGEST_MEGABYTES, text.length, file);
  const image = new Image(onOverlap);
  let base = 0;
  let lastLine: number | undefined;
  let hasEnded = false;
  for (const [index, raw] of text.split('\n').entries()) {
    const line = raw.trim();
    // Files that were joined have records after an end record; other text there is a tool's footer.
    if (line === '' || /^(;|#|\/\/)/.test(line) || (hasEnded && !line.startsWith(':'))) continue;
    lastLine = index + 1;
    const refuse = (problem: string): InputError => new InputError(problem, file, index + 1);
    const record = parseRecord(line, refuse);
    const [type, data] = [record[3], record.subarray(4, -1)];
    // The oldest tools end with an empty data record.
    if (type === END || (type === DATA && data.length === 0)) {
      hasEnded = true;
      base = 0;
    } else if (type === DATA) {
      image.put(base + record.readUInt16BE(1), data, file, lastLine);
    } else if ((type === SEGMENT_BASE || type === LINEAR_BASE) && data.length === 2) {
      base = data.readUInt16BE(0) * (type === SEGMENT_BASE ? 0x10 : 0x10000);
    } else if (type !== SEGMENT_START && type !== LINEAR_START) {
      throw refuse(`record type ${hexDigits(type)} with ${data.length} bytes is not Intel HEX. ${REBUILD}`);
    }
  }
  if (lastLine === undefined) throw new InputError(`the file is empty. ${REBUILD}`, file);
  if (!hasEnded)
    throw new InputError(
      `the end record :00000001FF is missing, so the file may be cut short. ${REBUILD}`,
      file,
      lastLine,
    );
  return image.segments;
}
