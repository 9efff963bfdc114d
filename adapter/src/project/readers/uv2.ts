/** The project files of µVision 2 and 3: lines of text, with a block of options for each target, group and file. */
import { utf16Order } from '@probe51/assembler/code-pages';
import { readInput } from '../../files/errors';
import { stemOf } from '../../files/paths';
import { textOf } from '../../files/text';
import type { Project } from '../project';
import { damaged } from './documents';
import type { ProjectFolder } from './project-folder';
import { BUILT_FILE_TYPES, uvisionProjects, type UvisionTarget } from './uvision-target';

/** Some values start with a byte FFh for a mark, which hides the file's code page. Elsewhere it is a letter: я in 1251. */
async function linesOf(path: string): Promise<string[]> {
  const bytes = readInput(path);
  const unmarked = Buffer.from(bytes.toString('latin1').replace(/(?<=Reg \()\xff/g, ''), 'latin1');
  const text = await textOf(utf16Order(bytes) ? bytes : unmarked);
  return text.split('\n').map((line) => line.trim());
}

/** By the block's `target,group,file`, each counted from 1; 0 stands for all. */
function optionBlocks(lines: readonly string[]): Map<string, Map<string, string>> {
  const blocks = new Map<string, Map<string, string>>();
  let block = new Map<string, string>();
  for (const line of lines) {
    const owner = /^Options (\d+,\d+,\d+)/.exec(line)?.[1];
    if (owner) blocks.set(owner, (block = new Map<string, string>()));
    const [, name, bracketed, assigned] = /^(\w+)(?: \((.*)\)|=(.*))$/.exec(line) ?? [];
    if (name && (bracketed || assigned)) block.set(name, bracketed || assigned);
  }
  return blocks;
}

export async function readUv2(_: string, path: string, folder: ProjectFolder): Promise<Project[]> {
  const lines = await linesOf(path);
  const matches = (pattern: RegExp): RegExpExecArray[] =>
    lines.map((line) => pattern.exec(line)).filter((match) => match !== null);
  const targets = matches(/^Target \((.*)\), 0x([0-9a-f]+)/i);
  if (targets.length === 0) throw damaged(path, 'it has no target');
  const blocks = optionBlocks(lines);
  const files = matches(/^File (\d+),(\d+),<([^>]*)>/);
  const optionsPath = folder.file(`${stemOf(path)}.opt`);
  const userOptions = optionsPath === undefined ? '' : await folder.around.text(optionsPath);

  const described = targets.flatMap(([, name, toolset], index): UvisionTarget[] => {
    if (parseInt(toolset, 16) !== 0) return [];
    const number = index + 1;
    const options = blocks.get(`${number},0,0`);
    const present = (...names: string[]): string[] => names.flatMap((option) => options?.get(option) ?? []);
    const isBuilt = ([, group, type]: RegExpExecArray, place: number): boolean =>
      BUILT_FILE_TYPES.test(type) &&
      [0, place + 1].every((file) => blocks.get(`${number},${group},${file}`)?.get('IncBld') !== '0');
    return [
      {
        name,
        device: options?.get('Device'),
        cpu: options?.get('Cpu'),
        files: files.filter(isBuilt).map(([, , , file]) => file),
        includePaths: present('INCC5', 'INCA5'),
        defines: present('C51DEF', 'AX51SET'),
        memoryModel: options?.get('MODEL5'),
        outputFolder: options?.get('OutDir'),
        outputName: options?.get('OutName'),
        crystal: new RegExp(String.raw`^TARGOPT ${number},.*\n ?CLK51=(\d+)`, 'm').exec(userOptions)?.[1],
      },
    ];
  });
  return uvisionProjects(described, path, folder);
}
