/** platformio.ini, for the platform intel_mcs51. Each environment is a target. */
import { relative } from 'node:path';
import { entriesOf } from '@probe51/emulator';
import { parse } from 'ini';
import { C_SOURCE } from '../../files/paths';
import type { Project } from '../project';
import { damaged, textAt } from './documents';
import type { ProjectFolder } from './project-folder';
import { readSdccArguments, splitCommands } from './sdcc-arguments';
import { fitsWildcard } from './wildcards';

/** What the platform's descriptions of boards give `F_CPU`, by family. */
const BOARD_CLOCKS: readonly (readonly [board: RegExp, hertz: number])[] = [
  [/^(N76E003|MS51)/i, 16_000_000],
  [/^ML5/i, 24_000_000],
  [/^N79E82\d$/i, 6_000_000],
  [/^(N7[689]|W79)/i, 22_118_400],
  [/^CH55/i, 12_000_000],
  [/^/, 11_059_200],
];
const DEEPEST_REFERENCE = 20;
const MOST_LOOK_UPS = 100_000;

class Sections {
  private readonly sections: Map<string, unknown>;
  private lookUps = 0;

  constructor(
    text: string,
    private readonly path: string,
  ) {
    const lines = text.split('\n').map((line) => line.replace(/(^|\s);.*|^\s*#.*/, '').trimEnd());
    const stray = lines.findIndex((line) => !/^(\s|$|\[.+\]$|[^[=:][^=:]*[=:])/.test(line));
    if (stray >= 0) throw damaged(path, 'this line is neither a [section] nor an option = value', stray + 1);
    // Here an indented line continues a value, and a dot in a section's name is no nesting.
    const joined = lines
      .filter(Boolean)
      .map((line) =>
        /^\s/.test(line) ? ` ${line.trim()}` : `\n${line.startsWith('[') ? line.replaceAll('.', '\\.') : line}`,
      );
    this.sections = new Map(entriesOf(parse(joined.join(''))));
  }

  get environments(): string[] {
    return [...this.sections.keys()].filter((name) => name.startsWith('env:')).map((name) => name.slice(4));
  }

  /** With `extends`, the common `[env]` and `${section.option}` followed. */
  get(section: string, option: string, depth = 0): string | undefined {
    if (depth > DEEPEST_REFERENCE || ++this.lookUps > MOST_LOOK_UPS)
      throw damaged(this.path, `${option} refers to itself`);
    const own = (name: string): string | undefined => textAt(this.sections.get(section), name);
    const parents = [...(section.startsWith('env:') ? ['env'] : []), ...wordsOf(own('extends'))];
    const value = own(option) ?? parents.map((parent) => this.get(parent, option, depth + 1)).findLast(Boolean);
    return value?.replace(/\$\{([^.{}]+)\.([^{}]+)\}/g, (_, other: string, name: string) =>
      other === 'sysenv' ? '' : (this.get(other === 'this' ? section : other, name, depth + 1) ?? ''),
    );
  }
}

function wordsOf(list = ''): string[] {
  return list.split(/[\s,]+/).filter(Boolean);
}

/** The last of the `+<pattern>` and `-<pattern>` that fits the file, or a folder above it, decides. */
function passesFilter(file: string, filter: string): boolean {
  const rules = [...filter.matchAll(/([+-])<([^<>]*)>/g)];
  const fits = (pattern: string): boolean => fitsWildcard(pattern, file) || fitsWildcard(`${pattern}/*`, file);
  return rules.findLast(([, , pattern]) => fits(pattern.replace(/^\.\/|\/$/g, '')))?.[1] === '+';
}

function describe(name: string, sections: Sections, path: string, folder: ProjectFolder): Project {
  const option = (key: string): string | undefined => sections.get(`env:${name}`, key);
  const place = (key: string, usual: string): string => sections.get('platformio', `${key}_dir`) ?? usual;
  const [sourceFolder, board = ''] = [place('src', 'src'), option('board')];
  const filter = option('build_src_filter') ?? option('src_filter') ?? '+<*>';
  const clock = parseInt(option('board_build.f_cpu') ?? '') || BOARD_CLOCKS.find(([family]) => family.test(board))![1];
  const libraries = [place('lib', 'lib'), `.pio/libdeps/${name}`, ...wordsOf(option('lib_extra_dirs'))]
    .flatMap((root) => folder.around.subfolders(folder.resolve(root)))
    .flatMap((library) => [`${library}/include`, `${library}/src`, library]);
  const flags = ['build_flags', 'build_src_flags', 'src_build_flags'].flatMap((key) =>
    splitCommands(option(key)?.replace(/\$\{?PROJECT_DIR\}?/g, '.') ?? '').flat(),
  );
  const own = ['--opt-code-size', '--peep-return', `-DF_CPU=${clock}L`, `-D${board}`, '-DNAKED_ARCH_MCS51'];
  const includes = [place('include', 'include'), sourceFolder, ...libraries].map((include) => `-I${include}`);
  return {
    path,
    target: name,
    sources: folder
      .sourcesUnder(sourceFolder)
      .filter((file) => C_SOURCE.test(file) || /\.(asm|s)$/i.test(file))
      .filter((file) => passesFilter(relative(folder.resolve(sourceFolder), file).replaceAll('\\', '/'), filter)),
    ...readSdccArguments([...own, ...flags, ...includes], folder),
    toolchain: 'sdcc',
    device: board.replace(/^Generic/i, '') || undefined,
    clock,
    // Of the libraries, only what the program uses is linked.
    isPartial: true,
    outputs: folder.outputs(`${place('build', '.pio/build')}/${name}`, ['firmware.hex']),
  };
}

export function readPlatformio(text: string, path: string, folder: ProjectFolder): Project[] {
  const sections = new Sections(text, path);
  const { environments } = sections;
  if (environments.length === 0) throw damaged(path, 'it has no [env:NAME] section');
  const defaults = wordsOf(sections.get('platformio', 'default_envs'));
  return environments
    .filter((name) => /mcs51/i.test(sections.get(`env:${name}`, 'platform') ?? ''))
    .sort((a, b) => Number(defaults.includes(b)) - Number(defaults.includes(a)))
    .map((name) => describe(name, sections, path, folder));
}
