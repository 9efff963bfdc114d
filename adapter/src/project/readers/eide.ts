/** The project files of Embedded IDE: eide.json up to its format 3, and eide.yml since. */
import { entriesOf } from '@probe51/emulator';
import { parse as parseJson, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { ANY_SOURCE, fileNameOf, isWithin } from '../../files/paths';
import type { Project } from '../project';
import { damaged, definesOf, nodesAt, textAt, textsAt } from './documents';
import type { ProjectFolder } from './project-folder';
import { readSdccArguments, splitCommands } from './sdcc-arguments';

const VIRTUAL_ROOT = '<virtual_root>';
const KEIL_MODELS = new Map<unknown, Project['memoryModel']>([
  ['COMPACT', 'medium'],
  ['LARGE', 'large'],
]);

function parseStrictJson(text: string, path: string): unknown {
  const errors: ParseError[] = [];
  const document: unknown = parseJson(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return document;
  const [{ error, offset }] = errors;
  const what = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
  throw damaged(path, what.toLowerCase(), text.slice(0, offset).split('\n').length);
}

/** `place` is the folder's path among the virtual ones, by which it or a file in it can be excluded. */
function listedFiles(node: unknown, place: string, excluded: readonly string[]): string[] {
  if (excluded.includes(place) || place.length > 1000) return [];
  const isBuilt = (file: string): boolean => !excluded.includes(`${place}/${fileNameOf(file)}`);
  return [
    ...textsAt(node, 'files', 'path').filter(isBuilt),
    ...nodesAt(node, 'folders').flatMap((child) => listedFiles(child, `${place}/${textAt(child, 'name')}`, excluded)),
  ];
}

/** Older formats keep them in a file of their own. */
async function toolOptions(name: string, target: unknown, tools: string, folder: ProjectFolder): Promise<unknown> {
  const [inline] = [
    ...nodesAt(target, 'toolchainConfigMap', tools, 'options'),
    ...nodesAt(target, 'builderOptions', tools),
  ];
  const suffix = `options.${tools === 'SDCC' ? 'sdcc' : 'keil51'}.json`;
  const path = folder.file(`.eide/${name}.${suffix}`) ?? folder.file(`.eide/${suffix}`);
  return inline ?? (path && parseJson(await folder.around.text(path)));
}

async function describe(
  [name, target]: [string, unknown],
  document: unknown,
  path: string,
  folder: ProjectFolder,
): Promise<Project[]> {
  const tools = textAt(target, 'toolchain') ?? '';
  const options = await toolOptions(name, target, tools, folder);
  if (!/^(Keil_C51|SDCC)$/.test(tools) || (textAt(options, 'global', 'device') ?? 'mcs51') !== 'mcs51') return [];
  const excluded = textsAt(target, 'excludeList');
  const isBuilt = (file: string): boolean => !excluded.some((other) => isWithin(folder.resolve(other), file));
  const sourceFolders = textsAt(document, 'srcDirs');
  const found = sourceFolders.flatMap((root) => folder.sourcesUnder(root));
  const listed = listedFiles(nodesAt(document, 'virtualFolder')[0], VIRTUAL_ROOT, excluded);
  const { sources, missing } = folder.sources([...listed.filter((file) => ANY_SOURCE.test(file)), ...found]);
  const settings = (list: string): string[] =>
    ['custom_dep', 'cppPreprocessAttrs'].flatMap((field) => textsAt(target, field, list));
  const controls = ['global', 'c/cpp-compiler', 'linker'].flatMap((part) => textsAt(options, part, 'misc-controls'));
  const sdcc = readSdccArguments(tools === 'SDCC' ? splitCommands(controls.join(' ')).flat() : [], folder);
  const image = textAt(document, 'name') ?? name;
  return [
    {
      path,
      target: name,
      sources: sources.filter(isBuilt),
      missing,
      includeFolders: [...folder.folders([...settings('incList'), ...sourceFolders]), ...sdcc.includeFolders],
      defines: { ...definesOf(settings('defineList')), ...sdcc.defines },
      toolchain: tools === 'SDCC' ? 'sdcc' : 'keil',
      memoryModel: sdcc.memoryModel ?? KEIL_MODELS.get(textAt(options, 'global', 'ram-mode')),
      sdccArgs: sdcc.sdccArgs,
      device: textAt(document, 'deviceName'),
      outputs: folder.outputs(
        `${textAt(document, 'outDir') ?? 'build'}/${name}`,
        ['', '.omf', '.ihx', '.hex'].map((extension) => image + extension),
      ),
    },
  ];
}

export async function readEide(text: string, path: string, folder: ProjectFolder): Promise<Project[]> {
  const document = /\.json$/i.test(path) ? parseStrictJson(text, path) : (await import('./yaml')).parseYaml(text, path);
  const targets = entriesOf(nodesAt(document, 'targets')[0]);
  if (targets.length === 0) throw damaged(path, 'it has no target');
  return (await Promise.all(targets.map((target) => describe(target, document, path, folder)))).flat();
}
