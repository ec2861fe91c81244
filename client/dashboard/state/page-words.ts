import type { FieldMistake, Mistake } from '../../../shared/input-error.ts';

/** What the forms call the fields of a request. */
const LABELS: Record<string, string> = {
  bands: 'The edge of a band',
  columns: 'Columns',
  count: 'The number of bots',
  counts: 'A number of senders',
  falseAlarm: 'The share of false alarms',
  input: 'An input',
  maxSlotMs: 'The longest slot',
  miss: 'The share of missed beeps',
  name: "The file's name",
  origin: 'The address',
  position: 'A seat',
  radius: 'The radius',
  repeats: 'The number of rounds',
  seed: 'The seed',
  slotMs: 'A slot',
  slotsMs: 'A slot',
  tonesMs: 'A tone',
  volumes: 'A volume',
};

/** Errors from the server bear a `mistake` too. */
export function inPageWords({ message, mistake }: Error & { mistake?: Mistake }): string {
  switch (mistake?.kind) {
    case 'fields':
      return [...new Set(mistake.fields.map(fieldInWords))].join(' ');
    case 'too-large':
      return `The file is over ${Math.floor(mistake.mostBytes / 1e6)} MB. Choose a smaller one.`;
    case 'gone':
      return `That ${mistake.what} is no longer there.`;
    case 'broken-assumption':
      return `This algorithm ${mistake.breach}. To try it all the same, start it with Experiment ticked.`;
    case 'slot-too-short':
      return 'Already as fast as it can be.';
    case 'needs-seats':
      return 'That graph links the nearest seats, and these nodes have none. Try disk:40,0.22.';
    default:
      return message;
  }
}

function fieldInWords({ field, wants, least, most, said }: FieldMistake): string {
  const label = LABELS[field] ?? 'A value';
  const bound = most === undefined ? `at least ${least}` : `at most ${most.toLocaleString('en')}`;
  if (wants === 'items') return `The list may have ${bound} values.`;
  if (wants === 'letters') return `${label} may have ${bound} letters.`;
  if (wants === 'value') return `${label} must be ${bound}.`;
  if (wants !== 'other') return `${label} must be a ${wants}.`;
  return said ? `${said.replace(/\.$/, '')}.` : `${label} cannot be used. Check it.`;
}
