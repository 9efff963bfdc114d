/** The checks that need more than one peripheral knows. The emulator's parts report their own misuse. */
import type { Machine } from '@probe51/emulator';
import type { Program } from '../firmware';
import { CodeMap } from './code-map';
import type { Check } from './context';
import type { Findings } from './findings';
import type { CheckId } from './ids';
import { checkClobbering } from './isr-clobber';
import { checkReturns } from './isr-return';
import { checkMissingHandlers } from './missing-handler';
import { checkEndlessWaits } from './missing-peripheral';
import { checkToggledInputs } from './pin-not-output';
import { checkReentry } from './reentered-function';
import { checkReservedBits } from './reserved-bits';
import { checkRunawayCode } from './runaway-code';
import { checkStackCollisions } from './stack-collision';
import { checkStackUnderflow } from './stack-underflow';
import { checkTextInMode0 } from './text-in-mode-0';
import { checkTornAccesses } from './torn-access';
import { checkUninitializedReads } from './uninitialized-read';

const BASIC: Partial<Record<CheckId, Check>> = {
  'undefined-sfr': checkReservedBits,
  'runaway-code': checkRunawayCode,
  'missing-handler': checkMissingHandlers,
  'missing-peripheral': checkEndlessWaits,
  'isr-return': checkReturns,
  'stack-underflow': checkStackUnderflow,
  'uart-misuse': checkTextInMode0,
  'pin-not-output': checkToggledInputs,
};

/** These trap ordinary RAM or code, and so cost time. */
const THOROUGH: Partial<Record<CheckId, Check>> = {
  'uninitialized-read': checkUninitializedReads,
  'isr-clobber': checkClobbering,
  'torn-access': checkTornAccesses,
  'reentered-function': checkReentry,
  'stack-overflow': checkStackCollisions,
};

/** Only while the machine is being built. */
export function attachChecks(machine: Machine, program: Program, findings: Findings): void {
  const context = { machine, program, sources: findings.sources, code: new CodeMap(machine, program) };
  const checks = findings.level === 'all' ? { ...BASIC, ...THOROUGH } : BASIC;
  for (const [id, check] of Object.entries(checks)) if (findings.isWanted(id)) check(context);
}
