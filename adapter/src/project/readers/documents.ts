/** What the readers of structured project files share. Any field may be absent, or of another shape than expected. */
import { InputError } from '@probe51/emulator';

export function damaged(path: string, what: string, line?: number): InputError {
  const cure = 'Restore it from a copy, or name the main source instead.';
  return new InputError(`the project file is damaged: ${what.slice(0, 200).replace(/\.$/, '')}. ${cure}`, path, line);
}

/** All that lies at a path of field names, with lists flattened on the way. */
export function nodesAt(node: unknown, ...fields: string[]): unknown[] {
  const child = (parent: unknown, field: string): unknown =>
    typeof parent === 'object' && parent !== null && Object.hasOwn(parent, field) ? Reflect.get(parent, field) : [];
  return fields.reduce((nodes: unknown[], field) => nodes.flatMap((parent) => child(parent, field)), [node]);
}

export function textsAt(node: unknown, ...fields: string[]): string[] {
  return nodesAt(node, ...fields).flatMap((found) => (typeof found === 'string' && found !== '' ? [found] : []));
}

export function textAt(node: unknown, ...fields: string[]): string | undefined {
  return textsAt(node, ...fields)[0];
}

/** From `NAME` or `NAME=VALUE`, as compilers take them. */
export function definesOf(written: readonly string[]): Record<string, string> {
  const matches = written.map((text) => /^([A-Za-z_?][\w?]*(?:\([\w, ]*\))?)(?:=(.*))?$/.exec(text.trim()));
  return Object.fromEntries(matches.flatMap((match) => (match ? [[match[1], match[2] ?? '1']] : [])));
}
