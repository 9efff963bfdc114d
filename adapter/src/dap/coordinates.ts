import { basename, isAbsolute } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { URI } from 'vscode-uri';
import type { SourcePlace } from '../firmware';

export interface ClientPlace {
  readonly source: DebugProtocol.Source;
  readonly line: number;
  readonly column: number;
}

/** Converts between our paths and 1-based lines and those that the client asked for in `initialize`. */
export class Coordinates {
  private readonly lineShift: number;
  private readonly columnShift: number;
  private readonly usesUris: boolean;

  constructor({ linesStartAt1, columnsStartAt1, pathFormat }: DebugProtocol.InitializeRequestArguments) {
    this.lineShift = linesStartAt1 === false ? 1 : 0;
    this.columnShift = columnsStartAt1 === false ? 1 : 0;
    this.usesUris = pathFormat === 'uri';
  }

  ourLine(line: number): number {
    return line + this.lineShift;
  }

  ourColumn(column: number): number {
    return column + this.columnShift;
  }

  ourPath(path: string): string {
    return this.usesUris ? URI.parse(path).fsPath : path;
  }

  line(line: number): number {
    return line - this.lineShift;
  }

  source(file: string): DebugProtocol.Source {
    if (!isAbsolute(file)) return { name: file, presentationHint: 'deemphasize', origin: 'not found: see "sourceMap"' };
    return { name: basename(file), path: this.usesUris ? URI.file(file).toString() : file };
  }

  place({ file, line }: SourcePlace, column = 1): ClientPlace {
    return { source: this.source(file), line: this.line(line), column: column - this.columnShift };
  }
}
