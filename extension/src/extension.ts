import { commands, type ExtensionContext } from 'vscode';
import { registerChipCommands } from './debugging/chip-commands';
import { registerEditorValues } from './debugging/editor-values';
import { registerLaunching } from './debugging/launching';
import { registerProblems } from './debugging/problems';
import { Sessions } from './debugging/sessions';
import { activateLanguageFeatures } from './language';
import { registerMeasurements } from './measurements/commands';
import { registerNewProject } from './new-project';
import { ChipPanel } from './panel/chip-panel';
import { registerFileCommands } from './panel/file-commands';
import { SerialTerminals } from './terminal/serial-terminals';

export async function activate(context: ExtensionContext): Promise<void> {
  const sessions = new Sessions();
  context.subscriptions.push(
    sessions,
    new ChipPanel(context, sessions),
    new SerialTerminals(sessions),
    ...registerLaunching(),
    ...registerProblems(sessions),
    ...registerEditorValues(sessions),
    ...registerChipCommands(sessions),
    ...registerFileCommands(sessions),
    ...registerMeasurements(sessions),
    registerNewProject(context),
  );
  // Any .c file may be for another processor, so it gets the Run button only once there is 8051 work here.
  await commands.executeCommand('setContext', 'probe51.active', true);
  await activateLanguageFeatures(context);
}
