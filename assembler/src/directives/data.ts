/** Directives that store or reserve bytes. */
import { evaluate } from '../core/expression';
import { byteOf, wordOf } from '../core/instructions';
import type { Module, Statement } from '../core/module';
import { Problem } from '../problems';
import type { Token } from '../source/lexer';
import { countOf, listOf, type Directive } from './directive';

function textBytes(module: Module, item: readonly Token[]): number[] | undefined {
  return item.length === 1 && item[0].kind === 'string' ? module.bytesOf(item[0]) : undefined;
}

function bytesOf(module: Module, statement: Statement): number[] {
  return listOf(statement).flatMap((item) => textBytes(module, item) ?? byteOf(module, evaluate(module, item), item));
}

function reserve(module: Module, statement: Statement): void {
  const size = countOf(module, statement, 0x10000) ?? 0;
  for (const label of module.freshLabels) if (label.value === module.section.address) label.size = size;
  module.advance(statement.head, size);
}

export const DATA_DIRECTIVES: Record<string, Directive> = {
  'DB .BYTE .FCB .ASCII .STR .FCC': (module, statement) => module.emit(statement, bytesOf(module, statement)),
  '.ASCIZ .STRZ': (module, statement) => module.emit(statement, [...bytesOf(module, statement), 0]),
  '.ASCIS .STRS'(module, statement) {
    const marked = bytesOf(module, statement).map((byte, index, all) =>
      index === all.length - 1 ? byte | 0x80 : byte,
    );
    module.emit(statement, marked);
  },
  'DW .WORD .FDB'(module, statement) {
    const bytes = listOf(statement).flatMap((item) => wordOf(module, evaluate(module, item), item));
    module.emit(statement, bytes);
  },
  'DS .SKIP .BLKB .RMB': reserve,
  DBIT(module, statement) {
    if (module.section.memory !== 'bit')
      throw new Problem(statement.head, 'DBIT needs a bit segment. Put BSEG before it.');
    reserve(module, statement);
  },
};
