import { hasPart, type Detector, type Evidence, type Proposal } from '../detector';
import { has, maskOf } from '../lines';
import { NAMED_RS, NAMED_RW, namedDataLines } from './hd44780';

function displayByNames({ recording, names, found }: Evidence, among: number): Proposal | undefined {
  const [rs, rw, e] = [NAMED_RS, NAMED_RW, /^(lcd ?(1602)? ?)?(e|en|enable)$/].map((pattern) =>
    names.pin(pattern, among),
  );
  const port = names.ports(/^(l|lcd ?(1602)? ?)?(data?|db|bus)( ?(port|pins|bus))?$|^lcd( ?port)?$/) & among;
  const data = namedDataLines(names)[0] ?? recording.bytes.find((byte) => maskOf(byte) === port);
  const hasOne = hasPart(found, ({ type }) => type === 'hd44780');
  if (
    rs === undefined ||
    e === undefined ||
    !data ||
    hasOne ||
    !names.mention(/lcd/) ||
    names.mention(/12864|\bpsb\b|\bcs 1\b/)
  )
    return undefined;
  if (data.some((line) => !has(among, line) || [rs, rw, e].includes(line))) return undefined;
  const { nets } = recording;
  const part = {
    type: 'hd44780',
    rs: nets[rs],
    rw: recording.netOf(rw),
    e: nets[e],
    data: recording.list(data),
  };
  const reason = `The program names a character display's pins, such as ${names.of(rs)}, though the trial saw no set-up on them.`;
  return { pins: maskOf([rs, rw, e, ...data]), parts: [{ part, reason }] };
}

/** A character display that the program has names and code for, but that no trial got as far as. */
export const namedDisplay: Detector = (evidence) =>
  displayByNames(evidence, evidence.unused & evidence.writtenInCode & ~maskOf(evidence.recording.busy(3)));

/** One whose busy flag the program waits for in vain. With the display there, the next trial sees its set-up. */
export const awaitedDisplay: Detector = (evidence) => {
  const display = displayByNames(evidence, evidence.unused & evidence.writtenInCode);
  return display && display.pins & evidence.recording.read ? { ...display, isTentative: true } : undefined;
};
