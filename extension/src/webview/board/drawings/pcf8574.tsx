import { hexDigits } from '@probe51/adapter';
import type { pcf8574 } from '@probe51/emulator/parts';
import type { JSX } from 'preact';
import { BIT_NUMBERS } from '../../bits';
import type { DrawingProps } from '../drawing';
import { FAINT_INK, METAL, Module } from './shared/module';

export default function Expander({ part: { name, drawn } }: DrawingProps<typeof pcf8574>): JSX.Element {
  return (
    <Module width={98} color="#2b2d31" label={`${name}: ${hexDigits(drawn.levels)}h`}>
      <path d="M8 1.5h83M8 42.5h83" stroke={METAL} stroke-width={3} stroke-dasharray="5 6" />
      {BIT_NUMBERS.map((bit, place) => (
        <g transform={`translate(${10.5 + 11 * place} 0)`}>
          <title>{`P${bit} is ${(drawn.levels >> bit) & 1 ? 'high' : 'low'}`}</title>
          <circle cy={17} r={4} fill={(drawn.levels >> bit) & 1 ? '#30d158' : '#111'} stroke="#666c76" />
          <text y={34} text-anchor="middle" fill={FAINT_INK}>
            {bit}
          </text>
        </g>
      ))}
    </Module>
  );
}
