/** The chip and the clock of a launch in the status bar, where one click changes them for that program. */
import { basename } from 'node:path';
import { formatFrequency, type EventOf } from '@probe51/adapter';
import { CHIP_TITLES, parseFrequency } from '@probe51/adapter/launching';
import * as vscode from 'vscode';
import type { Probe51Session, Sessions } from './sessions';
import { setForProgram, type Choosable } from './settings';

type Choices = EventOf<'probe51/choices'>;

const CRYSTALS = ['11.0592MHz', '12MHz', '16MHz', '18.432MHz', '22.1184MHz', '24MHz', '6MHz', '7.3728MHz'];
const AUTOMATIC = { value: 'auto', label: 'Automatic', description: 'as the sources and the project have it' };

interface Launch {
  readonly session: Probe51Session;
  readonly choices: Choices;
}

async function pickChip({ chip }: Choices, title: string): Promise<string | undefined> {
  const items = CHIP_TITLES.map(({ name, title: label }) => ({
    value: name,
    label,
    description: name === chip.name ? 'current' : undefined,
  }));
  return (await vscode.window.showQuickPick([...items, AUTOMATIC], { title }))?.value;
}

function problemWithClock(typed: string): string | undefined {
  try {
    parseFrequency(typed);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

async function pickClock({ clock }: Choices, title: string): Promise<string | undefined> {
  const items = CRYSTALS.map((value) => ({
    value,
    label: formatFrequency(parseFrequency(value)),
    description: parseFrequency(value) === clock.hertz ? 'current' : undefined,
  }));
  const other = { value: undefined, label: 'Another crystal…', alwaysShow: true };
  const picked = await vscode.window.showQuickPick([...items, other, AUTOMATIC], { title });
  if (picked !== other) return picked?.value;
  return vscode.window.showInputBox({ title, placeHolder: 'Such as 14.7456MHz', validateInput: problemWithClock });
}

export class LaunchChoices implements vscode.Disposable {
  private readonly items = {
    chip: vscode.window.createStatusBarItem('probe51.launchChip', vscode.StatusBarAlignment.Right, 100),
    clock: vscode.window.createStatusBarItem('probe51.launchClock', vscode.StatusBarAlignment.Right, 99),
  };
  private readonly changed = new vscode.EventEmitter<void>();
  /** The items have appeared or gone. */
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable;
  private readonly advised = new Set<string>();
  private last: Launch | undefined;
  private isLive = false;

  constructor(sessions: Sessions) {
    const forget = (): void => {
      if (!this.isLive) this.last = undefined;
      this.show();
    };
    this.subscriptions = vscode.Disposable.from(
      ...Object.values(this.items),
      sessions.onEvent('probe51/choices', (choices, session) => this.launched({ session, choices })),
      vscode.debug.onDidTerminateDebugSession((session) => {
        if (session === this.last?.session) this.isLive = false;
        this.show();
      }),
      vscode.window.onDidChangeActiveTextEditor(() => this.show()),
      vscode.workspace.onDidChangeTextDocument(
        ({ document }) => document.fileName === this.last?.choices.program && forget(),
      ),
      vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('probe51') && forget()),
      vscode.commands.registerCommand('probe51.selectClock', () => this.change('clock')),
    );
  }

  /** During a launch, and after it for as long as its program is in view and unchanged. */
  get isShown(): boolean {
    const inView = vscode.window.activeTextEditor?.document.fileName;
    return this.last !== undefined && (this.isLive || inView === this.last.choices.program);
  }

  /** Asks for the value unless it is given. A program that is running starts again with it. */
  async change(name: Choosable, given?: string): Promise<void> {
    if (!this.last)
      return void vscode.window.showErrorMessage('Press F5 first. The clock is then chosen for that program.');
    const { session, choices } = this.last;
    const { fromSettings = [], ...configuration } = session.configuration as vscode.DebugConfiguration & {
      fromSettings?: string[];
    };
    if (!fromSettings.includes(name)) {
      await vscode.commands.executeCommand('workbench.action.debug.configure');
      return void vscode.window.showInformationMessage(`The launch configuration sets "${name}". Change it there.`);
    }
    const title = `${name === 'chip' ? 'Chip' : 'Crystal'} for ${basename(choices.program)}`;
    const value = given ?? (await (name === 'chip' ? pickChip : pickClock)(choices, title));
    if (value === undefined) return;
    const restarts = this.isLive && !(name === 'chip' && value === choices.chip.name);
    await setForProgram(String(configuration.program), name, value);
    if (!restarts) return;
    for (const setting of fromSettings) delete configuration[setting];
    await vscode.debug.stopDebugging(session);
    await vscode.debug.startDebugging(session.workspaceFolder, configuration);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private launched(launch: Launch): void {
    this.last = launch;
    this.isLive = true;
    this.show();
    const { program, chip } = launch.choices;
    if (!chip.isMissingPortMode || this.advised.has(program)) return;
    this.advised.add(program);
    void this.advise(launch.choices);
  }

  /** Someone who has only forgotten a port mode must not take the lit LED for what their chip will do. */
  private async advise({ program, chip }: Choices): Promise<void> {
    const [usual] = CHIP_TITLES;
    const [keep, undo] = [`Keep the ${chip.title}`, `Use the ${usual.title}`];
    const answer = await vscode.window.showWarningMessage(
      `${basename(program)} runs on an ${chip.title}, since it sets no port mode. On a ${usual.title} its pins would stay inputs.`,
      keep,
      undo,
    );
    if (answer && this.last?.choices.program === program)
      await this.change('chip', answer === keep ? chip.name : usual.name);
  }

  private show(): void {
    const { chip, clock } = this.items;
    if (this.last && this.isShown) {
      const { choices } = this.last;
      const mark = ({ isGuess }: { isGuess: boolean }): string => (isGuess ? ' (guessed)' : '');
      chip.name = 'Probe51 Chip of the Launch';
      chip.text = `$(chip) ${choices.chip.title}${mark(choices.chip)}`;
      chip.tooltip = `${choices.chip.title} (${choices.chip.reason}). Click to change the chip for this program.`;
      chip.command = 'probe51.selectChip';
      clock.name = 'Probe51 Clock of the Launch';
      clock.text = `$(pulse) ${formatFrequency(choices.clock.hertz)}${mark(choices.clock)}`;
      clock.tooltip = `The clock (${choices.clock.reason}). Click to change the crystal for this program.`;
      clock.command = 'probe51.selectClock';
    }
    for (const item of [chip, clock]) item[this.isShown ? 'show' : 'hide']();
    this.changed.fire();
  }
}
