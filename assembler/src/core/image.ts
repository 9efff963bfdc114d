/** Joins the bytes of the last pass into an image, and checks that they have room. */
import { basename } from 'node:path';
import { intelHex } from '@probe51/emulator';
import type { ImageSegment } from '../types';
import type { Emission, Pass } from './pass';

/** Sources for the LPC900 put UCFG1 and the other configuration bytes here, above the flash. */
const CONFIGURATION_BYTES = 0xfff0;

export function buildImage(pass: Pass): ImageSegment[] {
  const { chip } = pass.choice;
  const owners = new Array<Emission | undefined>(0x10000);
  const memory = new Uint8Array(0x10000);
  // Of a run of lines with the same fault, only the first is reported.
  let overlapping = false;
  let outside = false;
  for (const emission of pass.emissions) {
    const { address, size, span, calls } = emission;
    let earlier: Emission | undefined;
    for (let at = address; at < address + size; at++) {
      earlier ??= owners[at];
      owners[at] = emission;
    }
    memory.set(emission.bytes, address);
    if (earlier && !overlapping) {
      const where = earlier.file === span.file ? `line ${earlier.line}` : `${basename(earlier.file)}:${earlier.line}`;
      const at = intelHex(Math.max(address, earlier.address), 4);
      const message = `This overwrites what ${where} put at ${at}. Move one of them with ORG.`;
      const related = [{ ...earlier.span, message: 'The bytes that are overwritten' }];
      pass.reports.push({ severity: 'error', span, calls, wording: { message, related } });
    }
    overlapping = earlier !== undefined;
    const beyond = address + size > chip.sizes.code && !(chip.flash && address >= CONFIGURATION_BYTES);
    if (beyond && !outside) {
      const end = `${intelHex(chip.sizes.code - 1, 4)}, where the ${chip.sizes.code / 1024} kB flash of the ${chip.title}`;
      pass.error(span, `This lies beyond ${end} ends. Make room, or choose another chip.`, calls);
    }
    outside = beyond;
  }
  const segments: ImageSegment[] = [];
  for (let address = 0; address < memory.length; address++) {
    const start = address;
    while (owners[address]) address++;
    if (address > start) segments.push({ address: start, bytes: memory.slice(start, address) });
  }
  return segments;
}
