/**
 * The comparator of the STC15W parts. Its result follows the inputs at once: the filters are left out. Follows the
 * STC15 series data sheet, "Comparator", as recalled.
 */
import type { Wiring } from '../wiring';
import { BAND_GAP_VOLTS, channelVolts } from './adc';

export function attachStc15Comparator(wiring: Wiring): void {
  const { machine } = wiring;
  const { pins } = machine;
  const bits = wiring.bits(['CMPEN', 'CMPIF', 'PIE', 'NIE', 'PIS', 'NIS', 'CMPOE', 'CMPRES', 'INVCMPO']);
  const { CMPEN, CMPRES } = bits;
  const [positive, negative, output] = ['CMPP', 'CMPN', 'CMPO'].map((role) => wiring.claim(role));
  const plus = (): number => (bits.PIS.isSet ? channelVolts(machine) : pins.volts(positive.pin));
  const minus = (): number => (bits.NIS.isSet ? pins.volts(negative.pin) : BAND_GAP_VOLTS);

  function compare(): void {
    const isAbove = CMPEN.isSet && plus() > minus();
    if (CMPEN.isSet && isAbove !== CMPRES.isSet && (isAbove ? bits.PIE : bits.NIE).isSet) bits.CMPIF.set();
    CMPRES.set(isAbove);
    positive.set(CMPEN.isSet && !bits.PIS.isSet ? 'input' : 'off');
    negative.set(CMPEN.isSet && bits.NIS.isSet ? 'input' : 'off');
    output.set(!CMPEN.isSet || !bits.CMPOE.isSet ? 'off' : isAbove === bits.INVCMPO.isSet ? 0 : 1);
  }

  for (const register of [CMPEN.register, bits.INVCMPO.register, wiring.register('ADC_CONTR')])
    register.onWrite(compare);
  const channels = Array.from({ length: 8 }, (_, n) => pins.named(`ADC${n}`));
  const follow = (): void => (CMPEN.isSet ? compare() : undefined);
  pins.watch([positive.pin, negative.pin, ...channels], follow, { onlyWhile: [CMPEN] });
  pins.analogChanged.listen(follow);
  wiring.summarise(() =>
    CMPEN.isSet ? `${plus().toFixed(2)} V is ${CMPRES.isSet ? '' : 'not '}above ${minus().toFixed(2)} V` : 'off',
  );
}
