/** Checks messages against the protocol, as the installed typings of @vscode/debugprotocol declare it. */
import { readFileSync } from 'node:fs';
import ts from 'typescript';

const declarations = new Map();
const typings = require.resolve('@vscode/debugprotocol/lib/debugProtocol.d.ts');
(function collect(node) {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) declarations.set(node.name.text, node);
  else ts.forEachChild(node, collect);
})(ts.createSourceFile(typings, readFileSync(typings, 'utf8'), ts.ScriptTarget.Latest));

function membersOf(node) {
  const bases = node.heritageClauses?.flatMap(({ types }) => types) ?? [];
  return [...bases.flatMap(({ expression }) => membersOf(declarations.get(expression.text))), ...node.members];
}

/** They are kept, since the benchmark's times include this check. */
const shapes = new Map();

function shapeOf(node) {
  if (!shapes.has(node)) {
    const members = membersOf(node);
    const named = members.filter(ts.isPropertySignature);
    shapes.set(node, {
      anyKey: members.find(ts.isIndexSignatureDeclaration),
      named: new Map(named.map((member) => [member.name.text, member])),
      required: named.filter(({ questionToken }) => !questionToken).map(({ name }) => name.text),
    });
  }
  return shapes.get(node);
}

function faultsOfObject(node, value, path) {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return [`${path} is no object`];
  const { anyKey, named, required } = shapeOf(node);
  const missing = required.filter((name) => !(name in value));
  return [
    ...missing.map((name) => `${path}.${name} is missing`),
    ...Object.entries(value).flatMap(([name, field]) => {
      const member = named.get(name) ?? anyKey;
      // VS Code's own extension of the protocol's variables.
      if (!member) return name === '__vscodeVariableMenuContext' ? [] : [`${path}.${name} is not in the protocol`];
      return faultsOf(member.type, field, `${path}.${name}`);
    }),
  ];
}

function faultsOf(type, value, path) {
  const expect = (isRight) => (isRight ? [] : [`${path} cannot be ${JSON.stringify(value)}`]);
  switch (type.kind) {
    case ts.SyntaxKind.AnyKeyword:
      return [];
    case ts.SyntaxKind.StringKeyword:
      return expect(typeof value === 'string');
    case ts.SyntaxKind.NumberKeyword:
      return expect(Number.isSafeInteger(value));
    case ts.SyntaxKind.BooleanKeyword:
      return expect(typeof value === 'boolean');
    case ts.SyntaxKind.LiteralType:
      return expect(value === (type.literal.text ?? null));
    case ts.SyntaxKind.UnionType:
      return expect(type.types.some((choice) => faultsOf(choice, value, path).length === 0));
    case ts.SyntaxKind.ArrayType:
      if (!Array.isArray(value)) return expect(false);
      return value.flatMap((item, index) => faultsOf(type.elementType, item, `${path}[${index}]`));
    case ts.SyntaxKind.TypeReference:
      return faultsOf(declarations.get(type.typeName.text), value, path);
    case ts.SyntaxKind.ParenthesizedType:
    case ts.SyntaxKind.TypeAliasDeclaration:
      return faultsOf(type.type, value, path);
    default:
      return faultsOfObject(type, value, path);
  }
}

/** What is wrong with a message from an adapter; empty if it is valid. */
export function protocolFaults(message) {
  const [name, base] = message.type === 'event' ? [message.event, 'Event'] : [message.command, 'Response'];
  const specific = `${name[0]?.toUpperCase()}${name.slice(1)}${base}`;
  const typeName = message.success === false ? 'ErrorResponse' : name.startsWith('probe51/') ? base : specific;
  if (!declarations.has(typeName)) return [`the protocol has no ${typeName}`];
  return faultsOf(declarations.get(typeName), message, typeName);
}
