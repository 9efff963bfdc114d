/** What the editor's settings and the project file say about how a source is assembled. */
import { resolve } from 'node:path';
import { entriesOf } from '@probe51/emulator';
import { findPart } from '../chips/parts';
import { DIALECT_NAMES, type AssembleOptions, type SourceProject } from '../types';

/** The `probe51` section of the editor's settings, which may hold anything. */
export interface Settings {
  readonly chip?: unknown;
  readonly dialect?: unknown;
  readonly defines?: unknown;
  readonly includePaths?: unknown;
  readonly inlayHints?: { readonly cycles?: unknown };
}

/** Each layer overrules those before it, in the settings that it holds. */
export function layered(...layers: readonly unknown[]): Settings {
  return Object.fromEntries(layers.flatMap(entriesOf).filter(([, value]) => value !== null));
}

function definesOf({ defines }: Settings): Record<string, string> {
  return Object.fromEntries(
    entriesOf(defines).flatMap(([name, value]) =>
      typeof value === 'string' || typeof value === 'number' ? [[name, String(value)]] : [],
    ),
  );
}

function includeFoldersOf({ includePaths }: Settings, workspaceFolder: string): string[] {
  const paths: unknown[] = Array.isArray(includePaths) ? includePaths : [];
  return paths
    .filter((path) => typeof path === 'string')
    .map((path) => resolve(workspaceFolder, path.replace('${workspaceFolder}', '.').replaceAll('\\', '/')));
}

/** The settings add to what the project says, and win over it. */
export function optionsOf(settings: Settings, workspaceFolder: string, project?: SourceProject): AssembleOptions {
  return {
    chip: typeof settings.chip === 'string' ? findPart(settings.chip) : undefined,
    projectChip: project?.chip,
    dialect: DIALECT_NAMES.find((name) => name === settings.dialect) ?? project?.dialect,
    defines: { ...project?.defines, ...definesOf(settings) },
    includeFolders: [...includeFoldersOf(settings, workspaceFolder), ...(project?.includeFolders ?? [])],
  };
}
