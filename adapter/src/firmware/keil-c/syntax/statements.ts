/** Reads statements, function definitions and whole modules. */
import { finishDeclaration, readDeclarator } from './declarators';
import { readConditional, readExpression } from './expressions';
import { Parser } from './parser';
import { readSpecifiers, startsDeclaration } from './specifiers';
import { errorAt, type Token } from './tokens';
import type { Declarator, Entity, Expression, FunctionDefinition, Statement, Unit } from './tree';

function readCondition(parser: Parser): Expression {
  parser.expect('(');
  const condition = readExpression(parser);
  parser.expect(')');
  return condition;
}

function readOptional(parser: Parser, end: string): Expression | undefined {
  const expression = parser.sees(end) ? undefined : readExpression(parser);
  parser.expect(end);
  return expression;
}

/** In the scope that is open. */
function readBlock(parser: Parser): Statement {
  const first = parser.expect('{');
  const children: Statement[] = [];
  while (!parser.accept('}')) children.push(readStatement(parser));
  return { kind: 'block', children, ...parser.spanFrom(first) };
}

function readLoop(parser: Parser, first: Token): Statement {
  if (first.text === 'do') {
    const body = readStatement(parser);
    parser.expect('while');
    const condition = readCondition(parser);
    return { kind: 'do', condition, body, first, last: parser.expect(';') };
  }
  if (first.text === 'while')
    return { kind: 'while', condition: readCondition(parser), body: readStatement(parser), ...parser.spanFrom(first) };
  parser.expect('(');
  const start = readSimple(parser);
  const [condition, step] = [readOptional(parser, ';'), readOptional(parser, ')')];
  return { kind: 'for', start, condition, step, body: readStatement(parser), ...parser.spanFrom(first) };
}

/** The statements that an `if` governs. A chain of `else if` counts as one level, since it can be long. */
function readBranches(parser: Parser, tested: Expression[]): Statement[] {
  const branches: Statement[] = [];
  while (parser.accept('if')) {
    tested.push(readCondition(parser));
    branches.push(readStatement(parser));
    if (!parser.accept('else')) return branches;
  }
  return [...branches, readStatement(parser)];
}

function acceptLabel(parser: Parser, tested: Expression[]): boolean {
  if (parser.accept('case')) tested.push(readConditional(parser));
  else if (parser.current.kind === 'name' && parser.peek(1).text === ':') parser.take();
  else return false;
  parser.expect(':');
  return true;
}

function readOther(parser: Parser, tested: Expression[]): Statement[] | undefined {
  if (parser.sees('if')) return readBranches(parser, tested);
  if (parser.accept('switch')) {
    tested.push(readCondition(parser));
    return [readStatement(parser)];
  }
  if ((parser.accept('goto') && parser.take()) ?? parser.accept('continue')) {
    parser.expect(';');
    return [];
  }
  if (!acceptLabel(parser, tested)) return undefined;
  while (acceptLabel(parser, tested));
  return parser.sees('}') ? [] : [readStatement(parser)];
}

/** What can also start a `for`. */
function readSimple(parser: Parser): Statement {
  const first = parser.current;
  if (parser.accept(';')) return { kind: 'empty', first, last: first };
  if (!startsDeclaration(parser)) {
    if (
      first.kind === 'name' &&
      parser.peek(1).kind === 'name' &&
      !parser.find(first.text) &&
      first.text !== 'sizeof' &&
      first.text !== 'else'
    )
      throw errorAt(first, `${first.text} is not a known type. Check its spelling, or include its header.`);
    return { kind: 'expression', expression: readOptional(parser, ';'), ...parser.spanFrom(first) };
  }
  const declarators = finishDeclaration(parser, readDeclarator(parser, readSpecifiers(parser), 'local'));
  return { kind: 'declaration', declarators, ...parser.spanFrom(first) };
}

function readAnyStatement(parser: Parser): Statement {
  const first = parser.current;
  if (first.kind === 'assembly') return { kind: 'assembly', first, last: parser.take() };
  if (parser.sees('{')) return parser.scoped(() => readBlock(parser));
  if (/^(for|while|do)$/.test(first.text)) return parser.scoped(() => readLoop(parser, parser.take()));
  if (parser.accept('break')) return { kind: 'break', first, last: parser.expect(';') };
  if (parser.accept('return'))
    return { kind: 'return', expression: readOptional(parser, ';'), ...parser.spanFrom(first) };
  const tested: Expression[] = [];
  const children = readOther(parser, tested);
  return children ? { kind: 'other', children, tested, ...parser.spanFrom(first) } : readSimple(parser);
}

function readStatement(parser: Parser): Statement {
  const statement = parser.nested(() => readAnyStatement(parser));
  parser.owner!.statements.push(statement);
  return statement;
}

function readOldStyleTypes(parser: Parser, definition: FunctionDefinition): void {
  const first = parser.current;
  while (!parser.sees('{')) {
    const specifiers = startsDeclaration(parser) ? readSpecifiers(parser) : parser.fail('"{"');
    do {
      const { name, type } = readDeclarator(parser, specifiers, 'parameter');
      const parameter = definition.declarator.list!.parameters.find((known) => known.name?.text === name?.text);
      if (!parameter) throw errorAt(definition.declarator.list!.last, 'syntax error: ";" or "{" is expected here.');
      parameter.type = type;
    } while (parser.accept(','));
    parser.expect(';');
    definition.parameterTypes = parser.spanFrom(first);
  }
}

function readFunction(parser: Parser, declarator: Declarator): void {
  const definition: FunctionDefinition = { declarator, locals: [], expressions: [], statements: [] };
  parser.declare(declarator);
  declarator.entity!.definition = declarator;
  parser.unit.functions.push((parser.owner = definition));
  parser.scoped(() => {
    readOldStyleTypes(parser, definition);
    for (const parameter of declarator.list!.parameters) parser.declare(parameter);
    definition.statements.push((definition.body = readBlock(parser)));
  });
  parser.owner = undefined;
}

/** Throws a `BuildError` at the first fault of syntax. What modules share by name is kept in `externals`. */
export function parseUnit(tokens: readonly Token[], externals: Map<string, Entity>): Unit {
  const parser = new Parser(tokens, externals, { readDeclarator, readConditional });
  while (parser.current.kind !== 'end') {
    const stray = parser.accept(';');
    if (stray) {
      stray.output = '';
      continue;
    }
    if (parser.current.kind === 'assembly')
      throw errorAt(parser.current, 'assembly outside a function cannot be built with SDCC. Move it into one.');
    const declarator = readDeclarator(parser, readSpecifiers(parser), 'global');
    const { name, list, specifiers } = declarator;
    const hasBody = parser.sees('{') || (list?.isOldStyle && list.parameters.length > 0 && startsDeclaration(parser));
    if (name && list && hasBody && specifiers.storage !== 'typedef') readFunction(parser, declarator);
    else finishDeclaration(parser, declarator);
  }
  return parser.unit;
}
