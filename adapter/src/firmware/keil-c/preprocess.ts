/** Runs SDCC's preprocessor over Keil C, with Keil's headers and predefined macros. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { BuildJob } from '../sdcc/job';
import { keilHeader } from './library/headers';

const MODEL_NUMBERS = { small: 0, medium: 1, large: 2 };

/** Writes a header that Keil supplies into the build's folder. */
export function supplyHeader({ folder }: BuildJob, fileName: string): string | undefined {
  const text = keilHeader(fileName);
  if (text === undefined) return undefined;
  const path = join(folder, 'headers', fileName.toLowerCase());
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

/** A source that is written for both compilers must take its branches for Keil. */
export async function preprocess(job: BuildJob, source: string): Promise<string> {
  const copy = job.copies.for(source);
  const macros = {
    __C51__: 960,
    __CX51__: 960,
    __KEIL__: 1,
    __DATE2__: `"${new Date().toISOString().slice(2, 10).replaceAll('-', '/')}"`,
    __MODEL__: MODEL_NUMBERS[job.project.memoryModel ?? 'small'],
  };
  const lines = [
    ...['__SDCC', 'SDCC'].map((name) => `#undef ${name}`),
    ...Object.entries(macros).map(([name, value]) => `#ifndef ${name}\n#define ${name} ${value}\n#endif`),
    `#include "${basename(copy)}"`,
  ];
  const wrapper = `${copy}.keil.c`;
  writeFileSync(wrapper, `${lines.join('\n')}\n`);
  const args = ['-mmcs51', '--fsigned-char', ...job.args, ...job.copies.includeArguments(source)];
  return job.run('sdcc', [...args, '-E', wrapper]);
}
