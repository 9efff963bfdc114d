export default {
  board: {
    parts: [{ type: 'ir-remote', pin: 'P3.2' }],
    stimuli: [
      { at: '1ms', part: 'ir-remote', set: { address: 4, command: 8 } },
      { at: '20ms', press: '5' },
      { at: '230ms', release: '5' },
    ],
  },
  main: 'mov TMOD,#9\n setb TR0\nagain: jb P3.2,$\n add A,TL0\n jnb P3.2,$\n sjmp again',
  millis: 250,
};
