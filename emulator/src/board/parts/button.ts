/** An ideal part, which follows no document. */
import { definePart } from '../part';
import { CONTACT_PROPERTIES, attachContacts, contactLabels, problemWithLabels } from '../shared/contacts';
import { oneOrList } from '../shared/one-or-list';

export const button = definePart({
  id: 'button',
  title: 'Button',
  summary: 'A push button, or a row of them.',
  drawing: 'keys',
  properties: CONTACT_PROPERTIES,
  problemWith: problemWithLabels,
  keys: contactLabels,
  attach(socket, part) {
    const closed = attachContacts(socket, part, false);
    return {
      shows: () => ({ pressed: oneOrList(closed()) }),
      drawn: () => ({ columns: part.pin.length, hasLabels: part.labels !== undefined }),
    };
  },
});
