import type { led } from '@probe51/emulator/parts';
import type { JSX } from 'preact';
import { useSession } from '../../session';
import { apparentBrightness, lightColour, type DrawingProps } from '../drawing';

export default function Leds({ part: { name, nets, drawn } }: DrawingProps<typeof led>): JSX.Element {
  const { running } = useSession();
  return (
    <div class="lamps" style={{ color: lightColour(drawn.color) }}>
      {drawn.lights.map((light, index) => {
        const brightness = running ? light.brightness : Number(light.lit);
        const percent = Math.round(100 * brightness);
        const state = percent === 0 ? 'off' : percent === 100 ? 'on' : `${percent} %`;
        const label = `${drawn.lights.length > 1 ? nets[index] : name}: ${state}`;
        return (
          <div class="lamp" role="img" aria-label={label} title={label}>
            <span style={{ opacity: apparentBrightness(brightness) }} />
          </div>
        );
      })}
    </div>
  );
}
