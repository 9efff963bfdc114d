/** Values that are shown while the chip runs. */
import { InputError, bitMeaning, fieldsOf, registerCell, type Input, type Register } from '@probe51/emulator';
import { Expression } from '../../debugger/expressions';
import { describeInterrupt, fieldSetting } from '../../debugger/scopes';
import type { Session } from '../../debugger/session';
import { editedPart } from '../../debugger/values/edits';
import type { Handlers } from '../handlers';
import type { LiveValues, RegisterView } from '../protocol';

export type ValueRequest = `probe51/${'values' | 'assign'}`;

export function bitsOf(register: Register): RegisterView['bits'] {
  return register.bits.map((name, bit) => ({
    name,
    meaning: bitMeaning(register, bit),
    writable: (register.writable & (1 << bit)) !== 0,
  }));
}

function meaningsOf(register: Register, value: number): string[] {
  const fields = fieldsOf(register);
  return [7, 6, 5, 4, 3, 2, 1, 0].flatMap((bit) => {
    const field = fields.find((each) => bit >= each.bit && bit < each.bit + each.width);
    if (field) {
      const setting = fieldSetting(field, value) ?? (value >> bit) & ((1 << field.width) - 1);
      return bit === field.bit ? `${field.meaning}: ${setting}` : [];
    }
    const meaning = bitMeaning(register, bit);
    return meaning && value & (1 << bit) ? `${register.bits[bit]}: ${meaning}` : [];
  });
}

export function valueHandlers(session: Session, apply: (...inputs: Input[]) => void): Handlers<ValueRequest> {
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
    return {
      name: register.name,
      purpose: register.purpose,
      value,
      bits: bitsOf(register),
      meanings: meaningsOf(register, value),
    };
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
    'probe51/assign': ({ expression, value }) => {
      const target = new Expression(expression, session);
      apply(...Expression.edited(editedPart(target.show(), value), session).inputsToSet(target.value()));
    },
  };
}
