/** The framing that OMF-51 and OMF2 share. */
import { decodeText } from '@probe51/assembler/text';
import { InputError, hexDigits } from '@probe51/emulator';
import { refuseBeyond } from '../../files/limits';

const COMMAND_LINE = 0xff;

/** Reads the little-endian fields of one record. Past its end it throws a `RangeError`. */
export class Fields {
  private offset = 0;

  constructor(
    readonly type: number,
    private readonly body: Buffer,
  ) {}

  get hasMore(): boolean {
    return this.offset < this.body.length;
  }

  u8(): number {
    return this.body.readUInt8(this.offset++);
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  u32(): number {
    return this.u16() + this.u16() * 0x10000;
  }

  skip(count: number): this {
    this.offset += count;
    return this;
  }

  rewind(): void {
    this.offset = 0;
  }

  rest(): Buffer {
    return this.body.subarray(this.offset);
  }

  /** In the code page of the machine that built it. */
  name(): string {
    const length = this.u8();
    const bytes = this.body.subarray(this.offset, (this.offset += length));
    if (bytes.length < length) throw new RangeError('The name runs past its record.');
    const text = bytes.every((byte) => byte < 0x80) ? bytes.toString('latin1') : decodeText(bytes);
    return text.replaceAll('\0', '');
  }
}

export function damaged(path: string, what: string): InputError {
  return new InputError(`the object file is damaged: ${what}. Build or copy it again.`, path);
}

export function splitRecords(bytes: Buffer, path: string): Fields[] {
  const records: Fields[] = [];
  for (let offset = 0; offset < bytes.length;) {
    const end = offset + 3 > bytes.length ? Infinity : offset + 3 + bytes.readUInt16LE(offset + 1);
    const where = `the record at offset ${hexDigits(offset)}h`;
    if (end > bytes.length) throw damaged(path, `${where} is cut short`);
    let sum = 0;
    for (let index = offset; index < end; index++) sum += bytes[index];
    if (sum % 256 !== 0) throw damaged(path, `${where} has a wrong checksum`);
    records.push(new Fields(bytes[offset], bytes.subarray(offset + 3, end - 1)));
    refuseBeyond('records', records.length, path);
    offset = end;
  }
  return records;
}

/** What a 70h record says of one tool run. `inputs` are its source and then the headers, with their paths. */
export function readToolRun(record: Fields): { inputs: string[]; commandLine: string } {
  const run = { inputs: [] as string[], commandLine: '' };
  for (record.rewind(); record.hasMore;) {
    const kind = record.u8();
    if (kind === COMMAND_LINE) {
      // One of over 255 characters, as a few include folders make it, has a zero and then a longer length.
      const length = record.u8() || record.u16();
      run.commandLine = record.rest().toString('latin1', 0, length);
      record.skip(length);
    } else {
      const name = record.skip(5).name();
      if (kind === 1 || kind === 2) run.inputs.push(name);
    }
  }
  return run;
}
