/** An ideal part, which follows no document. */
import { definePart } from '../part';
import { outputs } from '../properties';

export const wire = definePart({
  id: 'wire',
  title: 'Wire',
  summary: 'Joins pins.',
  drawing: 'wiring',
  properties: { pins: outputs('The pins that it joins.', { least: 2, most: 256, bus: 0 }) },
  attach(socket, { pins }) {
    socket.pins.createLink(pins)(true);
    return { shows: () => ({}) };
  },
});
