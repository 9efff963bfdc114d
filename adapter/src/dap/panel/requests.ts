import { checked, type Handlers } from '../handlers';
import { PANEL_ARGUMENTS, type ArgumentsOf, type PanelCommand } from './arguments';
import type { ResponseOf } from './protocol';

export type PanelHandlers = {
  readonly [Command in PanelCommand]?: (
    args: ArgumentsOf<Command>,
  ) => ResponseOf<Command> | Promise<ResponseOf<Command>>;
};

export function withChecks(handlers: PanelHandlers): Handlers {
  return Object.fromEntries(
    Object.entries(handlers).map(([command, handler]) => [
      command,
      checked(PANEL_ARGUMENTS[command as PanelCommand], handler as (args: unknown) => unknown),
    ]),
  );
}
