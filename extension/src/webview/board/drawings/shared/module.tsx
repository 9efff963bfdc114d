/** What the drawings of sensor modules share. Each lies on a board of its own colour, so it suits every theme. */
import type { ComponentChildren, JSX } from 'preact';

const INK = '#f2f4f7';
export const [FAINT_INK, METAL, PLASTIC] = ['#a9b1bd', '#b8bec7', '#17181b'];
const HEIGHT = 44;

export function Module(props: {
  width: number;
  color: string;
  /** What a screen reader says. */
  label: string;
  children: ComponentChildren;
}): JSX.Element {
  const { width, color, label, children } = props;
  return (
    <svg width={width} height={HEIGHT} role="img" aria-label={label} style={{ font: '10px var(--mono)' }} fill={INK}>
      <rect
        x={0.5}
        y={0.5}
        width={width - 1}
        height={HEIGHT - 1}
        rx={4}
        fill={color}
        style={{ stroke: 'var(--vscode-contrastBorder, #8886)' }}
      />
      {children}
    </svg>
  );
}

/** A value in large type, with a remark below it. */
export function Reading({ x, value, remark }: { x: number; value: string; remark: string }): JSX.Element {
  return (
    <>
      <text x={x} y={21} font-size={13} font-weight="bold">
        {value}
      </text>
      <text x={x} y={35} opacity={0.8}>
        {remark}
      </text>
    </>
  );
}

/** A small light, which says `on` or `off` when it is hovered. */
export function Activity(props: { x: number; isOn: boolean | undefined; on: string; off: string }): JSX.Element {
  return (
    <circle cx={props.x} cy={7} r={2.5} fill={props.isOn ? '#ff9f0a' : '#0006'}>
      <title>{props.isOn ? props.on : props.off}</title>
    </circle>
  );
}

/** Without the noise of floating point. */
export function rounded(value: number, digits: number): number {
  return Number(value.toFixed(digits));
}
