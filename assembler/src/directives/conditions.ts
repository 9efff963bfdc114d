/** Conditional assembly, written IF, $IF, #if or .if. */
import type { Branching } from '../core/conditions';
import { evaluate } from '../core/expression';
import type { Module, Statement } from '../core/module';
import { Problem } from '../problems';
import { byName, nameOf, operandOf, type Directive } from './directive';
import { expandDefines } from './preprocessor';

type Test = (module: Module, statement: Statement) => boolean;

function compared(holds: (value: number) => boolean): Test {
  return (module, statement) => {
    const tokens = operandOf({ ...statement, tokens: expandDefines(module, statement.tokens) }, 'a condition');
    const { reports, undecided } = module.pass;
    const { length } = reports;
    const { value, known } = evaluate(module, tokens, /^[#$]/.test(statement.head.text));
    if (!known) undecided.push(...reports.slice(length).filter(({ severity }) => severity === 'error'));
    // In 16 bits, NOT of a true comparison is 0.
    return known && holds(value < 0 && module.dialect.negative(value) === 0 ? 0 : value);
  };
}

const isTrue = compared((value) => value !== 0);
const isDefined: Test = (module, statement) => module.names.isDefined(nameOf(statement));
const isBlank: Test = (_, { tokens }) => tokens.every(({ key }) => key === '<' || key === '>' || key === '<>');

/** By what follows IF or ELSEIF in the directive's name. */
const TESTS: Record<string, Test> = {
  '': isTrue,
  NE: isTrue,
  N: compared((value) => value === 0),
  EQ: compared((value) => value === 0),
  GT: compared((value) => value > 0),
  GE: compared((value) => value >= 0),
  LT: compared((value) => value < 0),
  LE: compared((value) => value <= 0),
  DEF: isDefined,
  NDEF: (module, statement) => !isDefined(module, statement),
  B: isBlank,
  NB: (module, statement) => !isBlank(module, statement),
};

function opening(test: Test): Directive {
  return (module, statement) => {
    const { conditions } = module;
    const branching: Branching = {
      head: statement.head,
      state: conditions.active ? 'waiting' : 'done',
      hadElse: false,
    };
    conditions.open.push(branching);
    if (branching.state === 'waiting' && test(module, statement)) branching.state = 'taking';
  };
}

function alternative(test?: Test): Directive {
  return (module, statement) => {
    const branching = module.conditions.innermost(statement.head);
    if (branching.hadElse)
      throw new Problem(statement.head, `The IF on line ${branching.head.line} already has its ELSE.`);
    branching.hadElse = !test;
    if (branching.state !== 'waiting') branching.state = 'done';
    else if (!test || test(module, statement)) branching.state = 'taking';
  };
}

export const CONDITIONALS: ReadonlyMap<string, Directive> = byName<Directive>({
  ...Object.fromEntries(
    Object.entries(TESTS).flatMap(([suffix, test]) => [
      [`IF${suffix}`, opening(test)],
      [`ELSEIF${suffix}`, alternative(test)],
    ]),
  ),
  ELIF: alternative(isTrue),
  ELSE: alternative(),
  ENDIF(module, { head }) {
    // Keil passes over one too many, and sources that it builds do have them.
    if (module.conditions.open.pop()) return;
    module.report('warning', head, { message: `${head.text} has no IF before it, and is ignored.` });
  },
});
