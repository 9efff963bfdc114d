/** Relays and DC motors. Their pins do nothing that an LED's would not, so only their names give them away. */
import type { Detector } from '../detector';
import { linesOf, maskOf } from '../lines';

export const relay: Detector = ({ recording, unused, names, writtenInCode }) => {
  const [pin] = linesOf(unused & writtenInCode & ~recording.read & names.pins(/\b(relay|rly|jdq)\b/));
  if (pin === undefined) return undefined;
  const net = recording.nets[pin];
  const part = {
    type: 'relay',
    pin: net,
    active: recording.shareHigh(pin) < 0.5 ? 'high' : 'low',
    name: names.of(pin),
  };
  return { pins: 1 << pin, parts: [{ part, reason: `The program calls ${net} ${names.of(pin)}.` }] };
};

export const dcMotor: Detector = ({ recording, unused, names, writtenInCode }) => {
  const pattern = names.mention(/motor|forward/)
    ? /motor|\b(mot|moto|mtr|forward|backward)\b|^(in|m|[lr] ?m) ?\d/
    : /motor|\b(moto|mtr)\b/;
  const named = names.pins(pattern) & ~names.pins(/\b(en|enable|led|step\w*|servo)\b/);
  const lines = linesOf(unused & named & writtenInCode & ~recording.read).slice(0, 2);
  if (lines.length === 0) return undefined;
  const [in1, in2] = lines.map((line) => recording.nets[line]);
  const reason = `The program switches ${lines.map((line) => names.of(line)).join(' and ')}, which sounds like a motor.`;
  return { pins: maskOf(lines), parts: [{ part: { type: 'dc-motor', in1, in2 }, reason }] };
};
