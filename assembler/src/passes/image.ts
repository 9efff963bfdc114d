/** Joins the bytes of the last pass into an image, and checks that they have room. */
import { basename } from 'node:path';
import { DEFAULT_CHIP, intelHex } from '@probe51/emulator';
import { TOO_BIG_FOR_DEFAULT } from '../chips/chip-names';
import { flashEnd, type Emission } from '../core/pass-state';
import type { ImageSegment } from '../types';
import type { Pass } from './pass';

export function buildImage(pass: Pass): ImageSegment[] {
  const guessed = pass.choice === TOO_BIG_FOR_DEFAULT;
  const chip = guessed ? DEFAULT_CHIP : pass.choice.chip;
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
    const beyond = flashEnd(emission) > chip.sizes.code;
    if (beyond && !outside) {
      const end = `${intelHex(chip.sizes.code - 1, 4)}, where the ${chip.sizes.code / 1024} kB flash of the ${chip.title}`;
      const cure = guessed
        ? `The ${pass.choice.chip.title} is assumed instead; name the chip.`
        : 'Make room, or choose another chip.';
      const wording = { message: `This lies beyond ${end} ends. ${cure}` };
      pass.reports.push({ severity: guessed ? 'warning' : 'error', span, calls, wording });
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
