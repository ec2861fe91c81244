import { expect, test } from 'vitest';
import { readResponse } from '../../../../server/formats/settings/response-file.ts';
import { scratchFile } from '../../../support/cli.ts';

const read = (text: string) => readResponse(scratchFile('speaker.csv', text));

test.each([
  'Frequency (kHz),Level (dB)\n0.5,0\n8,-6.5',
  'freq,level\nkHz,dB\n0.5,0\n8,-6.5',
  'hz,phase,db\n500,10,0\n8000,10,-6.5',
  ',hz,db\n0,500,0\n1,8000,-6.5',
  'hz,db\n"500,0","0,0"\n"8000,0","-6,5"',
  'hz\tdb\n500\t0\n8,000\t-6.5',
  'hz;db\n500;0\n8.000;-6,5',
  '* Freq(Hz) SPL(dB)\n500,0 0,0\n8000,0 -6,5',
  '* Freq (kHz) Phase (degrees) SPL (dB)\n0.5 7 0\n8 7 -6.5',
  'Sensitivity -20.0 dBFS\n500 0\n8000 -6.5',
  '"Sens Factor =-1.2dB, SERNO: 7"\n500\t0\n8000\t\u22126.5',
])('%j is the same curve', async (text) => {
  expect(await read(text)).toEqual([
    [500, 0],
    [8000, -6.5],
  ]);
});

test.each([
  ['0.5,0\n8,-6.5', 'If they are in kHz'],
  ['hz,left,right\n500,0,1\n8000,-6,-5', 'not clear which columns'],
  ['hz,level (Pa)\n500,1\n8000,0.5', 'not clear which columns'],
  ['hz,magnitude\n500,1\n8000,0.5', 'dB or a plain factor'],
  ['500,-0,5\n8000,-6,5', 'not clear which columns'],
  ['hz;db\n500;0\n8.000;-6', 'line 3: "8.000" may be 8 or 8000'],
  ['500,n/a\n1000,0\n8000,-6', 'line 1: Give a frequency'],
])('%j is refused, with its first rows', async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
  await expect(read(text)).rejects.toThrow('The first rows are');
});
