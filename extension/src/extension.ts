import type { ExtensionContext } from 'vscode';
import { registerChipCommands } from './debugging/chip-commands';
import { LaunchChoices } from './debugging/choices';
import { registerEditorValues } from './debugging/editor-values';
import { registerLaunching } from './debugging/launching';
import { registerProblems } from './debugging/problems';
import { registerRestarting } from './debugging/restarting';
import { Sessions } from './debugging/sessions';
import { registerLanguageFeatures } from './language';
import { SharedEndings } from './language/shared-endings';
import { registerMeasurements } from './measurements/commands';
import { registerNewProject } from './new-project';
import { ChipViews } from './panel/chip-views';
import { registerFileCommands } from './panel/file-commands';
import { SerialTerminals } from './terminal/serial-terminals';
import { WorkDetector } from './work-detector';

export async function activate(context: ExtensionContext): Promise<void> {
  const sessions = new Sessions();
  const choices = new LaunchChoices(sessions);
  const work = new WorkDetector(sessions);
  const sharedEndings = new SharedEndings();
  const views = new ChipViews(context, sessions, work);
  context.subscriptions.push(
    sessions,
    choices,
    work,
    sharedEndings,
    ...registerLaunching(context, sessions),
    views,
    new SerialTerminals(sessions, views),
    ...registerProblems(sessions),
    ...registerRestarting(sessions),
    ...registerEditorValues(sessions),
    ...registerChipCommands(sessions),
    ...registerFileCommands(sessions),
    ...registerMeasurements(sessions),
    registerNewProject(context),
  );
  registerLanguageFeatures(context, work, choices);
  // An F5 that has activated us chooses its debugger by the file's language once we return.
  await sharedEndings.judgeOpenFiles();
}
