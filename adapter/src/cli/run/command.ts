import type { Command } from 'commander';
import { CHECK_LEVELS } from '../../checks/ids';
import {
  parseBaud,
  parseChoice,
  parseConfig,
  parseDuration,
  parseFrequency,
  parsePrompt,
  parseSpeed,
  parseTcpPort,
} from '../../launch/quantities';
import { addProjectOptions, option, withLongNames, type ShortFlags } from '../project-options';
import type { RunOptions } from './options';

export function registerRun(program: Command): void {
  const command = program
    .command('run')
    .description('run firmware, with its UART on standard input and output')
    .argument(
      '<firmware>',
      'any source of a program, its project file or folder, or an image (.hex, .ihx, .bin, a Keil object file)',
    )
    .option('--chip <name>', 'see "probe51 chips" (default: what the sources name or imply, else p89lpc9321)')
    .addOption(option('--clock <frequency>', 'the crystal, such as 12MHz', parseFrequency))
    .addOption(
      option<Record<string, number>>(
        '--config <name=value>',
        'a configuration byte, such as UCFG1=0xE3; repeatable',
        (typed, earlier) => ({
          ...earlier,
          ...parseConfig(typed),
        }),
      ),
    )
    .option('--start <place>', 'start at this address or label (default: 0, or the origin of a program for a monitor)')
    .option('--eeprom <file>', 'keep the EEPROM in this file: raw, or Intel HEX if named so')
    .option(
      '--board <file>',
      'parts and stimuli, or edsim51 or stc89c52-trainer (default: board.json beside the firmware)',
    )
    .addOption(option('--baud <rate>', "the terminal's rate (default: follow the chip's UART)", parseBaud))
    .option('--input <file>', 'bytes for RXD, in place of standard input')
    .addOption(
      option<string[]>(
        '--prompt <text>',
        'hold each line of the input until the firmware has printed this; repeatable',
        (typed, earlier = []) => [...earlier, parsePrompt(typed)],
      ),
    )
    .addOption(option('--serial-port <port>', 'offer the UART on this TCP port of 127.0.0.1', parseTcpPort))
    .addOption(
      option('--speed <factor>', 'emulated time per wall-clock time: 1, 0.1, max', parseSpeed).default(Infinity, 'max'),
    )
    .addOption(
      option('--checks <level>', CHECK_LEVELS.join(', '), (typed) => parseChoice(typed, 'level', CHECK_LEVELS)).default(
        'basic',
        'basic',
      ),
    )
    .option('--no-accelerate', 'interpret every instruction: the same results, only slower')
    .addOption(
      option<string[]>(
        '--disabled-checks <ids>',
        'checks that are not to report, with commas between',
        (typed, earlier = []) => [...earlier, ...typed.split(',')],
      ),
    )
    .option('--strict', 'fail if a check finds something')
    .addOption(option('--time <duration>', 'stop after this much emulated time, such as 20ms', parseDuration))
    .option('--until <place>', 'stop before executing this symbol or address')
    .option('--report <file>', 'write the final state as JSON')
    .option('--vcd <file>', 'write the waveforms of the pins')
    .option('--coverage <file>', 'write line and branch coverage as lcov')
    .option('--profile <file>', 'write the cycles of each routine as a .cpuprofile')
    .option('--stats', 'show the figures of interrupts, stack, sleep and EEPROM wear');
  addProjectOptions(command).action(async (firmware: string, flags: Omit<RunOptions, 'program'> & ShortFlags) => {
    const { run } = await import('./run');
    process.exitCode = await run({ ...withLongNames(flags), program: firmware });
  });
}
