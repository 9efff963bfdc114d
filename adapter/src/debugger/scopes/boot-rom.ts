/** The Boot ROM scope: the last call, with what it asked and what it was answered. */
import { describeRomCall, type RomCall } from '@probe51/emulator';
import { describePlace } from '../../runtime/places';
import type { Row, View } from './row';

export function romCallRows({ program }: View, call: RomCall): Row[] {
  const { asked, answered } = describeRomCall(call);
  return [
    { name: 'Last call', text: describePlace(program, call.caller) },
    { name: 'Asked', text: asked },
    { name: 'Answered', text: answered },
  ];
}
