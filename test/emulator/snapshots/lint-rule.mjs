/**
 * An ESLint rule against state that a snapshot would miss, whether or not a test happens to change it: a variable that
 * a closure has captured and that is reassigned, and a field that a method assigns.
 */
import { readFileSync } from 'node:fs';

const { rebuilt, ignored } = JSON.parse(readFileSync(new URL('exempt.json', import.meta.url), 'utf8'));
const isExemptField = (name) => Object.hasOwn(rebuilt, name) || Object.hasOwn(ignored, name);

export default {
  meta: {
    type: 'problem',
    messages: {
      variable: 'A snapshot would miss {{name}}, which a closure captures. Put it in an object that you give to keep.',
      field:
        'A snapshot would miss {{name}}. Put it in an object that you give to keep, or say in ' +
        'test/emulator/snapshots/exempt.json why it is no state.',
    },
  },
  create(context) {
    const { sourceCode } = context;

    function checkVariable({ name, scope, references, identifiers }) {
      const isCaptured = references.some(({ from }) => from.variableScope !== scope.variableScope);
      const isReassigned = references.some((reference) => reference.isWrite() && !reference.init);
      if (isCaptured && isReassigned) context.report({ node: identifiers[0], messageId: 'variable', data: { name } });
    }

    function checkField(node) {
      const { parent } = node;
      const isAssigned =
        ['UpdateExpression', 'ArrayPattern'].includes(parent.type) ||
        (parent.type === 'AssignmentExpression' && parent.left === node) ||
        (parent.type === 'Property' && parent.parent.type === 'ObjectPattern');
      const { block } = sourceCode.getScope(node).variableScope;
      if (!isAssigned || block.parent?.kind === 'constructor') return;
      const owner = sourceCode
        .getAncestors(node)
        .findLast(({ type }) => type.startsWith('Class') && type !== 'ClassBody');
      const name = `${owner?.id?.name}.${node.property.name}`;
      if (!isExemptField(name)) context.report({ node, messageId: 'field', data: { name } });
    }

    return {
      'Program:exit': () =>
        sourceCode.scopeManager.scopes
          .flatMap(({ variables }) => variables)
          .filter(({ identifiers }) => identifiers.length > 0)
          .forEach(checkVariable),
      'MemberExpression[object.type="ThisExpression"]': checkField,
    };
  },
};
