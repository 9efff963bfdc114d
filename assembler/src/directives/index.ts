import { spanOf, textOf, type Token } from '../source/lexer';
import { include } from './controls';
import { DATA_DIRECTIVES } from './data';
import { DEFINING, DEFINING_BY_NAME } from './definitions';
import { byName, directiveKey, type Directive, type NamingDirective } from './directive';
import { MACRO_DIRECTIVES, MACROS_BY_NAME } from './macros';
import { SEGMENT_DIRECTIVES, declareSegment } from './segments';

export { directiveKey };

export const DIRECTIVES: ReadonlyMap<string, Directive> = byName<Directive>({
  ...DATA_DIRECTIVES,
  ...DEFINING,
  ...MACRO_DIRECTIVES,
  ...SEGMENT_DIRECTIVES,
  'INCLUDE .INC': include,
  END(module, { head, tokens, cursor }) {
    // as31 and the ASxxxx assemblers read on after `.end`.
    if (head.key !== 'END') return;
    if (tokens.length === 1 && tokens[0].kind === 'name') module.names.isDefined(tokens[0]);
    module.leaving = module.dialect.endLeaves;
    const next = cursor.lines[cursor.next];
    if (next) module.report('hint', spanOf(next), { message: 'Everything after END is ignored.' });
    if (module.leaving === 'module' && module.reading.length > 1) {
      module.report('warning', head, { message: 'This END also ends the file that includes this one.' });
    }
  },
  ERROR(module, { head, tokens }) {
    module.error(spanOf([head, ...tokens]), `The source reports an error: ${textOf(tokens)}`);
  },
  'NAME .MODULE .TITLE .SBTTL .PAGE .LIST .NLIST .OPTSDCC': () => undefined,
});

/** Those listed without a dot may be written with one. */
export function findDirective(token: Token): Directive | undefined {
  return DIRECTIVES.get(token.key) ?? DIRECTIVES.get(directiveKey(token));
}

export const NAMING_DIRECTIVES: ReadonlyMap<string, NamingDirective> = byName<NamingDirective>({
  ...DEFINING_BY_NAME,
  ...MACROS_BY_NAME,
  SEGMENT: declareSegment,
});
