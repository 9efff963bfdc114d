/** Values that are shown while the chip runs. */
import { InputError, bitMeaning, registerCell, type Input, type Register } from '@probe51/emulator';
import { Expression } from '../../debugger/expressions';
import { describeInterrupt, describeRegister } from '../../debugger/scopes';
import type { Session } from '../../debugger/session';
import type { LiveValues, RegisterView } from './protocol';
import type { PanelHandlers } from './requests';

export function valueHandlers(session: Session, apply: (...inputs: Input[]) => void): PanelHandlers {
  const { chip, bus, summaries, interrupts, scheduler } = session.machine;
  const watch = (expression: string): LiveValues['watches'][number] => {
    try {
      return { expression, value: new Expression(expression, session).show() };
    } catch (error) {
      if (error instanceof InputError) return { expression, value: error.message, failed: true };
      throw error;
    }
  };
  const registerView = (register: Register): RegisterView => {
    const value = bus.peek(registerCell(register));
    const bits = register.bits.map((name, bit) => ({
      name,
      meaning: bitMeaning(register, bit),
      writable: (register.writable & (1 << bit)) !== 0,
    }));
    return { name: register.name, purpose: register.purpose, value, bits, meanings: describeRegister(register, value) };
  };

  return {
    'probe51/values': ({ watches, groups }) => ({
      watches: watches.map(watch),
      interrupts: interrupts.statuses.flatMap((status) => {
        const { count, worstLatency, worstDuration, busy } = session.statistics.of(status.source);
        if (count === 0 && !status.enabled) return [];
        const worst = count > 0 ? { worstLatency, worstDuration: worstDuration || undefined } : {};
        return [
          {
            title: status.source.title,
            state: describeInterrupt(status),
            count,
            ...worst,
            share: busy / (scheduler.nanos || 1),
          },
        ];
      }),
      groups: [...new Set(chip.registers.map(({ group }) => group))].map((name) => ({
        name,
        summary: summaries.get(name)?.(),
        registers: groups.includes(name)
          ? chip.registers.filter(({ group }) => group === name).map(registerView)
          : undefined,
      })),
    }),
    'probe51/assign': ({ expression, value }) =>
      apply(...Expression.edited(value, session).inputsToSet(new Expression(expression, session).value())),
  };
}
