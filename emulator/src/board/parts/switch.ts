/** An ideal part, which follows no document. */
import { definePart } from '../part';
import { flag, withDefault } from '../properties';
import { CONTACT_PROPERTIES, attachContacts, contactLabels, problemWithLabels } from '../shared/contacts';
import { oneOrList } from '../shared/one-or-list';

export const toggleSwitch = definePart({
  id: 'switch',
  title: 'Switch',
  summary: 'A switch that stays where it is put, or a row of them.',
  drawing: 'switch',
  properties: { ...CONTACT_PROPERTIES, closed: withDefault(false, flag('Whether it is closed at power-on.')) },
  problemWith: problemWithLabels,
  keys: contactLabels,
  attach(socket, part) {
    const closed = attachContacts(socket, part, part.closed);
    return {
      shows: () => ({ closed: oneOrList(closed()) }),
      drawn: () => ({ closed: closed(), hasLabels: part.labels !== undefined }),
    };
  },
});
