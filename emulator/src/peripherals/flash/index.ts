/** Follows UM10310 pp. 113-130. */
import { hexDigits } from '../../support';
import { systemOf } from '../system';
import { BSB, UCFG1 } from '../system/configuration';
import type { Wiring } from '../wiring';
import { BootRom } from './boot-rom';
import { FlashController } from './controller';
import { IapLite } from './iap-lite';
import { Loader } from './loader';
import { Security } from './security';

/** The three ways in which a chip programs its own flash: IAP-Lite, the boot ROM's calls and the serial loader. */
export function attachFlash(wiring: Wiring): void {
  const { machine } = wiring;
  const layout = machine.chip.flash!;
  const system = systemOf(machine);
  const { configuration, supply, resets } = system;
  const security = new Security(machine, layout, configuration);
  const controller = new FlashController(wiring, layout, security, supply);
  const iapLite = new IapLite(wiring, layout, security, controller);
  const loader = new Loader(machine, layout, configuration);
  new BootRom(machine, layout, security, controller, loader);

  controller.finished.listen((status) => {
    const { client, kind } = controller.operation;
    if (status === 0 && client === 'loader' && kind === 'erase-program') loader.noteProgramming();
  });
  resets.ended.listen((boots) => loader.resetEnded(boots));
  wiring.summarise(() => {
    if (controller.isBusy) return controller.progress;
    const start = configuration.hasBootStatus(BSB) ? configuration.bootAddress : 0;
    const settings = `UCFG1 ${hexDigits(configuration.bytes[UCFG1])}h, a reset starts at ${hexDigits(start, 4)}h`;
    return iapLite.loadedBytes > 0
      ? `${iapLite.loadedBytes} of ${layout.pageSize} bytes loaded, ${settings}`
      : settings;
  });
  system.flash = controller.operation;
}
