/** The arguments of our own requests. Their types and their checks both come from here. */
import * as z from 'zod';
import { RADIXES } from '../../debugger/values/numbers';

const nanos = z.number();
const pin = z.int().min(0).max(63);
const byte = z.int().min(0).max(0xff);
const address = z.int().min(0).max(0xffff);
const space = z.enum(['CODE', 'IDATA', 'SFR', 'XDATA', 'EEPROM']);
const channel = z.string();
const text = z.string().max(1000);
const file = z.object({ path: z.string().min(1) });
const nothing = z.object({});

export const CUSTOM_ARGUMENTS = {
  /** The sources that have code in the program, and those of them that have changed on disk since it was built. */
  'probe51/sources': nothing,
  /** From now on the EEPROM is kept in the file that `probe51/unkeptEeprom` has named. */
  'probe51/keepEeprom': nothing,
  'probe51/setRadix': z.object({ radix: z.enum(RADIXES) }),

  /** The interrupts and resets that this chip has. */
  'probe51/controls': nothing,
  'probe51/runToInterrupt': nothing,
  /** Sets the source's flag. */
  'probe51/raiseInterrupt': z.object({ source: z.string() }),
  /** `power-on` is a power cycle. */
  'probe51/reset': z.object({ cause: z.enum(['power-on', 'external', 'software', 'watchdog', 'brownout', 'break']) }),

  // Each measures the run up to the present moment. One that is stopped fails with the protocol's `cancelled`.
  /** `path` is where to write it as lcov too. */
  'probe51/coverage': file.partial(),
  'probe51/profile': file,
  'probe51/statistics': nothing,

  // The panel's. All of them may be made while the chip runs.
  'probe51/status': nothing,
  'probe51/setSpeed': z.object({ speed: z.union([z.number().positive(), z.literal('max')]) }),
  'probe51/registers': nothing,
  /** `text` is hexadecimal. For a port it sets the latch. */
  'probe51/setRegister': z.object({ name: text, text }),
  'probe51/board': nothing,
  'probe51/drivePin': z.object({ pin, level: z.literal([0, 1, 'z']) }),
  /** Without a pin it sets VDD. */
  'probe51/setVolts': z.object({ pin: pin.optional(), volts: text }),
  'probe51/press': z.object({ part: z.int().min(0), key: z.int().min(0), pressed: z.boolean() }),
  /** Sets a live property of a part, to a value as it is written in a board file. */
  'probe51/setPart': z.object({ part: z.int().min(0), name: text, value: z.union([text, z.number(), z.boolean()]) }),
  'probe51/offerBoard': nothing,
  /** Makes an edit in `text`, by default that of the board file. No `index` adds the part, and no `part` removes it. */
  'probe51/draftBoard': z.object({
    text: z.string().optional(),
    edit: z
      .object({ index: z.int().min(0).optional(), part: z.looseObject({ type: text }).optional() })
      .refine(({ index, part }) => index !== undefined || part !== undefined)
      .optional(),
  }),
  'probe51/type': z.object({ data: z.base64() }),
  /** Without `from` the view follows the chip's time. */
  'probe51/waveform': z.object({
    from: nanos.optional(),
    span: nanos.positive().optional(),
    columns: z.int().min(1).max(10_000),
  }),
  /** Up to `count` edges on each side of a time. */
  'probe51/edges': z.object({ channel, nanos, count: z.int().min(1).max(100) }),
  'probe51/measure': z.object({ channel, from: nanos, to: nanos }),
  'probe51/goToEdge': z.object({ channel, nanos: nanos.min(0) }),
  'probe51/exportWaveform': file,
  'probe51/memory': z.object({ space, address, count: z.int().min(0).max(0x1000) }),
  'probe51/writeMemory': z.object({ space, address, bytes: z.array(byte).max(0x10000) }),
  /** A bare number is hexadecimal, and lies in `space`. */
  'probe51/locate': z.object({ text, space }),
  'probe51/importEeprom': file,
  'probe51/exportEeprom': file,
  'probe51/eraseEeprom': nothing,
  'probe51/values': z.object({ watches: z.array(text).max(1000), groups: z.array(text) }),
  'probe51/assign': z.object({ expression: text, value: text }),
};
