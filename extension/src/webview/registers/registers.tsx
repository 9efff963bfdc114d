/** The CPU's registers and the ports, in one grid of eight columns. */
import { hexDigits, type CpuRegister, type PinView, type PortRow } from '@probe51/adapter';
import type { JSX } from 'preact';
import { BIT_NUMBERS, Bits, arrowKeysInRow } from '../bits';
import { Field, classes, handleKeys } from '../controls';
import { describePin, levelOf } from '../pins/levels';
import { useLive, useSession } from '../session';
import { StatusBar } from './status-bar';

function inAllBases({ value, digits }: CpuRegister): string {
  const bits = value.toString(2).padStart(4 * digits, '0');
  return `0x${hexDigits(value, digits)} = ${value} = ${bits.replace(/.{4}(?!$)/g, '$& ')}b`;
}

function Value({ register, label = register.name }: { register: CpuRegister; label?: string }): JSX.Element {
  const { act } = useSession();
  const { name, value, digits, changed } = register;
  return (
    <Field
      class={classes('value', changed !== 0 && 'changed')}
      label={label}
      title={`${label}: ${inAllBases(register)}`}
      value={hexDigits(value, digits)}
      onEnter={(text) => act('probe51/setRegister', { name, text })}
    />
  );
}

/** A click works a switch on the pin. One that pulls itself up needs no position for high. */
function nextDrive({ port }: PinView): 0 | 1 | 'z' {
  if (port?.drivenOutside === undefined) return 0;
  return port.drivenOutside === 0 && port.mode !== 'quasi-bidirectional' ? 1 : 'z';
}

function Pin({ row, bit }: { row: PortRow; bit: number }): JSX.Element {
  const { act, running } = useSession();
  const pin = row.pins[bit];
  if (!pin?.port) return <span />;
  const { port } = pin;
  const { text, style } = levelOf(port, running);
  const latch = (row.latch.value >> bit) & 1;
  const drive = (level: 0 | 1 | 'z') => () => act('probe51/drivePin', { pin: port.pin, level });
  const description = `${describePin(pin)}, latch ${latch}`;
  return (
    <button
      class={classes('level', style, ((row.changedPins | row.latch.changed) >> bit) & 1 ? 'changed' : undefined)}
      tabIndex={row.pins.findLastIndex(Boolean) === bit ? 0 : -1}
      aria-label={description}
      title={`${description}. Click to ${{ 0: 'drive it low', 1: 'drive it high', z: 'free it' }[nextDrive(pin)]}.`}
      onClick={() => void drive(nextDrive(pin))()}
      onKeyDown={(event) => handleKeys(event, { ...arrowKeysInRow(event), 0: drive(0), 1: drive(1), z: drive('z') })}
    >
      {text}
      {text !== '~' && port.level !== latch && <sub>{latch}</sub>}
    </button>
  );
}

export function Registers(): JSX.Element {
  const registers = useLive('probe51/registers', {});
  if (!registers) return <StatusBar />;
  const { cpu, bank, flags, ports } = registers;
  const named = (name: string): CpuRegister => cpu.find((register) => register.name === name)!;
  const psw = named('PSW');
  return (
    <>
      <StatusBar />
      <div class="register-grid">
        <div class="pointers">
          {['A', 'B', 'SP', 'DPTR', 'PC'].map((name) => (
            <label class={`digits-${named(name).digits}`}>
              <span class="name">{name}</span>
              <Value register={named(name)} />
            </label>
          ))}
        </div>
        <div class="row heading" aria-hidden="true">
          <span class="lead-in" />
          {BIT_NUMBERS.map((_, number) => (
            <span class="name">R{number}</span>
          ))}
        </div>
        <div class="row">
          <span class="lead-in name">Bank {bank}</span>
          {BIT_NUMBERS.map((_, number) => (
            <Value register={named(`R${number}`)} />
          ))}
        </div>
        <div class="row flags">
          <span class="name">PSW</span>
          <Value register={psw} />
          <Bits register={{ ...psw, bits: flags }} changed={psw.changed} />
        </div>
        <div class="row heading" aria-hidden="true">
          <span class="lead-in">latch</span>
          {BIT_NUMBERS.map((bit) => (
            <span>{bit}</span>
          ))}
        </div>
        {ports.map((row) => (
          <div class="row port" role="group" aria-label={`Port ${row.latch.name}`}>
            <span class="name">{row.latch.name}</span>
            <Value register={row.latch} label={`Latch of ${row.latch.name}`} />
            {BIT_NUMBERS.map((bit) => (
              <Pin row={row} bit={bit} />
            ))}
          </div>
        ))}
      </div>
    </>
  );
}
