import type { ResponseOf } from '@probe51/adapter';
import * as vscode from 'vscode';

type Files = ResponseOf<'probe51/coverage'>['files'];

function detailsOf({ lines, functions }: Files[number]): vscode.FileCoverageDetail[] {
  const at = (line: number): vscode.Position => new vscode.Position(line - 1, 0);
  const statements = lines.map(({ line, count, branches }) => {
    const ways = branches.flatMap(({ instruction, taken, notTaken }) => [
      new vscode.BranchCoverage(taken, undefined, `${instruction} jumps`),
      new vscode.BranchCoverage(notTaken, undefined, `${instruction} goes on`),
    ]);
    return new vscode.StatementCoverage(count, at(line), ways);
  });
  return [
    ...statements,
    ...functions.map(({ name, line, count }) => new vscode.DeclarationCoverage(name, count, at(line))),
  ];
}

/** VS Code's own coverage display. It belongs to test runs, so each showing is one. */
export class CoverageDisplay implements vscode.Disposable {
  /** Made on first use, since it brings the Testing view with it. */
  private testing: { controller: vscode.TestController; profile: vscode.TestRunProfile } | undefined;
  private readonly details = new WeakMap<vscode.FileCoverage, vscode.FileCoverageDetail[]>();

  async show(name: string, files: Files): Promise<void> {
    const { controller, profile } = (this.testing ??= this.createController());
    const run = controller.createTestRun(new vscode.TestRunRequest(undefined, undefined, profile), name, false);
    for (const file of files) {
      const details = detailsOf(file);
      const coverage = vscode.FileCoverage.fromDetails(vscode.Uri.file(file.file), details);
      this.details.set(coverage, details);
      run.addCoverage(coverage);
    }
    run.end();
    await vscode.commands.executeCommand('testing.openCoverage');
  }

  dispose(): void {
    this.testing?.controller.dispose();
  }

  private createController(): NonNullable<CoverageDisplay['testing']> {
    const controller = vscode.tests.createTestController('probe51', 'Probe51');
    const showAgain = (): Thenable<void> => vscode.commands.executeCommand('probe51.showCoverage');
    const profile = controller.createRunProfile('Firmware Coverage', vscode.TestRunProfileKind.Coverage, showAgain);
    profile.loadDetailedCoverage = (_, coverage) => Promise.resolve(this.details.get(coverage) ?? []);
    return { controller, profile };
  }
}
